import { Problem } from './api.js';
import { Card } from './card.js';
import { canCollect, checkInput, emptyMessage } from './inputs.js';
import { blankMedia, loadMedia } from './media.js';
import { Meter } from './meter.js';
import { settings } from './settings.js';
import { CannotWork, prove } from './work.js';

/**
 * @typedef {'idle' | 'loading' | 'ready' | 'working' | 'checking' | 'passed' | 'expired' | 'exhausted' | 'error'} State
 *
 * @typedef {object} Host
 * @property {import('./api.js').Api} api
 * @property {import('./words.js').Words} words
 * @property {import('./shelf.js').Shelf} shelf
 * @property {string} scope
 * @property {string} kind
 * @property {import('./settings.js').Sample} [sample] what the first challenge will look like
 * @property {string} notice the key of a message to show with the first challenge
 * @property {() => string} start what draws a challenge, as the attribute says it
 * @property {boolean} startsSlim
 * @property {() => boolean} isSeen
 * @property {() => boolean} isDark
 * @property {(token: string, uses: number, signal: AbortSignal) => void} onToken gets a signal that ends with the token
 * @property {() => void} onChange is called when the state, the token or the card's size changes
 * @property {(type: string, detail?: Record<string, unknown>) => void} emit
 */

/** Takes a person from a first challenge to a token. A reset replaces it. */
export class Series {
  /** @type {State} */
  state = 'idle';
  token = '';
  /** @type {import('./api.js').Challenge | null} */
  challenge = null;
  /** @type {Meter | null} Set while a proof of work is under way. */
  meter = null;

  #host;
  /** The kind to ask for. Under a price it is '' until the person picks one: the server knows best. */
  #kind;
  /** @type {import('./api.js').Offer[]} */
  #offers = [];
  /** @type {import('./api.js').Offer[]} */
  #fallbacks = [];
  #canWork = true;
  /** Under a price each pass counts, so what has expired is replaced only when the visitor acts. */
  #isPriced = false;
  /** Whether somebody waits for a token. */
  #isWanted = false;
  /** A touch that comes while a kept pass is checked must not be lost. */
  #wasTouched = false;
  /** Whether the server has refused a proof of work since the person last did something. */
  #proofRefused = false;
  /** Ends all that belongs to the challenge or token of the moment. */
  #current = new AbortController();
  #proof = Promise.resolve('');
  #isOverdue = () => false;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
    this.#kind = host.kind;
    this.shelf = host.shelf;
    this.words = host.words;
    this.endpoint = host.api.base;
    this.card = new Card(host.words, {
      verify: () => this.verify(),
      renew: (kind) => this.#isBusy() || this.#load('renewed', this.#kind = kind),
      restart: () => this.#isBusy() || this.#load('renewed'),
    }, host.startsSlim);
  }

  /** Takes up the pass that an earlier page left, if the server still knows it. */
  async start() {
    const kept = this.shelf.get();
    if (!kept || this.state !== 'idle') return this.wake();
    const signal = this.#moveOn();
    this.#become('checking');
    const uses = await this.#host.api.usesOf(kept.token, signal).catch(() => 0);
    if (signal.aborted) return;
    this.#isPriced = Boolean(kept.isPriced);
    if (uses) return this.#pass(kept, uses);
    this.shelf.set(null);
    this.#become('idle');
    if (this.#isWanted) this.hurry();
    else this.wake(this.#wasTouched);
  }

  /**
   * Before the first challenge, shows a sample for as long as it takes to measure it.
   * @param {() => void} measure
   * @returns {string} the sample's kind, or '' if it showed none
   */
  rehearse(measure) {
    const { sample, words } = this.#host;
    if (!sample || !this.card.isLoading || !canCollect(sample.prompt)) return '';
    const prompt = { ...sample.prompt, instruction: sample.instructions[words.tag] }, scene = new AbortController();
    const media = blankMedia({ prompt, words, scale: sample.scale, signal: scene.signal });
    const focused = this.card.node.matches(':focus');
    if (focused) this.card.node.blur(); // or the sample's field would take it
    this.card.showChallenge({ prompt, kind: sample.name, attempts_left: 2 }, media, settings.samples);
    measure();
    scene.abort();
    this.card.showLoading();
    if (focused) this.card.restoreFocus();
    return sample.name;
  }

  stop() {
    this.#current.abort();
  }

  /**
   * Catches up on what waits for the widget to be seen or its form touched, or for a timer that slept.
   * @param {boolean} [isTouched]
   */
  wake(isTouched = false) {
    this.#wasTouched ||= isTouched;
    if (this.#isOverdue() && ['ready', 'working', 'passed'].includes(this.state)) this.#expire();
    const startsItself = this.#isDue() && !(this.#isPriced && this.state === 'expired');
    if (!startsItself && (!isTouched || this.#host.start() === 'manual')) return;
    if (this.state === 'idle') this.#load(this.#host.notice);
    else if (this.state === 'expired') this.#load(this.card.isOpen ? 'expired' : '');
  }

  /** For a widget with no form to touch: the visitor has used the page. */
  notePageUse() {
    this.wake();
    if (this.state === 'expired' && this.#isDue()) this.wake(true);
  }

  /** Whether the attribute "start" asks for a challenge now, with no touch. */
  #isDue() {
    const start = this.#host.start();
    return start === 'load' ? !document.hidden : start === 'view' && this.#host.isSeen();
  }

  #expire() {
    this.#isOverdue = () => false; // the focus may move below, which wakes the series again
    // Work that outlasted one challenge would outlast the next.
    if (this.meter) return this.#trouble(new Problem({ reason: 'too_slow', detail: 'the work outlasted the challenge' }), false);
    this.stop();
    this.token = '';
    if (this.#host.startsSlim && !this.card.isOpen) {
      this.card.showLine('waiting');
      this.card.say('');
    } else if (this.state === 'passed' || this.#isPriced || ['touch', 'manual'].includes(this.#host.start())) {
      this.card.showEnd('restart');
      this.card.say('expired');
    }
    this.#become('expired');
    this.#host.emit('expire');
  }

  /** Does what it can towards a token, for a form that was sent without one. */
  hurry() {
    this.#isWanted = true;
    if (this.state === 'ready') this.verify();
    else if (['idle', 'expired', 'error', 'exhausted'].includes(this.state)) this.#load('missing');
  }

  async verify() {
    const { challenge, card } = this, { signal } = this.#current;
    if (!challenge || !['ready', 'working'].includes(this.state)) return;
    const { input, work } = challenge.prompt, typed = card.response;
    if (input !== 'none' && !typed) return this.#refuse({ passed: false, reason: 'empty' }, challenge);
    if (input !== 'none') this.#become('checking');
    try {
      const proof = await this.#proof;
      signal.throwIfAborted();
      this.#become('checking');
      const response = input === 'none' ? proof : work ? `${proof}:${typed}` : typed;
      const verdict = await this.#host.api.answer(challenge.id, response, signal);
      signal.throwIfAborted();
      if (verdict?.passed) this.#pass({ token: verdict.token, kind: challenge.kind, until: lastMoment(verdict.expires_in) }, verdict.uses ?? 1);
      else if (verdict?.reason === 'price_rose' && verdict.next) this.#load('', this.#kind, verdict.next);
      else this.#refuse(verdict ?? { passed: false, reason: 'gone' }, challenge);
    } catch (error) {
      if (!signal.aborted) this.#trouble(error, input !== 'none');
    }
  }

  /**
   * Shows the next challenge, or failing that the first of a new series.
   * @param {string} notice
   * @param {string} kind
   * @param {import('./api.js').Challenge} [next] one that the server has sent already
   */
  async #load(notice, kind = this.#kind, next) {
    const { api, scope, words, isDark } = this.#host, signal = this.#moveOn(), wasOpen = this.card.isOpen;
    if (!wasOpen) this.card.showLine('working');
    this.#become('loading');
    try {
      const challenge = next ?? (this.challenge && await api.renew(this.challenge.id, kind, signal)) ?? await this.#issue(scope, kind, signal);
      const { prompt } = this.challenge = challenge;
      this.#isPriced = Boolean(challenge.price);
      if (!challenge.price) this.#kind = challenge.kind;
      this.#fallbacks = challenge.fallbacks ?? this.#fallbacks;
      this.#offers = this.#canWork || !challenge.price ? challenge.kinds ?? this.#offers : this.#fallbacks;
      checkInput(challenge);
      // A little late, so that the server agrees and the renewal costs no attempt.
      this.#expireIn(challenge.expires_in * 1000 + 100, signal);
      const media = await loadMedia({
        api, prompt, words, signal, isDark, url: api.url(challenge.media), scale: challenge.scale ?? 1, onError: () => this.card.say('unavailable'),
      });
      signal.throwIfAborted();
      if (prompt.work) this.#startWork(prompt.work, Boolean(media), signal);
      this.card.showChallenge(challenge, media, this.#offers, this.meter?.node);
      // Work that a touch began goes unannounced: the person is busy with the form.
      if (media) this.card.say(notice || (wasOpen ? '' : 'opened'));
      else this.card.say(wasOpen ? 'working' : '');
      this.#become(media ? 'ready' : 'working');
      this.#host.emit('challenge', { kind: challenge.kind, attemptsLeft: challenge.attempts_left, price: challenge.price });
      if (!media) this.verify();
      else if (this.#isOverdue()) this.wake();
    } catch (error) {
      if (!signal.aborted) this.#trouble(error, false);
    }
  }

  /**
   * A kind that is not on offer gives way to the default: it is a preference.
   * @param {string} scope
   * @param {string} kind
   * @param {AbortSignal} signal
   */
  #issue(scope, kind, signal) {
    const { issue } = this.#host.api;
    return issue(scope, kind, signal).catch((error) => {
      if (kind && error instanceof Problem && error.reason === 'kind') return issue(scope, '', signal);
      throw error;
    });
  }

  /**
   * @param {import('./solver.js').Work} work
   * @param {boolean} hasPuzzle
   * @param {AbortSignal} signal
   */
  #startWork(work, hasPuzzle, signal) {
    const meter = this.meter = new Meter(this.#host.words, hasPuzzle, this.#fallbacks.length ? () => this.#fallBack() : undefined);
    const onProgress = (/** @type {number} */ fraction) => {
      if (signal.aborted) return;
      meter.show(fraction);
      if (meter.isSlow) this.#host.onChange();
    };
    this.#proof = prove(this.#host.api.url('worker.js'), { work, signal, onProgress });
    this.#proof.then(() => {
      onProgress(1);
      if (!signal.aborted) this.meter = null;
    }, (error) => {
      if (signal.aborted) return;
      if (!(error instanceof CannotWork)) return this.#trouble(error, false);
      this.#canWork = false;
      if (this.#fallbacks.length) this.#fallBack();
      else this.#trouble(new Problem({ reason: 'cannot_work', detail: error.message }), false);
    });
  }

  /** Starts a series without work, in the same kind of puzzle if there is one. */
  #fallBack() {
    const puzzle = this.challenge?.kind.replace(/\+pow$/, '');
    this.challenge = null;
    this.#load('', this.#kind = (this.#fallbacks.find(({ name }) => name === puzzle) ?? this.#fallbacks[0]).name);
  }

  /**
   * @param {import('./shelf.js').KeptPass} pass
   * @param {number} uses
   */
  #pass({ token, kind, until }, uses) {
    const signal = this.#moveOn();
    this.#expireIn(until - Date.now(), signal);
    if (uses > 1) this.shelf.set({ token, kind, until, isPriced: this.#isPriced });
    this.#host.onToken(token, uses, signal);
    this.challenge = null;
    this.token = token;
    this.#proofRefused = false;
    this.card.showEnd();
    this.card.say('passed');
    this.#become('passed');
    this.#host.emit('pass', { token, kind });
  }

  /**
   * @param {import('./api.js').Failure} failure with the reason 'gone' if the server no longer knows the challenge
   * @param {import('./api.js').Challenge} answered
   */
  #refuse({ reason, next }, answered) {
    const isWorkAlone = answered.prompt.input === 'none';
    let attemptsLeft = next?.attempts_left ?? answered.attempts_left;
    if (reason === 'empty') {
      this.card.say(emptyMessage(answered.prompt));
      this.card.focus();
      this.#become('ready');
    } else if (reason === 'too_many_attempts') {
      attemptsLeft = 0;
      this.#moveOn();
      this.challenge = null;
      this.card.showEnd('restart');
      this.card.say(reason);
      this.#become('exhausted');
    } else if (isWorkAlone && this.#proofRefused) {
      // Once may be bad luck. With nobody to stop it, a third try would be the start of a loop.
      this.challenge = null;
      this.#trouble(new Problem({ detail: 'the server keeps refusing the proof of work' }), false);
    } else {
      this.#proofRefused = isWorkAlone;
      this.challenge = null;
      this.#load(isWorkAlone ? '' : reason, this.#kind, next);
    }
    if (reason === 'gone' && isWorkAlone) return;
    this.#host.emit('fail', { reason: reason === 'gone' ? 'expired' : reason, attemptsLeft, kind: answered.kind });
  }

  /**
   * @param {unknown} error
   * @param {boolean} keepAnswer whether the same answer can be sent again
   */
  #trouble(error, keepAnswer) {
    const { reason, message, wait } = error instanceof Problem ? error : new Problem({ detail: `${error}` });
    const isDevice = ['too_slow', 'cannot_work'].includes(reason), isUnknown = reason === 'unknown_input';
    if (['no_fallback', 'denied'].includes(reason)) [keepAnswer, this.challenge] = [false, null];
    if (reason === 'no_fallback') this.#kind = ''; // work is the only way left
    if (!keepAnswer) {
      const others = (this.#fallbacks.length ? this.#fallbacks : this.#offers).filter(({ name }) => name !== this.challenge?.kind);
      this.#moveOn();
      this.#proofRefused = false;
      this.card.showEnd('retry', isDevice || isUnknown ? others : []);
    }
    const hasOwnWords = isDevice || ['rate_limited', 'no_fallback', 'denied'].includes(reason);
    this.card.say(hasOwnWords || isUnknown ? reason : 'unavailable', wait);
    if (!hasOwnWords) console.error(`captcha-widget: ${message}`);
    if (!keepAnswer && ['origin', 'blocked', 'no_route', 'unknown_input'].includes(reason)) this.card.explain(message);
    this.#become(keepAnswer ? 'ready' : 'error');
    this.#host.emit('error', { reason, message });
  }

  #moveOn() {
    this.stop();
    this.#current = new AbortController();
    this.#proof = Promise.resolve('');
    this.meter = null;
    this.#isOverdue = () => false;
    return this.#current.signal;
  }

  /**
   * Only time that passes counts, never what the clock reads. Timers stand still
   * while a device sleeps, so wake also looks at how far the clock has moved.
   * @param {number} ms
   * @param {AbortSignal} signal
   */
  #expireIn(ms, signal) {
    const deadline = Date.now() + ms;
    this.#isOverdue = () => Date.now() >= deadline;
    const timer = setTimeout(() => {
      this.#isOverdue = () => true;
      this.wake();
    }, ms);
    signal.addEventListener('abort', () => clearTimeout(timer));
  }

  #isBusy() {
    return ['loading', 'checking'].includes(this.state);
  }

  /** @param {State} state */
  #become(state) {
    this.state = state;
    this.#host.onChange();
  }
}

/**
 * When to give a token up: a little early, so that a form sent at the last moment still arrives in time.
 * @param {number} seconds its lifetime
 */
function lastMoment(seconds) {
  return Date.now() + Math.max(seconds * 900, seconds * 1000 - 10_000);
}

import { Api, Problem } from './api.js';
import { Field, ancestry, formOf } from './form.js';
import { Frame } from './frame.js';
import { Gate } from './gate.js';
import { shieldKeys } from './keys.js';
import { Series } from './series.js';
import { settings } from './settings.js';
import { Shelf } from './shelf.js';
import { Watch, observeRequests } from './watch.js';
import { Words } from './words.js';

/** @typedef {Record<string, string> | string | null | undefined} HeaderList */

const ownScript = settings.packaged ? null : document.currentScript ?? document.querySelector('script[src*="/widget.js"]');
const defaultEndpoint = ownScript && 'src' in ownScript && ownScript.src ? new URL('.', ownScript.src).href : '/captcha/';

/** The time that a page has to show a widget once it hears of the puzzle. */
const unveilingMs = 300;

/** A server that renders pages imports this file too, and has no DOM. */
const BaseElement = globalThis.HTMLElement ?? Object;

/** The <captcha-widget> element: it ties a series of challenges to the page and its form. */
class CaptchaWidget extends BaseElement {
  static observedAttributes = ['endpoint', 'scope', 'kind', 'lang', 'field', 'form', 'appearance', 'data-state', 'data-view'];

  /** @type {HeaderList | (() => HeaderList | Promise<HeaderList>)} A page may have set it before the script ran. */
  headers = Reflect.get(this, 'headers');

  #frame = new Frame(this, () => {
    this.#gate.forget();
    this.#turnAway('closed', 'the visitor closed the check');
    this.#frame.closeDialog();
    this.#reflect();
    this.#emit('close');
  });
  #field = new Field(this);
  #gate = new Gate(this, {
    stamp: () => this.token && `${this.token} ${this.#watch?.uses}`,
    isInDoubt: () => Boolean(this.#watch?.isInDoubt),
    settle: async () => this.#watch?.settle(),
    asksPerson: () => Boolean(this.#series?.card.isOpen),
    hurry: () => this.#hurry(),
    onSend: () => {
      this.#reflect(); // the form may be another by now
      this.#watch?.handedOut();
    },
    onTouch: () => {
      if (this.#series?.card.isRestoringFocus) return;
      this.#series?.wake(true);
      this.#watch?.quicken();
    },
    onEdit: () => this.#watch?.edited(),
    onReset: () => this.#startOver('form'),
  });
  #connection = new AbortController();
  /** @type {Node[]} What was around it while it was on the page. */
  #surroundings = [];
  #inView = false;
  /** @type {Series | null} */
  #series = null;
  /** @type {Watch | null} Set while there is a token. */
  #watch = null;
  /** @type {{resolve: (token: string) => void, reject: (error: Error) => void}[]} Calls of verify that wait. */
  #callers = [];
  /** The kind that the frame has its height from, and whether that was only a sample. */
  #sizedFor = { kind: '', isSample: true };
  /** Whether the card is to take the focus as soon as it opens. */
  #wantsFocus = false;

  /** The pass token, or '' until the challenge is solved. */
  get token() {
    return this.#series?.token ?? '';
  }

  get state() {
    return this.#series?.state ?? 'idle';
  }

  /** The id of the challenge on show, for tests that ask their server for its solution. */
  get challengeId() {
    return this.#series?.challenge?.id ?? '';
  }

  /**
   * Does the work, checks what is typed or asks for it, and resolves to an unspent token.
   * @returns {Promise<string>}
   */
  async verify() {
    this.#series?.wake();
    await this.#watch?.settle();
    if (!this.#series) throw new Problem({ reason: 'removed', detail: 'the widget is not on the page' });
    const token = this.token || await new Promise((resolve, reject) => {
      this.#callers.push({ resolve, reject });
      this.#hurry();
    });
    this.#watch?.handedOut();
    return token;
  }

  /** Drops the token and starts again. */
  reset() {
    this.#series?.shelf.set(null);
    this.#startOver('asked');
  }

  /** Moves the focus to the control that needs a value next. */
  focus() {
    this.#series?.card.focus();
  }

  connectedCallback() {
    const { signal } = this.#connection = new AbortController();
    const wake = () => this.#series?.wake();
    this.#surroundings = ancestry(this).slice(1);
    this.#gate.listen(signal);
    shieldKeys(this, signal);
    this.#frame.observe({
      onWidth: () => this.#resize(),
      onLook: () => this.#series?.card.suitScreen(),
      onView: (isInView) => {
        this.#inView = isInView;
        wake();
      },
    }, signal);
    observeRequests((request) => {
      this.#gate.requestEnded(request, this.#series?.endpoint.origin);
      this.#watch?.suspect(request);
    }, signal);
    document.addEventListener('visibilitychange', wake, { signal });
    this.addEventListener('focusin', wake, { signal });
    for (const type of ['pointerup', 'keydown']) {
      window.addEventListener(type, () => formOf(this) || this.#series?.notePageUse(), { signal, capture: true });
    }
    // A page that comes back from the history holds a token that its form has spent.
    window.addEventListener('pageshow', ({ persisted }) => persisted && this.#startOver('history'), { signal });
    // While a page loads, the form that the attribute names may be yet to come.
    document.addEventListener('DOMContentLoaded', () => this.#reflect(), { signal });

    if (this.#series) this.#reflect(); // it was only moved
    else this.#begin(this.getAttribute('notice') ?? '');
  }

  disconnectedCallback() {
    this.#connection.abort();
    this.#frame.closeDialog(); // one that is moved would stay open, and no longer be modal
    this.#inView = false;
    queueMicrotask(() => this.isConnected || this.#end());
  }

  /** @type {(name: string, before: string | null, after: string | null) => void} */
  attributeChangedCallback(name, before, after) {
    if (before === after || !this.#series) return;
    if (name.startsWith('data-')) { // a morph takes away what the server's HTML lacks
      if (after === null) queueMicrotask(() => this.#reflect());
    } else if (['field', 'form', 'appearance'].includes(name)) {
      this.#reflect();
    } else {
      this.#frame.release();
      this.#startOver('attribute');
    }
  }

  /** @param {string} reason */
  #startOver(reason) {
    if (!this.#series) return;
    if (reason !== 'spent') this.#gate.forget();
    this.#begin('');
    this.#emit('reset', { reason });
  }

  /** @param {string} notice */
  #begin(notice) {
    const words = new Words(this), scope = this.getAttribute('scope') ?? '', kind = this.getAttribute('kind') ?? '';
    const api = new Api(this.getAttribute('endpoint') || defaultEndpoint, {
      language: words.wanted,
      headers: () => this.#headerList(),
      credentials: () => ['', 'include'].includes(this.getAttribute('credentials') ?? 'absent') ? 'include' : 'same-origin',
    });
    const focused = this.shadowRoot?.activeElement, shelf = new Shelf(api.base, scope);
    this.#series?.stop();
    this.#watch = null;
    this.#wantsFocus = false;
    // Under a price each pass counts, so a page view alone must draw none.
    const mayBePriced = settings.packaged || settings.priced && api.base.href === new URL(defaultEndpoint, document.baseURI).href;
    const start = () => {
      const asked = this.getAttribute('start') ?? (mayBePriced ? 'touch' : 'view');
      const hasForm = this.hasAttribute('form') || formOf(this);
      return ['load', 'manual'].includes(asked) || asked === 'touch' && hasForm ? asked : 'view';
    };
    const sample = settings.samples.find(({ name }) => name === kind) ?? settings.samples.at(0);
    const startsSlim = Boolean(['touch', 'manual'].includes(start()) || settings.packaged || settings.priced || this.#isShy() || sample?.prompt.input === 'none' || shelf.get());
    const series = this.#series = new Series({
      api, words, shelf, notice, scope, kind, sample, start, startsSlim,
      isSeen: () => !document.hidden && (this.#inView || Boolean(this.shadowRoot?.activeElement)),
      isDark: () => this.#frame.isDark,
      emit: (type, detail) => this.#emit(type, detail),
      onChange: () => this.#reflect(),
      onToken: (token, uses, signal) => {
        this.#watch = new Watch({
          uses, signal, ask: () => api.usesOf(token, signal), mustWait: () => this.#gate.isUnderWay,
          onSpent: (isEditedSince) => {
            shelf.set(null);
            series.wake(); // a token that ran out while the timers slept was not spent
            if (signal.aborted) return;
            this.#startOver('spent');
            // On a slow network the visitor may be done typing by now, and no further touch will come.
            if (isEditedSince) this.#series?.wake(true);
          },
        });
      },
    });
    this.#frame.style(api.url('widget.css'));
    this.#frame.node.replaceChildren(series.card.node);
    if (focused) series.card.restoreFocus();
    this.#reflect();
    if (!this.#frame.node.style.minHeight) this.#resize();
    queueMicrotask(() => { // several attributes may change at once
      if (series !== this.#series) return;
      series.start();
      if (this.#isAwaited()) this.#hurry();
    });
  }

  /** Tells the page that its token is gone. Events cannot bubble from here, so its former place hears too. */
  #end() {
    if (!this.#series) return;
    this.#series.stop();
    this.#series = this.#watch = null;
    this.#gate.forget();
    this.#field.remove();
    this.#frame.closeDialog();
    this.#frame.release();
    this.#turnAway('removed', 'the widget was removed from the page');
    for (const target of [this, this.#surroundings.find((node) => node.isConnected)]) {
      target?.dispatchEvent(new CustomEvent('captcha-reset', { detail: { reason: 'removed', widget: this }, bubbles: true, composed: true }));
    }
    this.#surroundings = [];
  }

  async #headerList() {
    const given = (typeof this.headers === 'function' ? await this.headers() : this.headers) ?? this.getAttribute('headers');
    const account = this.getAttribute('account');
    try {
      const headers = new Headers(typeof given === 'string' ? JSON.parse(given || '{}') : given ?? {});
      if (account) headers.set('Captcha-Account', account);
      return headers;
    } catch { // the error would quote the value, which may be a secret
      throw new Problem({ reason: 'blocked', detail: 'the widget\'s "headers" are not a JSON object of header names and values, or its "account" is no header value' });
    }
  }

  #isShy() {
    return ['interaction-only', 'dialog'].includes(this.getAttribute('appearance') ?? '');
  }

  /** A height holds for one width only. Before its first challenge, a widget takes a sample's. */
  #resize() {
    const series = this.#series;
    if (!series?.card.isOpen) return;
    this.#frame.release();
    series.card.fit();
    const kind = series.rehearse(() => this.#frame.hold());
    if (kind) this.#sizedFor = { kind, isSample: true };
    this.#frame.hold();
  }

  /**
   * A shy widget shows its work only to someone who is kept waiting by it.
   * @param {Series} series
   */
  #view({ card, meter }) {
    const isAwaited = this.#isAwaited();
    if (this.#isDialog()) return !this.token && (this.#frame.isModal || isAwaited && (card.isOpen || meter?.isSlow)) ? 'open' : 'hidden';
    if (card.isOpen || this.#frame.isOpen) return 'open';
    return !this.#isShy() || meter?.offersWayOut || (meter?.isSlow && isAwaited) ? 'slim' : 'hidden';
  }

  #isDialog() {
    return this.getAttribute('appearance') === 'dialog';
  }

  #isAwaited() {
    return this.#gate.isHolding || this.#callers.length > 0;
  }

  #reflect() {
    const series = this.#series;
    if (!series) return;
    // React cannot hydrate an element with a child that its server did not write.
    if ((this.token || !settings.packaged) && !this.hasAttribute('no-field')) this.#field.set(this.getAttribute('field') || settings.field, this.token);
    else this.#field.remove();
    if (!this.token) this.#watch = null;
    const kind = series.challenge?.kind;
    if (kind && ['ready', 'working'].includes(this.state)) {
      // Work that follows a puzzle keeps its room, unless the visitor chose the work.
      const mayShrink = series.card.isOpen || this.#sizedFor.isSample || this.shadowRoot?.activeElement;
      if (kind !== this.#sizedFor.kind && mayShrink) this.#frame.release();
      this.#sizedFor = { kind, isSample: false };
    }
    const view = this.#view(series);
    Object.assign(this.dataset, { state: this.state, view });
    if (view !== 'open' || !this.#isDialog()) this.#frame.closeDialog();
    else if (!this.#frame.isModal && this.isConnected) this.#frame.openDialog(series.words.say('close'));
    if (series.card.asks) this.#frame.hold();
    if (['ready', 'exhausted', 'error'].includes(this.state)) {
      if (this.#wantsFocus) this.focus();
      this.#wantsFocus = false;
      this.#giveUpIfUnseen();
    }
  }

  #hurry() {
    const series = this.#series;
    if (!series) return;
    series.hurry();
    this.#reflect();
    if (series.card.isOpen) series.card.focus();
    this.#wantsFocus = series.state !== 'ready';
  }

  /** Nobody can solve a puzzle that is not displayed, as in a later step of a form. The server then decides. */
  #giveUpIfUnseen() {
    if (!this.#isAwaited()) return;
    setTimeout(() => {
      if (this.#frame.isDisplayed || !['ready', 'exhausted', 'error'].includes(this.state)) return;
      this.#gate.release();
      this.#turnAway('hidden', 'a puzzle must be solved, and the widget is not displayed');
    }, unveilingMs);
  }

  /**
   * @param {string} reason
   * @param {string} detail
   */
  #turnAway(reason, detail) {
    for (const { reject } of this.#callers.splice(0)) reject(new Problem({ reason, detail }));
  }

  /**
   * @param {string} type
   * @param {Record<string, any>} [detail]
   */
  #emit(type, detail = {}) {
    if (type === 'error' && this.state === 'error') this.#turnAway(detail.reason, detail.message);
    this.dispatchEvent(new CustomEvent(`captcha-${type}`, { detail, bubbles: true, composed: true }));
    if (type !== 'pass' || !this.token) return;
    this.#wantsFocus = false;
    for (const { resolve } of this.#callers.splice(0)) resolve(this.token);
    this.#gate.release();
  }
}

if (globalThis.customElements && !customElements.get('captcha-widget')) customElements.define('captcha-widget', CaptchaWidget);

import { ancestry, formOf, rootsAround } from './form.js';

/**
 * @typedef {object} Keeper what the gate needs of its widget
 * @property {() => string} stamp is '' without a token, and changes with each use of one
 * @property {() => boolean} isInDoubt whether the token may have been spent
 * @property {() => Promise<void>} settle ends that doubt
 * @property {() => boolean} asksPerson whether a puzzle awaits its answer
 * @property {() => void} hurry does what it can towards a token
 * @property {() => void} onSend is told that the form is leaving
 * @property {() => void} onTouch
 * @property {() => void} onEdit is told that the visitor has changed a field
 * @property {() => void} onReset
 *
 * @typedef {{at: number, stamp: string, event: Event, isElsewhere: boolean, hasEnded: boolean}} Sending
 * @typedef {{control: HTMLElement | null, send: () => void}} Held
 */

/** The usual limit of a double click. */
const doubleClickMs = 500;
/** How long a form counts as under way when its end cannot be seen, as with a download or a WebSocket. */
const navigationMs = 10_000, requestMs = 5000;

const htmxSenders = ['post', 'put', 'patch', 'delete'].map((verb) => `[hx-${verb}],[data-hx-${verb}]`).join();

/** Stands between a form and the page's code: the form leaves once, and with a good token. */
export class Gate {
  #host;
  #keeper;
  /** @type {Held | null} The sending that waits for a token. */
  #held = null;
  /** @type {Sending | null} The last that left, until the visitor changes the form. */
  #last = null;
  /** Clicks or Enter since then: 0 for none, and 2 for the second of a double click. */
  #presses = 0;
  /** The stamp for which a script's own sending was last kept waiting. */
  #doubted = '';
  #isReleasing = false;
  /** How often the visitor has taken a way out of the form. */
  #cancellations = 0;

  /**
   * @param {HTMLElement} host
   * @param {Keeper} keeper
   */
  constructor(host, keeper) {
    this.#host = host;
    this.#keeper = keeper;
  }

  get isHolding() {
    return Boolean(this.#held);
  }

  /** Whether the form has left and its reply is still to come. */
  get isUnderWay() {
    const last = this.#last;
    if (!last) return false;
    const age = performance.now() - last.at;
    if (isNavigation(last)) return age < (last.isElsewhere ? doubleClickMs : navigationMs);
    return !last.hasEnded && age < requestMs;
  }

  /**
   * Only a request to the site itself can be the form's. Analytics report a submit too, and end sooner.
   * @param {PerformanceEntry} request
   * @param {string} [handlerOrigin]
   */
  requestEnded({ name, startTime }, handlerOrigin) {
    // Browsers blur both times by up to a millisecond.
    if (!this.#last || startTime < this.#last.at - 1) return;
    const action = formOf(this.#host)?.getAttribute('action') ?? '', { origin } = new URL(name);
    this.#last.hasEnded ||= origin === location.origin || origin === handlerOrigin || action.startsWith(`${origin}/`);
  }

  /** The page is done with its last sending, and with one that waits. */
  forget() {
    this.#held = null;
    if (this.#last && isNavigation(this.#last)) this.#last = null;
    else if (this.#last) this.#last.hasEnded = true;
  }

  /** Sends the form that was held back, if any. */
  release() {
    const held = this.#held;
    this.#held = null;
    // A form ignores a request to send it during its own submit event.
    if (held) setTimeout(() => this.#send(held));
  }

  /** @param {AbortSignal} signal */
  listen(signal) {
    const covered = new Set();
    const cover = () => {
      for (const root of rootsAround(this.#host)) {
        if (!covered.has(root)) this.#listenIn(root, signal);
        covered.add(root);
      }
    };
    cover();
    // A component may put the widget into a slot of its form later, and says nothing of it.
    for (const type of ['pointerdown', 'focusin']) window.addEventListener(type, cover, { signal, capture: true });
  }

  /**
   * @param {Document | ShadowRoot} root
   * @param {AbortSignal} signal
   */
  #listenIn(root, signal) {
    /**
     * Listens where an event of the form starts its way, and so before the page's code.
     * @template {keyof HTMLElementEventMap} Type
     * @param {Type} type
     * @param {(event: HTMLElementEventMap[Type], form: HTMLFormElement) => unknown} listener
     */
    const on = (type, listener) => (root instanceof Document ? window : root).addEventListener(type, (event) => {
      const form = formOf(this.#host);
      if (!form || form.getRootNode() !== root) return;
      const isOfForm = event.composedPath().some((node) => node === form || node === this.#host || 'form' in node && node.form === form);
      if (isOfForm) listener(/** @type {HTMLElementEventMap[Type]} */ (event), form);
    }, { signal, capture: true });

    let isPressed = false;
    const touch = () => this.#keeper.onTouch();
    // A puzzle that opened under a finger would move what it was about to press.
    on('pointerdown', () => { isPressed = true; });
    /** @type {EventTarget | null} What had the focus when the visitor left the tab. Getting it back is no touch. */
    let leftAt = null;
    on('focusout', ({ target }) => { leftAt = document.hasFocus() ? null : target; });
    on('focusin', ({ target }) => isPressed || target === leftAt || touch());
    for (const type of ['pointerup', 'pointercancel']) {
      window.addEventListener(type, () => {
        if (isPressed) touch();
        isPressed = false;
      }, { signal, capture: true });
    }
    on('keydown', (event) => {
      if (event.isTrusted && event.key === 'Enter') this.#presses = event.repeat ? 2 : 1;
      touch();
    });
    on('input', (event) => {
      if (event.isTrusted && !event.composedPath().includes(this.#host)) this.#edited();
      touch();
    });
    // By the time that a reset reaches the form, the page may have cancelled it.
    const onReset = (/** @type {Event} */ event) => event.target === formOf(this.#host) && !event.defaultPrevented && this.#keeper.onReset();
    on('reset', (_, form) => form.addEventListener('reset', onReset, { signal }));
    on('click', (event, form) => {
      if (event.isTrusted) this.#presses = Math.max(event.detail, 1);
      const control = htmxControl(event, form);
      if (control) this.#guard(event, { control, send: () => control.click() }, false);
    });
    on('submit', (event, form) => {
      const control = event.submitter;
      if (event.target !== form) return;
      if (sendsNothing(form, control)) return this.#cancel();
      const target = control?.getAttribute('formtarget') ?? form.getAttribute('target');
      const send = () => form.requestSubmit(control?.isConnected ? control : null);
      this.#guard(event, { control, send }, Boolean(target) && target !== '_self');
    });
    // Escape counts, and closing does not: a page may close its dialog on the click that sends.
    root.addEventListener('cancel', ({ target }) => {
      if (target instanceof HTMLDialogElement && ancestry(this.#host).includes(target)) this.#cancel();
    }, { signal, capture: true });
  }

  #cancel() {
    this.#held = null;
    this.#cancellations++;
  }

  #edited() {
    this.#last = null;
    this.#keeper.onEdit();
    // Whoever leaves a puzzle to change the form will send it again, unless its button is dead.
    if (this.#keeper.asksPerson() && !this.#held?.control?.matches(':disabled')) this.#held = null;
  }

  /**
   * @param {Event} event
   * @param {Held} held
   * @param {boolean} isElsewhere whether the reply goes to another window
   */
  #guard(event, held, isElsewhere) {
    const keeper = this.#keeper, isRepeat = !this.#isReleasing && this.#isRepeat();
    if (!isRepeat && (this.#isReleasing || this.#mayLeave())) {
      this.#last = { at: performance.now(), stamp: keeper.stamp(), event, isElsewhere, hasEnded: false };
      this.#presses = 0;
      keeper.onSend();
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!isRepeat) this.#hold(held);
  }

  #isRepeat() {
    const last = this.#last;
    if (!last) return false;
    const age = performance.now() - last.at;
    if (this.#presses > 1 && age < 2 * doubleClickMs) return true;
    return this.isUnderWay && (isNavigation(last) || this.#presses > 0 && age < doubleClickMs);
  }

  #mayLeave() {
    const keeper = this.#keeper;
    keeper.onTouch(); // a token may have expired while the device slept
    const stamp = keeper.stamp();
    if (!stamp || !keeper.isInDoubt()) return Boolean(stamp);
    // A validator takes a submit and sends it anew. Kept waiting each time, it would go round for ever.
    if (this.#presses === 0 && this.#doubted === stamp) return true;
    if (this.#presses === 0) this.#doubted = stamp;
    return false;
  }

  /** @param {Held} held */
  async #hold(held) {
    const keeper = this.#keeper, underWay = this.isUnderWay && this.#last, cancellations = this.#cancellations;
    this.#held = null;
    await keeper.settle();
    if (cancellations !== this.#cancellations) return;
    if (underWay && underWay.stamp && underWay.stamp !== keeper.stamp()) return; // it has arrived, so this is a repeat
    this.#held = held;
    if (keeper.stamp()) this.release();
    else keeper.hurry();
  }

  /** @param {Held} held */
  #send({ control, send }) {
    if (!this.#host.isConnected || this.#isRepeat()) return;
    // The page may have disabled it on the click. It would then send nothing, or not its own value.
    const wasDisabled = control?.hasAttribute('disabled');
    control?.removeAttribute('disabled');
    const before = this.#last;
    this.#isReleasing = true;
    try {
      send();
    } finally {
      this.#isReleasing = false;
      if (wasDisabled && this.#last !== before) control?.setAttribute('disabled', '');
    }
  }
}

/** @param {Sending} sending */
function isNavigation({ event }) {
  return event.type === 'submit' && !event.defaultPrevented;
}

/**
 * Whether a button is a way out of its form, such as Cancel.
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
function sendsNothing(form, button) {
  if (button?.matches('[formnovalidate],[formmethod=dialog i]')) return true;
  // In a dialog's own form a script may send what OK submits, unless another button does the sending.
  return form.matches('[method=dialog i]') && !button?.hasAttribute('formmethod') &&
    Boolean(button?.matches('[value=cancel i],[value=close i]') || form.querySelector('[formmethod]:not([formmethod=dialog i])'));
}

/**
 * The button of a click that has htmx send the form, which raises no submit event.
 * Beside a submit button, others do lesser things, such as adding a row.
 * @param {Event} event
 * @param {HTMLFormElement} form
 */
function htmxControl(event, form) {
  const control = event.composedPath().find((node) => node instanceof Element && node.matches(htmxSenders));
  if (!(control instanceof HTMLElement) || !control.matches('button,a,[type=submit i],[type=button i],[type=image i]') || sendsNothing(form, control)) return null;
  const submits = (/** @type {Element} */ node) => 'type' in node && ['submit', 'image'].includes(`${node.type}`);
  return submits(control) || ![...form.elements].some(submits) ? control : null;
}

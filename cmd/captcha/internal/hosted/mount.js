/* exported Mount */

/**
 * @typedef {import('../../../../bindings/npm/index.js').CaptchaWidget} Widget
 * @typedef {import('../../../../bindings/npm/index.js').CaptchaError} Fault
 *
 * @typedef {object} Setup a widget's parameters, whichever service's words they came in
 * @property {string} endpoint
 * @property {Promise<unknown>} defined resolves once the element is
 * @property {string} action
 * @property {string} cdata
 * @property {string} theme
 * @property {string} language
 * @property {() => string} account
 * @property {string} start
 * @property {string} appearance as the element has it, or "execute" to show it only then
 * @property {boolean} refreshes whether an expired token is replaced without a call from the page
 * @property {boolean} handlesErrors whether the page tells the visitor of them
 * @property {(HTMLInputElement | HTMLTextAreaElement)[]} fields
 * @property {(type: 'pass' | 'expire' | 'timeout' | 'error' | 'open' | 'solved' | 'close', value?: any) => void} tell
 */

/** Narrower than this, a container is not meant to be seen. */
const leastWidth = 100;

/** One widget of a hosted service: a <captcha-widget> and the response fields in its container. */
class Mount {
  response = '';
  isExpired = false;

  #setup;
  #box = document.createElement('div');
  #sizes = new ResizeObserver(() => this.#makeRoom());
  /** @type {Widget | null} */
  #widget = null;
  /** @type {Promise<string> | null} */
  #execution = null;
  #isAsking = false;
  #isTellingError = false;
  #isTellingExpiry = false;
  #isPriced = false;
  #ownSize;

  /**
   * @param {HTMLElement} container
   * @param {Setup} setup
   */
  constructor(container, setup) {
    this.container = container;
    this.#setup = setup;
    this.#ownSize = { minWidth: container.style.minWidth, minHeight: container.style.minHeight };
    this.#box.append(...setup.fields);
    if (setup.appearance === 'dialog') this.#box.style.position = 'absolute';
    if (Mount.isButton(container)) {
      container.after(this.#box);
      container.addEventListener('click', this.#onClick);
    } else {
      container.append(this.#box);
    }
    this.#sizes.observe(this.#box);
    this.reset();
    setup.defined.catch((/** @type {Fault} */ fault) => setup.tell('error', fault));
  }

  /** @param {Element} container */
  static isButton(container) {
    return container.matches('button,input');
  }

  /** Whether its container still has it. */
  get isIntact() {
    return Boolean(this.#box.parentNode);
  }

  /**
   * Resolves to a response. An invisible widget earns a new one each time, since the page may have spent the last.
   * @param {string} [action]
   */
  execute(action = this.#setup.action) {
    if (this.#execution) return this.#execution;
    if (this.#setup.appearance === 'dialog' || action !== this.#setup.action) this.#renew(action);
    const widget = /** @type {Widget} */ (this.#widget), execution = this.#execution = this.#setup.defined.then(async () => {
      widget.hidden = false;
      return this.#withData(await widget.verify());
    }).finally(() => {
      if (this.#execution === execution) this.#execution = null;
    });
    execution.catch(() => {}); // the callbacks have it, and many pages ignore the promise
    return execution;
  }

  reset() {
    // Some wrappers answer each error with a reset, which would bring the next error at once.
    if (this.#isTellingError) return;
    if (this.#setup.appearance === 'dialog') {
      this.#drop();
    } else if (this.#isTellingExpiry && this.#isPriced) {
      // Others answer each expiry so. A new widget would pay at once, and this one waits for the visitor.
      this.isExpired = false;
      this.#widget?.setAttribute('start', this.#setup.start);
    } else {
      this.#renew(this.#setup.action);
    }
  }

  remove() {
    this.#drop();
    this.#sizes.disconnect();
    this.#box.remove();
    this.container.removeEventListener('click', this.#onClick);
    Object.assign(this.container.style, this.#ownSize);
  }

  #onClick = (/** @type {Event} */ event) => {
    event.preventDefault();
    this.execute();
  };

  #drop() {
    this.#widget?.remove();
    this.#widget = this.#execution = null;
    this.#isAsking = this.isExpired = false;
    this.#respond('');
  }

  /** @param {string} action */
  #renew(action) {
    this.#drop();
    const { endpoint, cdata, theme, language, account, start, appearance } = this.#setup;
    const widget = this.#widget = document.createElement('captcha-widget');
    const attributes = { endpoint, theme, start, appearance, lang: language, scope: cdata ? `${action}\ncdata=${cdata}` : action };
    for (const [name, value] of Object.entries(attributes)) if (value) widget.setAttribute(name, value);
    widget.toggleAttribute('no-field', true);
    widget.headers = () => account() ? { 'Captcha-Account': account() } : null;
    // A page that calls execute does so from its own submit listener, which must not be held back.
    if (start === 'manual') widget.setAttribute('form', 'captcha-has-no-form');
    widget.hidden = appearance === 'execute' && start === 'manual';
    this.#listen(widget);
    this.#box.prepend(widget);
    if (appearance === 'dialog') this.#bringIntoSight(widget);
  }

  /** @param {Widget} widget */
  #listen(widget) {
    const { tell, start, refreshes, handlesErrors, appearance } = this.#setup;
    /** @type {<Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void) => void} */
    const on = (type, listener) => widget.addEventListener(type, (event) => widget === this.#widget && listener(event));
    on('captcha-challenge', ({ detail }) => {
      this.#isPriced = Boolean(detail.price);
      if (widget.state !== 'ready' || this.#isAsking) return;
      this.#isAsking = true;
      this.#moveToDialogIfCramped(widget);
      tell('open');
    });
    on('captcha-pass', ({ detail }) => {
      // A page whose callback spends the response would go round for ever if the next came unasked.
      if (start !== 'manual') widget.setAttribute('start', widget.closest('form') ? 'touch' : 'manual');
      this.isExpired = false;
      this.#respond(this.#withData(detail.token));
      if (this.#isAsking) tell('solved');
      this.#isAsking = false;
      // After the promise of execute has settled, since a callback often resets.
      const { response } = this;
      setTimeout(() => response === this.response && tell('pass', response));
    });
    on('captcha-expire', () => {
      const { response } = this;
      if (!response) return this.#tellExpiry('timeout');
      this.isExpired = true;
      this.#respond('');
      if (refreshes) widget.setAttribute('start', start);
      this.#tellExpiry('expire', response);
    });
    on('captcha-reset', () => this.#respond(''));
    on('captcha-close', () => {
      this.#isAsking = false;
      tell('close');
    });
    on('captcha-error', ({ detail }) => {
      if (widget.state !== 'error') return; // the visitor can send the same answer again
      if (appearance === 'dialog' && handlesErrors && !this.#isAsking) this.#drop();
      this.#isTellingError = true;
      try {
        tell('error', detail);
      } finally {
        this.#isTellingError = false;
      }
    });
  }

  /**
   * @param {'expire' | 'timeout'} type
   * @param {string} [response]
   */
  #tellExpiry(type, response) {
    this.#isTellingExpiry = true;
    try {
      this.#setup.tell(type, response);
    } finally {
      this.#isTellingExpiry = false;
    }
  }

  /**
   * A dialog does not show inside an element that is not displayed.
   * @param {Widget} widget
   */
  #bringIntoSight(widget) {
    if (!this.#box.getClientRects().length) document.body.append(widget);
  }

  /** @param {Widget} widget */
  #moveToDialogIfCramped(widget) {
    const isDisplayed = this.#box.getClientRects().length > 0;
    if (this.#setup.appearance === 'dialog' || !(isDisplayed ? this.#isCollapsed() : this.#execution)) return;
    widget.setAttribute('appearance', 'dialog');
    this.#bringIntoSight(widget);
    this.execute();
  }

  #isCollapsed() {
    return getComputedStyle(this.container).overflowX !== 'visible' && this.container.clientWidth < leastWidth;
  }

  /** Pages give the container the hosted widget's size, and a puzzle is larger. */
  #makeRoom() {
    const { container } = this, isOpen = this.#widget?.dataset.view === 'open';
    if (Mount.isButton(container) || this.#setup.appearance === 'dialog' || this.#isCollapsed()) return;
    // In the next frame, or the observer would report a loop.
    requestAnimationFrame(() => {
      if (!this.isIntact) return;
      container.style.minWidth = isOpen ? 'min(300px, 100%)' : this.#ownSize.minWidth;
      container.style.minHeight = isOpen ? `${this.#box.offsetHeight}px` : this.#ownSize.minHeight;
    });
  }

  /**
   * The token is bound to a hash of the data, and the response carries the data itself.
   * @param {string} token
   */
  #withData(token) {
    return this.#setup.cdata ? `${token}.${this.#setup.cdata}` : token;
  }

  /** @param {string} response */
  #respond(response) {
    this.response = response;
    for (const field of this.#setup.fields) field.value = response;
  }
}


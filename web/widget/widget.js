import { Api } from './api.js';
import { element } from './dom.js';
import { Series } from './series.js';
import { Words } from './words.js';

const ownScript = document.currentScript ?? document.querySelector('script[src*="/widget.js"]');
const defaultEndpoint = ownScript instanceof HTMLScriptElement && ownScript.src ? new URL('.', ownScript.src).href : '/captcha/';

/** The place that each view takes before the styles arrive. */
const heights = { open: '8em', slim: '65px', hidden: '0' };

/** The <captcha-widget> element: it ties a series of challenges to the page and its form. */
class CaptchaWidget extends HTMLElement {
  static observedAttributes = ['endpoint', 'scope', 'kind', 'lang', 'field', 'start', 'appearance'];

  #frame = element('div');
  #sheet = element('link', { rel: 'stylesheet' });
  #field = element('input', { type: 'hidden' });
  #connection = new AbortController();
  #inView = false;
  /** @type {Series | null} */
  #series = null;
  /** @type {(() => void) | null} Sends the form that was held back for want of a token. */
  #resubmit = null;
  /** Whether the card is to take the focus as soon as it opens. */
  #wantsFocus = false;

  constructor() {
    super();
    // Until the styles arrive, hold a place and show nothing.
    Object.assign(this.#frame.style, { opacity: '0', height: heights.open, overflow: 'hidden' });
    this.#sheet.onload = this.#sheet.onerror = () => Object.assign(this.#frame.style, { opacity: '', height: '', overflow: '' });
    this.attachShadow({ mode: 'open' }).append(this.#frame);
  }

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

  /** Drops the token and starts again. Call it after each request that used the token. */
  reset() {
    if (!this.#series) return;
    this.#begin('');
    this.#emit('reset');
  }

  /** Moves the focus to the control that needs a value next. */
  focus() {
    this.#series?.card.focus();
  }

  connectedCallback() {
    const { signal } = this.#connection = new AbortController();
    const wake = () => this.#series?.wake();
    const observer = new IntersectionObserver((entries) => {
      this.#inView = entries[entries.length - 1].isIntersecting;
      wake();
    });
    observer.observe(this.#frame);
    signal.addEventListener('abort', () => observer.disconnect());
    document.addEventListener('visibilitychange', wake, { signal });
    this.addEventListener('focusin', wake, { signal });
    // A page that comes back from the history holds a token that its form has spent.
    window.addEventListener('pageshow', ({ persisted }) => persisted && this.reset(), { signal });
    const form = this.closest('form');
    for (const type of ['focusin', 'pointerdown', 'keydown', 'input']) {
      form?.addEventListener(type, () => this.#series?.wake(true), { signal, capture: true });
    }
    form?.addEventListener('reset', (event) => event.defaultPrevented || this.reset(), { signal });
    form?.addEventListener('submit', (event) => this.#holdBack(form, event), { signal, capture: true });

    this.querySelector(':scope > input[type=hidden]')?.remove(); // a clone brings its original's
    this.append(this.#field);
    this.#begin(this.getAttribute('notice') ?? '');
  }

  disconnectedCallback() {
    this.#connection.abort();
    this.#series?.stop();
    this.#series = null;
    this.#inView = false;
  }

  /** @type {(name: string, before: string | null, after: string | null) => void} */
  attributeChangedCallback(name, before, after) {
    if (before === after) return;
    if (name === 'field' || name === 'appearance') this.#reflect();
    else this.reset();
  }

  /** @param {string} notice */
  #begin(notice) {
    const words = new Words(this);
    const api = new Api(this.getAttribute('endpoint') || defaultEndpoint, words.wanted);
    const focused = this.shadowRoot?.activeElement;
    this.#series?.stop();
    this.#resubmit = null;
    this.#wantsFocus = false;
    const startsOnTouch = this.#startsOnTouch(api), startsSlim = startsOnTouch || this.#isShy();
    const series = this.#series = new Series({
      api, words, notice, startsOnTouch, startsSlim, scope: this.getAttribute('scope') ?? '', kind: this.getAttribute('kind') ?? '',
      isSeen: () => !document.hidden && (this.#inView || Boolean(this.shadowRoot?.activeElement)),
      emit: (type, detail) => this.#emit(type, detail),
      onChange: () => {
        this.#loadStyles(api);
        this.#reflect();
      },
    });
    this.#frame.replaceChildren(series.card.node);
    if (startsOnTouch) this.#loadStyles(api); // the line shows before anything starts
    if (focused) series.card.focus();
    this.#reflect();
    queueMicrotask(() => series === this.#series && series.wake()); // several attributes may change at once
  }

  /**
   * Under a price each challenge counts, so a page view alone must draw none.
   * @param {Api} api
   */
  #startsOnTouch(api) {
    const isPriced = settings.priced && api.base.href === new URL(defaultEndpoint, document.baseURI).href;
    return Boolean(this.closest('form')) && (this.getAttribute('start') ?? (isPriced ? 'touch' : 'view')) === 'touch';
  }

  #isShy() {
    return this.getAttribute('appearance') === 'interaction-only';
  }

  /** @param {Api} api */
  #loadStyles(api) {
    if (!this.#sheet.parentNode) this.#frame.before(Object.assign(this.#sheet, { href: api.url('widget.css').href }));
  }

  /**
   * A shy widget shows its work only to someone who is kept waiting by it.
   * @param {Series} series
   * @returns {keyof typeof heights}
   */
  #view({ card, meter }) {
    if (card.isOpen) return 'open';
    return !this.#isShy() || meter?.offersWayOut || (meter?.isSlow && this.#resubmit) ? 'slim' : 'hidden';
  }

  #reflect() {
    this.#field.name = this.getAttribute('field') || settings.field;
    this.#field.value = this.token;
    if (!this.#series) return;
    const view = this.#view(this.#series);
    Object.assign(this.dataset, { state: this.state, view });
    if (this.#frame.style.height) this.#frame.style.height = heights[view];
    if (['ready', 'exhausted', 'error'].includes(this.state)) {
      this.#resubmit = null;
      if (this.#wantsFocus) this.focus();
      this.#wantsFocus = false;
    }
  }

  /**
   * Keeps back a form that has no token, checks what is typed, and sends the form if that passes.
   * @param {HTMLFormElement} form
   * @param {SubmitEvent} event
   */
  #holdBack(form, event) {
    const series = this.#series, { submitter } = event;
    series?.wake();
    const isShown = this.#frame.getClientRects().length > 0;
    if (!series || series.token || !isShown || submitter?.hasAttribute('formnovalidate')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#resubmit = () => form.requestSubmit(submitter?.isConnected ? submitter : null);
    series.hurry();
    if (series.card.isOpen) series.card.focus();
    else this.#wantsFocus = true;
  }

  /**
   * @param {string} type
   * @param {object} [detail]
   */
  #emit(type, detail = {}) {
    this.dispatchEvent(new CustomEvent(`captcha-${type}`, { detail, bubbles: true, composed: true }));
    if (type !== 'pass') return;
    const resubmit = this.#resubmit;
    this.#wantsFocus = false;
    this.#resubmit = null;
    resubmit?.();
  }
}

if (!customElements.get('captcha-widget')) customElements.define('captcha-widget', CaptchaWidget);

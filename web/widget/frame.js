import { button, element, icon } from './dom.js';
import { settings } from './settings.js';

/** @type {CSSStyleSheet | undefined} One for all widgets. */
let sharedSheet;

/**
 * The widget's place on the page. It keeps the greatest height that it has had
 * for a puzzle, so that what follows it stays put until the visitor asks for a change.
 */
export class Frame {
  node = element('div', { class: 'frame' });
  /** Whether it has held a puzzle, and so stays open. */
  isOpen = false;

  #root;
  #onDismiss;
  #ruler = element('div');
  /** Takes the text's colour, and so tells of the theme by a transition. */
  #sensor = element('span', { class: 'sensor' });
  #link = element('link', { rel: 'stylesheet' });
  #close = button({ class: 'quiet close' }, () => this.#onDismiss(), icon('close'));
  #dialog = element('dialog', { 'aria-labelledby': 'title' }, this.#close);

  /**
   * @param {HTMLElement} host
   * @param {() => void} onDismiss is told when the visitor wants the dialog closed, and closes it
   */
  constructor(host, onDismiss) {
    this.#onDismiss = onDismiss;
    // "close" comes a frame late, and the widget might reopen the dialog by then. But a browser may skip "cancel".
    this.#dialog.addEventListener('cancel', onDismiss);
    this.#dialog.addEventListener('close', () => this.#dialog.open || this.#dialog.returnValue === 'done' || onDismiss());
    this.#root = host.attachShadow({ mode: 'open' });
    this.#root.append(this.#ruler, this.#sensor, this.node);
  }

  /**
   * Styles that come with the script apply at once, and no Content-Security-Policy minds them.
   * @param {URL} url of the same styles, for browsers that cannot adopt any
   */
  style(url) {
    if (!this.#root.adoptedStyleSheets) return this.#root.prepend(Object.assign(this.#link, { href: url.href }));
    if (!sharedSheet) (sharedSheet = new CSSStyleSheet()).replaceSync(settings.styles);
    this.#root.adoptedStyleSheets = [sharedSheet];
  }

  /**
   * @param {{onWidth: () => void, onLook: () => void, onView: (isInView: boolean) => void}} listeners
   * @param {AbortSignal} signal
   */
  observe({ onWidth, onLook, onView }, signal) {
    const widths = new ResizeObserver(onWidth);
    const views = new IntersectionObserver((entries) => onView(entries[entries.length - 1].isIntersecting));
    widths.observe(this.#ruler);
    views.observe(this.node);
    signal.addEventListener('abort', () => [widths, views].forEach((observer) => observer.disconnect()));
    this.#sensor.addEventListener('transitionend', onLook, { signal });
    window.addEventListener('resize', onLook, { signal }); // as when the visitor zooms
  }

  get isDisplayed() {
    return this.node.getClientRects().length > 0 && getComputedStyle(this.node).visibility === 'visible';
  }

  /** Light text means a dark card, whether the page's color-scheme or its own colours made it so. */
  get isDark() {
    const { color } = getComputedStyle(this.#sensor);
    const [red, green, blue] = (color.match(/[\d.]+/g) ?? []).map((part) => Number(part) / (color.startsWith('rgb') ? 255 : 1));
    return 0.3 * red + 0.6 * green + 0.1 * blue > 0.5;
  }

  get isModal() {
    return this.#dialog.open;
  }

  /**
   * Shows the card in a modal dialog.
   * @param {string} closeLabel
   */
  openDialog(closeLabel) {
    this.#close.setAttribute('aria-label', closeLabel);
    this.#dialog.returnValue = '';
    this.#dialog.dir = this.node.querySelector('.card')?.getAttribute('dir') ?? ''; // or the button would cover the title
    this.#dialog.prepend(this.node);
    this.#root.append(this.#dialog);
    this.#dialog.showModal();
  }

  closeDialog() {
    if (!this.#dialog.parentNode) return;
    this.#dialog.close('done');
    this.#dialog.replaceWith(this.node);
    this.release();
  }

  /** Makes the present height the least. */
  hold() {
    this.isOpen = true;
    // offsetHeight would round, and the rectangle would follow a transform.
    const height = parseFloat(getComputedStyle(this.node).height);
    if (height) this.node.style.minHeight = `${height}px`;
  }

  release() {
    this.isOpen = false;
    this.node.style.minHeight = '';
  }
}

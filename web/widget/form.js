import { element } from './dom.js';

/**
 * A node and what is around it on the screen, through slots and shadow roots, the innermost first.
 * @param {Node} node
 */
export function ancestry(node) {
  const nodes = [];
  for (let /** @type {Node | null} */ at = node; at;) {
    nodes.push(at);
    at = at instanceof ShadowRoot ? at.host : at instanceof Element && at.assignedSlot || at.parentNode;
  }
  return nodes;
}

/**
 * @param {Element} host
 * @returns {(Document | ShadowRoot)[]}
 */
export function rootsAround(host) {
  return ancestry(host).filter((node) => node instanceof Document || node instanceof ShadowRoot);
}

/**
 * The form that the attribute "form" names, or else the one around the widget.
 * It is looked up at each use, since pages replace forms and add them late.
 * @param {Element} host
 */
export function formOf(host) {
  const id = host.getAttribute('form');
  const candidates = id ? rootsAround(host).map((root) => root.getElementById(id)) : ancestry(host);
  return candidates.find((node) => node instanceof HTMLFormElement) ?? null;
}

/**
 * The hidden input that holds the token. Every way to read a form knows such an
 * input, which is not true of a form-associated element. It stays where its form
 * will find it, whatever the page does to the DOM.
 */
export class Field {
  #host;
  #input = element('input');
  #observer = new MutationObserver(() => this.#seat());
  /** @type {Record<string, string> | null} Null while there is to be no input. */
  #attributes = null;

  /** @param {Element} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    this.#attributes = { type: 'hidden', name, value, 'data-captcha-field': '' };
    this.#seat();
  }

  remove() {
    this.#attributes = null;
    this.#observer.disconnect();
    this.#input.remove();
  }

  #seat() {
    const host = this.#host, input = this.#input, form = formOf(host);
    if (!this.#attributes || !host.isConnected) return;
    this.#observer.disconnect();
    // An input belongs to no form outside its own tree.
    const parent = form && form.getRootNode() !== host.getRootNode() ? form : host;
    const wanted = { ...this.#attributes, ...host.hasAttribute('form') && { form: host.getAttribute('form') ?? '' } };
    for (const name of input.getAttributeNames()) if (!(name in wanted)) input.removeAttribute(name);
    for (const [name, value] of Object.entries(wanted)) if (input.getAttribute(name) !== value) input.setAttribute(name, value);
    // A copy of the page, as in a history cache, brings its original's input.
    for (const other of parent.querySelectorAll(':scope > [data-captcha-field]')) {
      if (other !== input && other.getAttribute('name') === input.name) other.remove();
    }
    // In a form it goes first, so that no upload stands before it.
    if (input.parentNode !== parent) parent.prepend(input);
    this.#observer.observe(parent, { childList: true });
    this.#observer.observe(input, { attributes: true });
  }
}

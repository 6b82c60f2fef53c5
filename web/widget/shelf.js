/** @typedef {{token: string, kind: string, until: number, isPriced?: boolean}} KeptPass */

/**
 * Keeps a pass that lasts for the tab's next page. Where the browser forbids
 * storage, the pass ends with this page.
 */
export class Shelf {
  #key;

  /**
   * @param {URL} endpoint
   * @param {string} scope
   */
  constructor(endpoint, scope) {
    this.#key = `captcha-pass ${endpoint} ${scope}`;
  }

  /** @returns {KeptPass | null} */
  get() {
    try {
      const pass = JSON.parse(sessionStorage.getItem(this.#key) ?? 'null');
      return pass?.until > Date.now() ? pass : null;
    } catch {
      return null;
    }
  }

  /** @param {KeptPass | null} pass */
  set(pass) {
    try {
      if (pass) sessionStorage.setItem(this.#key, JSON.stringify(pass));
      else sessionStorage.removeItem(this.#key);
    } catch {
      // see above
    }
  }
}

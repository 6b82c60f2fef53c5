/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{columns: number, choices: string, cells: {box: Box, labels: Box[]}[]}} Grid
 * @typedef {{count: number, area: Box}} Points
 * @typedef {{box: Box, area: Box}} Piece
 * @typedef {{discs: Box[]}} Angles
 * @typedef {{name: string, label: string}} Offer
 *
 * @typedef {object} Prompt
 * @property {string} instruction
 * @property {string} [language]
 * @property {string} media_type
 * @property {number} [width]
 * @property {number} [height]
 * @property {number} [screens]
 * @property {'text' | 'digits' | 'grid' | 'points' | 'piece' | 'angles' | 'none'} input
 * @property {Grid} [grid]
 * @property {Points} [points]
 * @property {Piece} [piece]
 * @property {Angles} [angles]
 * @property {import('./solver.js').Work} [work]
 *
 * @typedef {object} Challenge
 * @property {string} id
 * @property {string} kind
 * @property {Prompt} prompt
 * @property {string} media
 * @property {number} [scale] the kind's own
 * @property {number} expires_in
 * @property {number} attempts_left
 * @property {{step: number, units: number}} [price]
 * @property {Offer[]} [kinds]
 * @property {Offer[]} [fallbacks] puzzles without work, for a browser that cannot do it
 *
 * @typedef {{passed: true, token: string, expires_in: number, uses?: number}} Pass
 * @typedef {{passed: false, reason: string, next?: Challenge}} Failure
 *
 * @typedef {object} Caller
 * @property {string} language
 * @property {() => Promise<HeadersInit>} headers
 * @property {() => RequestCredentials} credentials
 */

/** A request that hangs longer than this is given up, so that it can be tried again. */
const patienceMs = 20_000;

/** How often a request is sent again to a server that says it is busy. */
const busyRetries = 3;

/** A request that the server refused or never answered. */
export class Problem extends Error {
  /** @param {{reason?: string, detail: string, retry_after?: number}} reply */
  constructor({ reason = 'unavailable', detail, retry_after: wait = 0 }) {
    super(detail);
    this.reason = reason;
    this.wait = wait;
  }
}

/** The routes of one handler. A challenge that is gone gives null. */
export class Api {
  #caller;

  /**
   * @param {string} endpoint
   * @param {Caller} caller
   */
  constructor(endpoint, caller) {
    this.base = new URL(endpoint.replace(/\/?$/, '/'), document.baseURI);
    this.#caller = caller;
  }

  /** @param {string} path */
  url(path) {
    return new URL(path, this.base);
  }

  /**
   * The npm package may meet an older server, which refuses the member "sealed".
   * @type {(scope: string, kind: string, signal: AbortSignal) => Promise<Challenge>}
   */
  issue = (scope, kind, signal) => this.#ask('challenges', { scope, kind, sealed: true }, signal).catch((error) => {
    if (error instanceof Problem && error.reason === 'bad_request') return this.#ask('challenges', { scope, kind }, signal);
    throw error;
  });

  /** @type {(id: string, kind: string, signal: AbortSignal) => Promise<Challenge | null>} */
  renew = (id, kind, signal) => this.#ask(`challenges/${id}/renew`, { kind }, signal).catch(nullIfGone);

  /** @type {(id: string, response: string, signal: AbortSignal) => Promise<Pass | Failure | null>} */
  answer = (id, response, signal) => this.#ask(`challenges/${id}/answer`, { response }, signal).catch(nullIfGone);

  /** @type {(token: string, signal: AbortSignal) => Promise<number>} */
  usesOf = async (token, signal) => (await this.#post('tokens/check', { token }, signal)).uses;

  /**
   * @param {URL} url
   * @param {AbortSignal} signal
   * @param {string} [json] makes it a POST
   * @returns {Promise<Blob>} the body of a successful reply
   */
  async request(url, signal, json) {
    for (let retries = 0; ; retries++) {
      try {
        return await this.#requestOnce(url, signal, json);
      } catch (error) {
        if (!(error instanceof Problem) || error.reason !== 'busy' || retries === busyRetries) throw error;
        // Up to half as long again, so that those who were refused together do not come back together.
        const ms = (error.wait || 1) * 1000 * (1 + Math.random() / 2);
        await new Promise((resolve) => setTimeout(resolve, ms));
        signal.throwIfAborted();
      }
    }
  }

  /**
   * @param {URL} url
   * @param {AbortSignal} signal
   * @param {string} [json]
   */
  async #requestOnce(url, signal, json) {
    const headers = new Headers(await this.#caller.headers());
    if (json) headers.set('Content-Type', 'application/json');
    signal.throwIfAborted();
    const attempt = new AbortController();
    const giveUp = () => attempt.abort();
    const timer = setTimeout(giveUp, patienceMs);
    signal.addEventListener('abort', giveUp);
    try {
      const reply = await fetch(url, { method: json ? 'POST' : 'GET', body: json, headers, credentials: this.#caller.credentials(), signal: attempt.signal });
      if (reply.ok) return await reply.blob();
      const problem = await reply.json().catch(() => null);
      throw problem?.reason && problem.detail ? new Problem(problem) : this.#strangerAnswered(reply.status);
    } catch (error) {
      if (error instanceof Problem) throw error;
      const hint = this.base.origin === location.origin ? '' : `, or its CORS settings do not allow the origin ${location.origin}`;
      throw new Problem({ detail: `${this.base} cannot be reached${hint}` });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
    }
  }

  /** @type {(path: string, fields: Record<string, string | boolean>, signal: AbortSignal) => Promise<any>} */
  #ask = (path, fields, signal) => this.#post(path, { ...fields, language: this.#caller.language }, signal);

  /**
   * @param {string} path
   * @param {Record<string, string | boolean>} fields
   * @param {AbortSignal} signal
   */
  async #post(path, fields, signal) {
    const text = await (await this.request(this.url(path), signal, JSON.stringify(fields))).text();
    try {
      return JSON.parse(text);
    } catch {
      throw this.#strangerAnswered(200);
    }
  }

  /**
   * Explains a reply that is not the handler's. It names no route, since those hold ids.
   * @param {number} status
   */
  #strangerAnswered(status) {
    const fact = `${this.base} answered with status ${status}, and not as the CAPTCHA handler does`;
    if (status >= 500 || status === 429) return new Problem({ detail: fact });
    const advice = [200, 404, 405].includes(status) ? 'Mount the handler there, or set the widget\'s "endpoint".' :
      'If CSRF or login middleware refuses the request, give the widget "headers" or exempt that path.';
    return new Problem({ reason: 'blocked', detail: `${fact}. ${advice}` });
  }
}

/** @param {unknown} error */
function nullIfGone(error) {
  if (error instanceof Problem && ['not_found', 'expired', 'too_many_attempts'].includes(error.reason)) return null;
  throw error;
}

/**
 * Whether a request was some widget's own.
 * @param {string} url
 */
export function isWidgetRequest(url) {
  return /\/(tokens\/check|challenges(\/[\w-]{22,}\/\w+)?)(\?|$)/.test(url);
}

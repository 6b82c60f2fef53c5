/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{columns: number, choices: string, cells: {box: Box, labels: Box[]}[]}} Grid
 * @typedef {{name: string, label: string}} Offer
 *
 * @typedef {object} Prompt
 * @property {string} instruction
 * @property {string} [language]
 * @property {string} media_type
 * @property {number} [width]
 * @property {number} [height]
 * @property {'text' | 'digits' | 'grid' | 'none'} input
 * @property {Grid} [grid]
 * @property {import('./solver.js').Work} [work]
 *
 * @typedef {object} Challenge
 * @property {string} id
 * @property {string} kind
 * @property {Prompt} prompt
 * @property {string} media
 * @property {number} expires_in
 * @property {number} attempts_left
 * @property {{step: number, units: number}} [price]
 * @property {Offer[]} [kinds]
 * @property {Offer[]} [fallbacks] puzzles without work, for a browser that cannot do it
 *
 * @typedef {{passed: true, token: string, expires_in: number}} Pass
 * @typedef {{passed: false, reason: string, next?: Challenge}} Failure
 */

/** A request that hangs longer than this is given up, so that it can be tried again. */
const patienceMs = 20_000;

/** A request that the server refused or never answered. */
export class Problem extends Error {
  /** @param {{reason?: string, detail?: string, retry_after?: number}} reply */
  constructor({ reason = 'unavailable', detail = 'the server cannot be reached', retry_after: wait = 0 }) {
    super(detail);
    this.reason = reason;
    this.wait = wait;
  }
}

/**
 * @param {URL} url
 * @param {AbortSignal} signal
 * @param {RequestInit} [init]
 * @returns {Promise<string>} the body of a successful reply
 */
export async function request(url, signal, init) {
  const attempt = new AbortController();
  const giveUp = () => attempt.abort();
  const timer = setTimeout(giveUp, patienceMs);
  signal.addEventListener('abort', giveUp);
  try {
    const reply = await fetch(url, { ...init, signal: attempt.signal });
    if (!reply.ok) throw new Problem(await reply.json());
    return await reply.text();
  } catch (error) {
    throw error instanceof Problem ? error : new Problem({});
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUp);
  }
}

/** The routes of one handler. A challenge that is gone gives null. */
export class Api {
  /**
   * @param {string} endpoint
   * @param {string} language
   */
  constructor(endpoint, language) {
    this.base = new URL(endpoint.replace(/\/?$/, '/'), document.baseURI);
    this.language = language;
  }

  /** @param {string} path */
  url(path) {
    return new URL(path, this.base);
  }

  /** @type {(scope: string, kind: string, signal: AbortSignal) => Promise<Challenge>} */
  issue = (scope, kind, signal) => this.#post('challenges', { scope, kind }, signal);

  /** @type {(id: string, kind: string, signal: AbortSignal) => Promise<Challenge | null>} */
  renew = (id, kind, signal) => this.#post(`challenges/${id}/renew`, { kind }, signal).catch(nullIfGone);

  /** @type {(id: string, response: string, signal: AbortSignal) => Promise<Pass | Failure | null>} */
  answer = (id, response, signal) => this.#post(`challenges/${id}/answer`, { response }, signal).catch(nullIfGone);

  /**
   * @param {string} path
   * @param {Record<string, string>} fields
   * @param {AbortSignal} signal
   */
  async #post(path, fields, signal) {
    const body = JSON.stringify({ ...fields, language: this.language });
    return JSON.parse(await request(this.url(path), signal, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body }));
  }
}

/** @param {unknown} error */
function nullIfGone(error) {
  if (error instanceof Problem && ['not_found', 'expired', 'too_many_attempts'].includes(error.reason)) return null;
  throw error;
}

/** @import { Answer, Challenge, Outcome, RefusalCode, Verdict } from './replies.js' */
import { signAccount } from './account.js';

const maxTokenLength = 2048;

/** A call that failed. It says nothing of whether a visitor is a person. */
export class CaptchaError extends Error {
  /**
   * @param {string} message
   * @param {{ reason?: string, status?: number, retryAfter?: number, cause?: unknown }} [details]
   */
  constructor(message, { reason = 'unavailable', status = 503, retryAfter, cause } = {}) {
    super(message, { cause });
    this.name = 'CaptchaError';
    /** The service's word for it, such as "not_found" or "invalid-input-secret". */
    this.reason = reason;
    /** An HTTP status for it, which Express's own error handler sends. */
    this.status = status;
    /** The seconds to wait after "rate_limited". */
    this.retryAfter = retryAfter;
  }
}

/** A client of `captcha serve`. */
export class CaptchaClient {
  #root;
  #site;
  #secret;
  #timeout;

  /**
   * @param {object} options
   * @param {string | URL} options.url Where the service is.
   * @param {string | undefined} options.secret The site's secret. It is required.
   * @param {string} [options.site] The site's key. Default: the service's first site.
   * @param {number} [options.timeout] Milliseconds for each call. Default 5,000.
   */
  constructor({ url, secret, site, timeout = 5000 }) {
    if (typeof secret !== 'string' || secret === '') throw new TypeError('captcha: secret is required');
    if (!/^https?:\/\//i.test(String(url))) throw new TypeError('captcha: url must start with http:// or https://');
    if (!Number.isInteger(timeout) || timeout <= 0) throw new TypeError('captcha: timeout must be a whole number above 0');
    this.#root = new URL(url);
    if (!this.#root.pathname.endsWith('/')) this.#root.pathname += '/';
    this.#site = site ? `sites/${encodeURIComponent(site)}/` : '';
    this.#secret = secret;
    this.#timeout = timeout;
  }

  /**
   * Spends a token. Only `success: true` is a pass. A wrong secret, or a
   * service that is down, throws: neither is the visitor's fault.
   * @param {string} scope The widget's scope, which the token must have been earned for.
   * @param {unknown} token The form's field, as it came.
   * @param {{ hostname?: string }} [expected] The host that the page must have been on.
   * @returns {Promise<Verdict>}
   */
  async verify(scope, token, { hostname } = {}) {
    token ??= '';
    if (typeof token !== 'string' || token.length > maxTokenLength) return refusal('invalid-input-response');
    const verdict = await this.#post('siteverify', { secret: this.#secret, response: token });
    if (verdict?.success !== true) {
      const code = verdict?.['error-codes']?.[0];
      if (['missing-input-response', 'invalid-input-response', 'timeout-or-duplicate'].includes(code)) return verdict;
      throw new CaptchaError(`captcha: siteverify failed: ${code}`, { reason: code, status: 500 });
    }
    if (verdict.action !== scope) return refusal('action-mismatch');
    if (hostname !== undefined && verdict.hostname !== hostname.toLowerCase()) return refusal('hostname-mismatch');
    return verdict;
  }

  /**
   * Says how a pass turned out: once, and by default within a week. It throws with the
   * reason "already_reported", "invalid_reference" (damaged, another site's or too old),
   * "invalid_outcome", "invalid_secret", or "unavailable", after which it can be called again.
   * @param {string} reference That of the verdict.
   * @param {Outcome} outcome
   * @returns {Promise<void>}
   */
  async report(reference, outcome) {
    const reply = await this.#post('report', { secret: this.#secret, reference, outcome });
    if (reply?.success !== true) throw new CaptchaError(`captcha: no usable reply from ${this.#root.origin}`);
  }

  /**
   * Returns the widget's `account` attribute for a signed-in visitor, who is then
   * priced by that name. It calls nothing.
   * @param {string} name Up to 256 bytes. The visitor can read it.
   * @param {{ lifetime?: number }} [options] Milliseconds, a day at most. Default an hour.
   * @returns {string}
   */
  signAccount(name, { lifetime = 3_600_000 } = {}) {
    return signAccount(this.#secret, name, lifetime);
  }

  /**
   * Starts a series of challenges, for a client that has no widget. A sealed one is
   * kept nowhere, and has ids of up to 1,024 characters.
   * @param {{ scope?: string, kind?: string, language?: string, sealed?: boolean }} [request]
   * @returns {Promise<Challenge>}
   */
  issue(request = {}) {
    return this.#post(`${this.#site}challenges`, request);
  }

  /**
   * Fetches a challenge's media, whose type is the prompt's media_type.
   * @param {string} id
   * @returns {Promise<Uint8Array>}
   */
  async media(id) {
    return new Uint8Array(await this.#call(this.#pathOf(id, 'media'), {}, (reply) => reply.arrayBuffer()));
  }

  /**
   * Trades a right response for a token, and a wrong one for the next challenge.
   * @param {string} id
   * @param {string} response
   * @param {{ language?: string }} [next]
   * @returns {Promise<Answer>}
   */
  async answer(id, response, next = {}) {
    return this.#post(this.#pathOf(id, 'answer'), { ...next, response });
  }

  /**
   * Trades a challenge for the next of its series.
   * @param {string} id
   * @param {{ kind?: string, language?: string }} [next]
   * @returns {Promise<Challenge>}
   */
  async renew(id, next = {}) {
    return this.#post(this.#pathOf(id, 'renew'), next);
  }

  /**
   * An id comes from a visitor, and must not steer the request to another route.
   * @param {string} id
   * @param {string} action
   */
  #pathOf(id, action) {
    if (!/^[\w-]{1,1024}$/.test(id)) throw new CaptchaError('captcha: malformed id', { reason: 'not_found', status: 404 });
    return `${this.#site}challenges/${id}/${action}`;
  }

  /**
   * @param {string} path
   * @param {object} body
   * @returns {Promise<any>}
   */
  #post(path, body) {
    const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
    return this.#call(path, request, (reply) => reply.json());
  }

  /**
   * @template T
   * @param {string} path
   * @param {RequestInit} request
   * @param {(reply: Response) => Promise<T>} read
   */
  async #call(path, request, read) {
    let reply;
    try {
      // A redirect would carry the secret elsewhere.
      reply = await fetch(new URL(path, this.#root), { ...request, redirect: 'error', signal: AbortSignal.timeout(this.#timeout) });
      if (reply.ok) return await read(reply);
    } catch (cause) {
      throw new CaptchaError(`captcha: no usable reply from ${this.#root.origin}`, { cause });
    }
    /** @type {any} */
    const problem = await reply.json().catch(() => null);
    throw new CaptchaError(`captcha: ${problem?.detail ?? `the service answered ${reply.status}`}`, {
      reason: problem?.reason,
      status: reply.status,
      retryAfter: problem?.retry_after,
    });
  }
}

/**
 * @param {RefusalCode} code
 * @returns {Verdict}
 */
function refusal(code) {
  return { success: false, 'error-codes': [code] };
}

import { isWidgetRequest } from './api.js';

/** When to look after a token has left, for ways of sending that a page cannot observe, such as a WebSocket. */
const laterLooksMs = [1000, 5500, 10_500];
/** On a page that never stops talking, looks that find nothing grow rarer between these gaps. */
const leastGapMs = 250, mostGapMs = 15_000;

/**
 * Calls back whenever a fetch or XMLHttpRequest of the page has ended. It patches nothing.
 * @param {(request: PerformanceEntry) => void} onEnd
 * @param {AbortSignal} signal
 */
export function observeRequests(onEnd, signal) {
  const observer = new PerformanceObserver((list) => {
    for (const entry of /** @type {PerformanceResourceTiming[]} */ (list.getEntries())) {
      if (['fetch', 'xmlhttprequest'].includes(entry.initiatorType) && !isWidgetRequest(entry.name)) onEnd(entry);
    }
  });
  observer.observe({ type: 'resource' });
  signal.addEventListener('abort', () => observer.disconnect());
}

/**
 * Finds out when a token has been spent. A page can send one in any number of ways,
 * or read one and send nothing, so the watch asks the server whenever it may have been.
 */
export class Watch {
  #ask;
  #onSpent;
  #signal;
  /** Chances that the token has had to be spent, and how many of them the server has spoken for. */
  #chances = 0;
  #cleared = 0;
  /** Whether the token was handed out and may not have reached the server yet. */
  #isOut = false;
  /** When the token last may have left, and when the visitor last changed the form. */
  #leftAt = 0;
  #editedAt = 0;
  #gap = 0;
  #nextLook = 0;
  #timer = 0;

  /**
   * @param {object} options
   * @param {number} options.uses
   * @param {() => Promise<number>} options.ask returns the uses that are left
   * @param {(isEditedSince: boolean) => void} options.onSpent learns if the form has changed since the token left
   * @param {() => boolean} options.mustWait keeps a new puzzle off a page that still awaits its reply
   * @param {AbortSignal} options.signal
   */
  constructor({ uses, ask, onSpent, mustWait, signal }) {
    this.uses = uses;
    this.#ask = ask;
    this.#onSpent = onSpent;
    this.#signal = signal;
    this.look = () => {
      if (signal.aborted || mustWait() || this.#timer) return;
      this.#timer = setTimeout(() => {
        this.#timer = 0;
        this.#gap = Math.min(2 * this.#gap || leastGapMs, mostGapMs);
        this.#nextLook = performance.now() + this.#gap;
        this.#check().catch(() => {}); // the doubt stays, for settle to resolve
      }, this.#nextLook - performance.now());
    };
  }

  get isInDoubt() {
    return this.#isOut || this.#chances > this.#cleared;
  }

  /** The token went to the page's code, or left with the form. */
  handedOut() {
    this.#isOut = true;
    this.#leftAt = performance.now();
    this.quicken();
    for (const ms of laterLooksMs) setTimeout(() => this.#isOut && this.look(), ms);
  }

  /**
   * A request has ended that may have carried the token.
   * @param {PerformanceEntry} request
   */
  suspect({ startTime }) {
    if (!this.#isOut) this.#leftAt = startTime;
    this.#chances++;
    this.look();
  }

  edited() {
    this.#editedAt = performance.now();
  }

  /** The visitor did something, so the next request is worth a look at once. */
  quicken() {
    const wasDue = this.#timer;
    clearTimeout(this.#timer);
    this.#timer = this.#gap = this.#nextLook = 0;
    if (wasDue) this.look();
  }

  /** Resolves once the token is known to be good, or has been given up. */
  async settle() {
    if (!this.isInDoubt) return;
    // With no word from the server, a token that has left counts as spent.
    await this.#check().catch(() => this.#isOut && this.#learn(this.uses - 1));
  }

  async #check() {
    if (this.#signal.aborted) return;
    const chances = this.#chances, uses = await this.#ask();
    this.#cleared = Math.max(this.#cleared, chances);
    this.#learn(uses);
  }

  /** @param {number} uses */
  #learn(uses) {
    if (this.#signal.aborted || uses >= this.uses) return;
    this.uses = uses;
    this.#isOut = false;
    // Browsers blur both times by up to a millisecond.
    if (uses === 0) this.#onSpent(this.#editedAt > this.#leftAt + 1);
  }
}

import { button, element } from './dom.js';

/** The first moments go to starting workers, and say little about the pace. */
const settlingMs = 2000;
/** A shorter wait is over before its length is read. */
const tellFromSeconds = 3;
/** From here a puzzle is likely the quicker way. */
const longWaitSeconds = 20;

/** Shows how far a proof of work has come, and on a slow device the time left. */
export class Meter {
  /** Whether the time left is on show. */
  isSlow = false;
  /** Whether a way round the wait is. */
  offersWayOut = false;

  #words;
  #began = performance.now();
  #bar = element('progress', { max: '1', value: '0', 'aria-labelledby': 'working' });
  #left = element('span', { class: 'left', dir: 'auto' });
  #wayOut;

  /**
   * @param {import('./words.js').Words} words
   * @param {boolean} isAside whether a puzzle has the stage
   * @param {(() => void) | undefined} onWayOut
   */
  constructor(words, isAside, onWayOut) {
    this.#words = words;
    this.#wayOut = onWayOut && button({ class: 'kind instead' }, onWayOut, words.say('instead'));
    const label = element('span', { id: 'working', class: isAside ? 'unseen' : '', dir: 'auto' }, words.say('working'));
    this.node = element('div', { class: isAside ? 'work aside' : 'work' }, label, this.#bar, this.#left);
  }

  /** @param {number} fraction from 0 to 1 */
  show(fraction) {
    this.#bar.value = fraction;
    this.node.classList.toggle('done', fraction === 1);
    const elapsed = performance.now() - this.#began;
    if (elapsed < settlingMs || fraction <= 0) return;
    const seconds = Math.max(1, Math.round(elapsed * (1 - fraction) / fraction / 1000));
    this.isSlow ||= seconds >= tellFromSeconds;
    if (this.isSlow) this.#left.textContent = this.#words.say('time_left', seconds);
    if (this.#wayOut && !this.offersWayOut && seconds >= longWaitSeconds) {
      this.offersWayOut = true;
      this.node.append(this.#wayOut);
    }
  }
}

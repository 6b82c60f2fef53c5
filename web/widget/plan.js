// Splits work into tasks, and adds up what comes of them.

/** @typedef {import('./solver.js').Task} Task */

/**
 * @typedef {object} Hunt the search for one target
 * @property {number} assigned the numbers below this have been given out
 * @property {number} tried how many have been hashed
 * @property {number} number the one that gives the target, or -1
 */

/** The server's limit, which keeps a number within 31 bits. */
const largestBound = 2e9;

/** @type {(text: unknown, digits: number) => boolean} */
const isHex = (text, digits) => typeof text === 'string' && text.length === digits && /^[\da-f]+$/i.test(text);

export class Plan {
  #work;
  #algorithm;
  /** @type {Hunt[]} */
  #hunts;
  #lastId = 0;
  /** @type {Map<number, Task>} what is left of each task under way */
  #open = new Map();
  /** @type {Task[]} what is left of tasks that were given back */
  #returned = [];

  /**
   * @param {import('./solver.js').Work} work
   * @param {import('./solver.js').Algorithm} algorithm
   */
  constructor(work, algorithm) {
    const { salt, targets, bound } = work;
    const hasTargets = Array.isArray(targets) && targets.length > 0 && targets.every((target) => isHex(target, algorithm.digits));
    if (!hasTargets || !isHex(salt, 32) || !Number.isInteger(bound) || bound < 1 || bound > largestBound) {
      throw new Error('the proof of work is malformed');
    }
    this.#work = work;
    this.#algorithm = algorithm;
    this.#hunts = targets.map(() => ({ assigned: 0, tried: 0, number: -1 }));
  }

  /** The most workers that the work keeps busy for long enough to repay starting them. */
  get usefulWorkers() {
    const { targets: { length }, bound } = this.#work, { perWorker, span } = this.#algorithm;
    return Math.max(1, Math.min(Math.floor(length * bound / 2 / perWorker), length * Math.ceil(bound / span)));
  }

  /**
   * The hashes done, as a share of those and the ones still expected: half of
   * what is untried for each missing number. It cannot fall, and it keeps pace with time.
   */
  get progress() {
    let done = 0, expected = 0;
    for (const { tried, number } of this.#hunts) {
      done += tried;
      if (number < 0) expected += (this.#work.bound - tried + 1) / 2;
    }
    return done / (done + expected);
  }

  /** It is empty until every number is found. */
  get proof() {
    return this.#hunts.every(({ number }) => number >= 0) ? this.#hunts.map(({ number }) => number).join(',') : '';
  }

  /**
   * Gives out a task, if any is left. It is for the target that the fewest tasks
   * are searching, since a find makes the rest of them vain.
   */
  take() {
    const task = this.#returned.pop() ?? this.#newTask();
    if (!task) return null;
    this.#open.set(task.id, { ...task });
    return task;
  }

  /** @returns {Task | null} */
  #newTask() {
    const { salt, targets, bound } = this.#work, { name, span } = this.#algorithm;
    const crowds = this.#hunts.map(({ assigned, number }) => number < 0 && assigned < bound ? 0 : Infinity);
    for (const { index } of this.#open.values()) crowds[index]++;
    const least = Math.min(...crowds), index = crowds.indexOf(least);
    if (least === Infinity) return null;
    const hunt = this.#hunts[index], from = hunt.assigned;
    hunt.assigned = Math.min(bound, from + span);
    return { id: ++this.#lastId, algorithm: name, salt, index, target: targets[index], from, to: hunt.assigned };
  }

  /** @param {Task | null} task */
  isOpen(task) {
    return task !== null && this.#open.has(task.id);
  }

  /** @param {Task | null} task one that its solver will not finish */
  giveBack(task) {
    const rest = task && this.#open.get(task.id);
    if (!rest) return;
    this.#open.delete(rest.id);
    this.#returned.push(rest);
  }

  /**
   * Takes in a report, and throws if it shows that the work has no solution.
   * @param {{id: number, next: number, found: boolean}} report
   */
  record({ id, next, found }) {
    const rest = this.#open.get(id);
    if (!rest) return; // another task found its number first
    const hunt = this.#hunts[rest.index];
    hunt.tried += next - rest.from;
    rest.from = next;
    if (next === rest.to) this.#open.delete(id);
    if (found) {
      hunt.number = next - 1;
      for (const task of this.#open.values()) if (task.index === rest.index) this.#open.delete(task.id);
      this.#returned = this.#returned.filter(({ index }) => index !== rest.index);
    } else if (hunt.tried === this.#work.bound) {
      throw new Error('the proof of work has no solution');
    }
  }
}

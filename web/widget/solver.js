// Searches ranges of numbers, on whichever thread it is loaded.

import { compileHashwx } from './hashwx.js';
import { sha256, sha256Block } from './sha256.js';

/** @typedef {{algorithm?: string, salt: string, targets: string[], bound: number}} Work */

/**
 * A range of numbers to try for one target.
 * @typedef {object} Task
 * @property {number} id
 * @property {string} algorithm
 * @property {string} salt
 * @property {number} index
 * @property {string} target
 * @property {number} from
 * @property {number} to the first number that is not in the range
 */

/**
 * News of a task: all numbers before `next` have been tried, and `found` says that
 * the last of them gave the target. Or else why this thread cannot do the task.
 * @typedef {{id: number, next: number, found: boolean} | {unable: string}} Report
 */

/** @typedef {(from: number, to: number) => number} Search returns the number that gives the target, or -1 */

/**
 * @typedef {object} Algorithm
 * @property {string} name
 * @property {number} digits in a target
 * @property {number} batch hashes between two looks at the clock: under a millisecond on a desktop
 * @property {number} span a task stays between two multiples of this
 * @property {number} perWorker the hashes that repay starting a worker: about a tenth of a second
 * @property {(task: Task) => Promise<Search>} prepare
 */

/** The numbers in a row that share a HashWX function, which the wire format fixes. */
const numbersPerFunction = 1 << 16;

/** @type {Algorithm[]} */
const workAlgorithms = [
  { name: 'sha256', digits: 64, batch: 1 << 11, span: 1 << 18, perWorker: 400_000, prepare: prepareSha256 },
  { name: 'hashwx', digits: 16, batch: 1 << 7, span: numbersPerFunction, perWorker: 25_000, prepare: prepareHashwx },
];

/** @param {{algorithm?: string}} work */
export function algorithmOf({ algorithm }) {
  return workAlgorithms.find(({ name }) => name === (algorithm || 'sha256'));
}

/** @param {number} n */
function hexWord(n) {
  return n.toString(16).padStart(8, '0');
}

/**
 * @param {Task} task
 * @returns {Promise<Search>}
 */
async function prepareSha256({ salt, index, target }) {
  const block = sha256Block(`10${salt}${hexWord(index)}${hexWord(0)}`), sum = new Int32Array(8);
  const [first, second] = sha256Block(target); // 64 bits rule out a false match within any bound
  return (from, to) => {
    for (let n = from; n < to; n++) {
      block[5] = (block[5] & 0xff000000) | (n >>> 8); // n is bytes 21 to 24
      block[6] = (n << 24) | 0x800000;
      sha256(block, sum);
      if (sum[0] === first && sum[1] === second) return n;
    }
    return -1;
  };
}

/**
 * @param {Task} task
 * @returns {Promise<Search>}
 */
async function prepareHashwx({ salt, index, target, from: start }) {
  const sum = new Int32Array(8), seed = new DataView(new ArrayBuffer(32));
  sha256(sha256Block(salt + hexWord(index) + hexWord(Math.floor(start / numbersPerFunction))), sum);
  sum.forEach((word, i) => seed.setInt32(4 * i, word));
  const hash = await compileHashwx(seed), wanted = BigInt.asIntN(64, BigInt(`0x${target}`));
  return (from, to) => {
    for (let n = from; n < to; n++) {
      if (hash(BigInt(n)) === wanted) return n;
    }
    return -1;
  };
}

/** Lets the thread's other tasks run. A timer would idle for 4 ms, and for a second in a hidden tab. */
function giveWay() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}

/** Does one task at a time, in slices with a report after each. */
export class Solver {
  /** @type {Task | null} */
  #task = null;
  #sliceMs;
  #report;

  /**
   * @param {number} sliceMs
   * @param {(report: Report) => void} report
   */
  constructor(sliceMs, report) {
    this.#sliceMs = sliceMs;
    this.#report = report;
  }

  /**
   * Drops the task in hand for another, or for none.
   * @param {Task | null} task
   */
  assign(task) {
    this.#task = task;
    if (task) this.#run(task).catch((error) => this.#report({ unable: String(error) }));
  }

  /** @param {Task} task */
  async #run(task) {
    const { batch, prepare } = /** @type {Algorithm} */ (algorithmOf(task));
    const search = await prepare(task);
    for (let next = task.from, found = false; !found && next < task.to;) {
      await giveWay();
      if (this.#task !== task) return;
      const sliceEnd = performance.now() + this.#sliceMs;
      do {
        const to = Math.min(task.to, next + batch), number = search(next, to);
        found = number >= 0;
        next = found ? number + 1 : to;
      } while (!found && next < task.to && performance.now() < sliceEnd);
      this.#report({ id: task.id, next, found });
    }
  }
}

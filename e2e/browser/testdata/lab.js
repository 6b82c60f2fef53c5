// Runs the solver's modules without the widget, and notes what they do: see lab_test.go.

import { compileHashwx } from '/hashwx.js';
import { Plan } from '/plan.js';
import { Solver, algorithmOf } from '/solver.js';
import { CannotWork, prove } from '/work.js';

const RealWorker = Worker, { assign } = Solver.prototype;

window.lab = {
  async prove(work, { cores, origin = location.origin, abortAfter, loseWorker }) {
    const seen = { progress: [], started: 0, running: 0, onPage: false, violations: window.violations };
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: cores, configurable: true });
    window.Worker = class extends RealWorker {
      constructor(url) {
        super(url);
        seen.running++;
        if (++seen.started === 1 && loseWorker) this.addEventListener('message', () => this.dispatchEvent(new Event('error')));
      }

      terminate() {
        seen.running--;
        super.terminate();
      }
    };
    Solver.prototype.assign = function (task) {
      seen.onPage = true;
      seen.busy = task !== null;
      assign.call(this, task);
    };

    const controller = new AbortController(), start = performance.now();
    const onProgress = (fraction) => {
      if (seen.progress.push(fraction) === abortAfter) controller.abort();
    };
    if (abortAfter < 0) controller.abort();
    try {
      seen.proof = await prove(new URL('/captcha/worker.js', origin), { work, onProgress, signal: controller.signal });
    } catch (error) {
      seen.error = `${error instanceof CannotWork ? 'CannotWork' : error.name}: ${error.message}`;
    }
    seen.milliseconds = performance.now() - start;
    return seen;
  },

  /** For each proof, a plan's progress after every 100 hashes on the way to it. Nothing is hashed. */
  progressOf: async (proofs, bound) => proofs.map((proof) => {
    const numbers = proof.split(',').map(Number), curve = [];
    const work = { algorithm: 'hashwx', salt: '0'.repeat(32), targets: numbers.map(() => '0'.repeat(16)), bound };
    const plan = new Plan(work, algorithmOf(work));
    for (let task; (task = plan.take());) {
      for (let next = task.from; plan.isOpen(task); curve.push(plan.progress)) {
        next = Math.min(next + 100, task.to, numbers[task.index] + 1);
        plan.record({ id: task.id, next, found: next > numbers[task.index] });
      }
    }
    return curve;
  }),

  /** Talks to the worker as the widget did before there were tasks. */
  proveAsOldWidget: (work) => new Promise((resolve) => {
    const worker = new RealWorker('/captcha/worker.js'), progress = [];
    worker.onmessage = ({ data }) => typeof data === 'string' ? resolve({ proof: data, progress }) : progress.push(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve({ error: event.message, progress });
    };
    worker.postMessage(work);
  }),

  /** Compiles every function before it calls any, since they share a memory. */
  async hashwx(...vectors) {
    const compiled = await Promise.all(vectors.map(([text]) => {
      const seed = new Uint8Array(32);
      new TextEncoder().encodeInto(text, seed);
      return compileHashwx(new DataView(seed.buffer));
    }));
    return compiled.map((hash, i) => BigInt.asUintN(64, hash(BigInt(vectors[i][1]))).toString(16));
  },

  /** The milliseconds that a new function takes to compile, and then for each of several batches of hashes. */
  async time(number, batches, batchSize) {
    const seed = new DataView(new ArrayBuffer(32)), marks = [performance.now()];
    seed.setUint32(0, number);
    const hash = await compileHashwx(seed);
    for (let n = 0; marks.push(performance.now()) < batches + 2;) {
      for (const end = n + batchSize; n < end; n++) hash(BigInt(n));
    }
    return marks.slice(1).map((mark, i) => mark - marks[i]);
  },
};

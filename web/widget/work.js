import { Plan } from './plan.js';
import { Solver, algorithmOf } from './solver.js';

/** @typedef {import('./solver.js').Task} Task */
/** @typedef {import('./solver.js').Report} Report */

/**
 * @typedef {object} Job
 * @property {import('./solver.js').Work} work
 * @property {(fraction: number) => void} onProgress gets 0 to 1, never less than before, in step with time on average
 * @property {AbortSignal} signal
 */

/** @typedef {{assign: (task: Task | null) => void, stop: () => void}} Thread */

/** This browser cannot run the work: it lacks the algorithm, or WebAssembly is missing or forbidden. */
export class CannotWork extends Error {}

/** Goes into the worker's URL, past any older worker.js in a cache. Raise it when tasks, reports or algorithms change. */
const workerVersion = '2';

/** As many as HashWX has targets by default. More would mostly search in vain, and heat the device. */
const maxWorkers = 8;

/** Short enough that the page keeps its frame rate. */
const pageSliceMs = 8;

/** The least time between two calls of onProgress, however many workers report. */
const progressEveryMs = 50;

/**
 * Computes a proof in workers or, where none can, in slices on this thread.
 * @param {URL} workerUrl
 * @param {Job} job
 * @returns {Promise<string>}
 */
export async function prove(workerUrl, job) {
  const algorithm = algorithmOf(job.work);
  if (!algorithm) throw new CannotWork(`unknown algorithm: ${job.work.algorithm}`);
  const plan = new Plan(job.work, algorithm);
  const workers = Math.min(navigator.hardwareConcurrency || 1, maxWorkers, plan.usefulWorkers);
  try {
    return await carryOut(plan, job, workers, (report) => workerThread(workerUrl, report));
  } catch (error) {
    if (!(error instanceof CannotWork)) throw error;
    return carryOut(plan, job, 1, pageThread);
  }
}

/**
 * Keeps threads busy until the plan has its proof, or until every one of them has failed.
 * @param {Plan} plan
 * @param {Job} job
 * @param {number} count
 * @param {(report: (report: Report) => void) => Thread} start
 * @returns {Promise<string>}
 */
async function carryOut(plan, { onProgress, signal }, count, start) {
  signal.throwIfAborted();
  /** @type {Map<Thread, Task | null>} */
  const threads = new Map();
  let nextProgress = 0, abort = () => {};

  function assignTasks() {
    for (const [thread, task] of threads) {
      if (plan.isOpen(task)) continue;
      const next = plan.take();
      threads.set(thread, next);
      if (task || next) thread.assign(next);
    }
  }

  /** @type {(thread: Thread, report: Report) => void} */
  function hear(thread, report) {
    if ('unable' in report) {
      plan.giveBack(threads.get(thread) ?? null);
      threads.delete(thread);
      thread.stop();
      if (threads.size === 0) throw new CannotWork(report.unable);
    } else {
      plan.record(report);
    }
    assignTasks();
    if (plan.proof || performance.now() >= nextProgress) {
      nextProgress = performance.now() + progressEveryMs;
      onProgress(plan.progress);
    }
  }

  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', abort = () => reject(signal.reason));
      while (threads.size < count) {
        const thread = start((report) => {
          try {
            if (threads.has(thread)) hear(thread, report);
            if (plan.proof) resolve(plan.proof);
          } catch (error) {
            reject(error);
          }
        });
        threads.set(thread, null);
      }
      assignTasks();
    });
  } finally {
    signal.removeEventListener('abort', abort);
    for (const thread of threads.keys()) thread.stop();
    threads.clear();
  }
}

/**
 * @param {URL} script
 * @param {(report: Report) => void} report
 * @returns {Thread}
 */
function workerThread(script, report) {
  const url = new URL(script);
  url.searchParams.set('v', workerVersion);
  // A worker must be of the page's origin, but may import a script of any.
  const loader = url.origin === location.origin ? '' :
    URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url.href)})`], { type: 'text/javascript' }));
  /** @type {Worker | undefined} */
  let worker;
  try {
    worker = new Worker(loader || url);
    worker.onmessage = ({ data }) => report(data);
    worker.onerror = (event) => {
      event.preventDefault();
      report({ unable: 'the worker failed' });
    };
  } catch (error) {
    queueMicrotask(() => report({ unable: String(error) }));
  }
  return {
    assign: (task) => worker?.postMessage({ task }),
    stop() {
      worker?.terminate();
      URL.revokeObjectURL(loader);
    },
  };
}

/**
 * @param {(report: Report) => void} report
 * @returns {Thread}
 */
function pageThread(report) {
  const solver = new Solver(pageSliceMs, report);
  return { assign: (task) => solver.assign(task), stop: () => solver.assign(null) };
}

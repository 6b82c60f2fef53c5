import { solve } from './solver.js';

/**
 * @typedef {object} Job
 * @property {import('./solver.js').Work} work
 * @property {(fraction: number) => void} onProgress
 * @property {AbortSignal} signal
 */

/** This browser cannot run the work, so trying again will not help. */
export class CannotWork extends Error {}

/** Short enough that the page keeps its frame rate. */
const sliceMs = 8;

/**
 * Computes a proof in a worker or, where the page may start none, in slices on this thread.
 * @param {URL} workerUrl
 * @param {Job} job
 */
export function prove(workerUrl, job) {
  return proveInWorker(workerUrl, job).catch(() => proveInSlices(job));
}

/**
 * @param {URL} url
 * @param {Job} job
 * @returns {Promise<string>}
 */
async function proveInWorker(url, { work, onProgress, signal }) {
  // A worker must be of the page's origin, but may import a script of any.
  const loader = url.origin === location.origin ? '' :
    URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url.href)})`], { type: 'text/javascript' }));
  /** @type {Worker | undefined} */
  let worker;
  try {
    return await new Promise((resolve, reject) => {
      worker = new Worker(loader || url);
      worker.onmessage = ({ data }) => typeof data === 'string' ? resolve(data) : onProgress(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error('the worker failed'));
      };
      signal.addEventListener('abort', () => reject(signal.reason));
      worker.postMessage(work);
    });
  } finally {
    worker?.terminate();
    URL.revokeObjectURL(loader);
  }
}

/** @param {Job} job */
async function proveInSlices({ work, onProgress, signal }) {
  const steps = solve(work);
  for (let sliceStart = performance.now(); ;) {
    signal.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart >= sliceMs) {
      onProgress(step.value);
      await new Promise((resume) => setTimeout(resume));
      sliceStart = performance.now();
    }
  }
}

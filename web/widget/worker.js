import { Plan } from './plan.js';
import { Solver, algorithmOf } from './solver.js';

/** The longest that a worker goes on with a task that has been taken from it. */
const workerSliceMs = 20;

const workerSolver = new Solver(workerSliceMs, (report) => self.postMessage(report));

// Takes {task} and posts reports. A widget.js from before tasks, which a cache may still hold, sends a whole Work.
self.onmessage = ({ data }) => 'task' in data ? workerSolver.assign(data.task) : solveWhole(data);

/**
 * Posts numbers for its progress and then a string, the proof, or else fails as a worker.
 * @param {import('./solver.js').Work} work
 */
function solveWhole(work) {
  const algorithm = algorithmOf(work);
  if (!algorithm) throw new Error(`unknown algorithm: ${work.algorithm}`);
  const plan = new Plan(work, algorithm);
  let task = plan.take();
  // In a microtask of its own, what this throws reaches the page's onerror.
  const solver = new Solver(workerSliceMs, (report) => queueMicrotask(() => {
    if ('unable' in report) throw new Error(report.unable);
    plan.record(report);
    self.postMessage(plan.proof || plan.progress);
    if (!plan.isOpen(task)) solver.assign(task = plan.take());
  }));
  solver.assign(task);
}

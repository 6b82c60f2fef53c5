export { CaptchaClient, CaptchaError } from './client.js';
export { protect } from './middleware.js';

/** @typedef {import('./replies.js').Answer} Answer */
/** @typedef {import('./replies.js').Challenge} Challenge */
/** @typedef {import('./replies.js').Outcome} Outcome */
/** @typedef {import('./replies.js').Pass} Pass */
/** @typedef {import('./replies.js').Prompt} Prompt */
/** @typedef {import('./replies.js').Verdict} Verdict */

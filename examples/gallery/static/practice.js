import { dress } from './preferences.js';

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const setup = /** @type {HTMLFormElement} */ (byId('setup'));
const [trial, stage, feedback, next, finish] = ['trial', 'stage', 'feedback', 'next', 'finish'].map(byId);

/** @type {string[]} The kinds of the session's challenges, in order. */
let plan = [];
let done = 0, right = 0;

/** @param {string[]} kinds */
function shuffled(kinds) {
  return kinds.map((kind) => ({ kind, place: Math.random() })).sort((a, b) => a.place - b.place).map(({ kind }) => kind);
}

function showTrial() {
  const widget = document.createElement('captcha-widget');
  widget.setAttribute('endpoint', '/trial/');
  widget.setAttribute('scope', `only:${plan[done]}`);
  dress(widget);
  byId('position').textContent = `Challenge ${done + 1} of ${plan.length}`;
  Object.assign(byId('progress'), { max: plan.length, value: done });
  feedback.textContent = '';
  trial.hidden = false;
  next.hidden = true;
  stage.replaceChildren(widget);
  widget.focus();
}

/**
 * The clock of the next challenge starts only when the person asks for it.
 * @param {string} outcome
 */
function endTrial(outcome) {
  stage.replaceChildren();
  trial.hidden = true;
  const isLast = ++done === plan.length;
  feedback.textContent = `${outcome} ${isLast ? 'In all' : 'So far'} you have ${right} of ${done}.`;
  const onward = isLast ? finish : next;
  onward.hidden = false;
  onward.focus();
}

setup.addEventListener('submit', (event) => {
  event.preventDefault();
  const choices = new FormData(setup);
  const kinds = choices.getAll('kind').map(String);
  plan = Array.from({ length: Number(choices.get('rounds')) }, () => shuffled(kinds)).flat();
  if (!plan.length) {
    feedback.textContent = 'Choose at least one kind.';
    return;
  }
  setup.hidden = true;
  showTrial();
});
stage.addEventListener('captcha-pass', () => {
  right++;
  endTrial('Right.');
});
stage.addEventListener('captcha-fail', (event) => {
  if (/** @type {CustomEvent} */ (event).detail.reason === 'too_many_attempts') endTrial('Not right.');
});
byId('skip').addEventListener('click', () => endTrial('Skipped.'));
next.addEventListener('click', showTrial);

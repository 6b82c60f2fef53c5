// Runs in every page before its own scripts, and gives the tests a view inside.

/** @type {string[]} */
const violations = [];
document.addEventListener('securitypolicyviolation', (event) => violations.push(`${event.violatedDirective} ${event.blockedURI}`));

/** @type {string[]} */
const events = [];
for (const type of ['challenge', 'pass', 'fail', 'expire', 'error', 'reset']) {
  document.addEventListener(`captcha-${type}`, (event) => {
    const { reason } = /** @type {CustomEvent} */ (event).detail;
    events.push(reason ? `${type}:${reason}` : type);
  });
}

/**
 * Like querySelector, where " >> " steps into a shadow root.
 * @param {string} path
 */
function query(path) {
  const [outer, inner] = path.split(' >> ');
  const host = document.querySelector(outer);
  return inner ? host?.shadowRoot?.querySelector(inner) : host;
}

/** @param {string} path */
function hasFocus(path) {
  const { activeElement } = document;
  return query(path) === (activeElement?.shadowRoot?.activeElement ?? activeElement);
}

/**
 * Scrolls to an element and returns its middle, once nothing covers it.
 * @param {string} path
 */
function middleOf(path) {
  const node = query(path);
  if (!node) return null;
  node.scrollIntoView({ block: 'nearest' });
  const { x, y, width, height } = node.getBoundingClientRect();
  const middle = { x: x + width / 2, y: y + height / 2 };
  const root = /** @type {Document | ShadowRoot} */ (node.getRootNode());
  return node.contains(root.elementFromPoint(middle.x, middle.y)) ? middle : null;
}

/**
 * The middle of an element that has stayed put for a frame of a loaded page. No hand is quicker than that.
 * @param {string} path
 */
async function steadyMiddleOf(path) {
  const before = document.readyState === 'complete' && middleOf(path);
  if (!before) return null;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const after = middleOf(path);
  return after?.x === before.x && after.y === before.y ? after : null;
}

/** @type {string[]} */
const presses = [];
window.addEventListener('pointerdown', (event) => {
  const [target] = event.composedPath();
  if (target instanceof Element) presses.push([target.localName, ...target.classList].join('.'));
}, true);

/** What a test that has waited in vain tells of the page. A widget waits for frames and for a page that is not hidden. */
async function report() {
  const isDrawn = await new Promise((done) => {
    requestAnimationFrame(() => done(true));
    setTimeout(done, 2000, false);
  });
  const states = [...document.querySelectorAll('captcha-widget')].map((widget) => widget.getAttribute('data-state'));
  return JSON.stringify({ isDrawn, isHidden: document.hidden, events, states, presses: presses.slice(-8), text: document.body?.innerText.slice(0, 200) });
}

Object.assign(window, { violations, events, query, hasFocus, middleOf, steadyMiddleOf, report });

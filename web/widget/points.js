import { button, element, icon } from './dom.js';
import { Board, middleOfBox, nearestIn, pointingRows, steered } from './pointing.js';

/** A tap this near to a pin, in the prompt's pixels, takes it out again. */
const pinReach = 12;

/**
 * Collects places in the picture, in order, and shows a numbered pin on each.
 * @param {import('./api.js').Prompt} prompt
 * @param {import('./api.js').Points} points
 * @param {import('./media.js').Media} media
 * @param {import('./entry.js').Parts} parts
 * @returns {import('./entry.js').Entry}
 */
export function pointsEntry(prompt, { count, area }, media, parts) {
  const { words, verify } = parts, board = new Board(prompt, media);
  /** @type {{place: import('./pointing.js').Place, pin: HTMLElement}[]} */
  const chosen = [];
  const tally = element('span', { class: 'unseen', 'aria-live': 'polite' });
  const undo = button({ class: 'nudge undo', 'aria-label': words.say('undo'), title: words.say('undo') }, () => keep(chosen.length - 1), icon('undo'));
  let aim = nearestIn(area, middleOfBox(area));
  const sight = board.lay(element('span', { class: 'sight' }), aim);

  /** @param {number} n how many places to keep */
  function keep(n) {
    for (const { pin } of chosen.splice(Math.max(n, 0))) pin.remove();
    tally.textContent = words.say('selected', chosen.length, count);
    undo.setAttribute('aria-disabled', `${!chosen.length}`);
  }

  /** @param {import('./pointing.js').Place} place */
  function aimAt(place) {
    board.lay(sight, aim = nearestIn(area, place));
  }

  /** One place too many corrects the last. */
  function choose() {
    keep(count - 1);
    const pin = board.lay(element('span', { class: 'pin', 'aria-hidden': 'true' }, `${chosen.length + 1}`), aim);
    board.node.append(pin);
    keep(chosen.push({ place: aim, pin }));
  }

  const surface = steered({ class: 'surface', 'aria-labelledby': 'instruction', 'aria-describedby': 'hint' },
    (dx, dy) => aimAt({ x: aim.x + dx, y: aim.y + dy }),
    { ' ': choose, Enter: () => chosen.length < count ? choose() : verify.click(), Backspace: () => undo.click() });
  surface.addEventListener('click', (event) => {
    aimAt(board.placeOf(event));
    const pinned = chosen.findIndex(({ place }) => Math.hypot(place.x - aim.x, place.y - aim.y) <= pinReach);
    if (pinned < 0) choose();
    else if (event.detail < 2) keep(pinned); // the second half of a double click takes nothing back
  });
  board.node.classList.add('board');
  board.node.append(board.lay(surface, area), sight);
  keep(0);
  return {
    nodes: pointingRows('hint_points', element('div', { class: 'nudges' }, undo, tally), parts),
    value: () => chosen.length < count ? '' : chosen.map(({ place }) => `${place.x} ${place.y}`).join(' '),
    control: () => surface,
  };
}

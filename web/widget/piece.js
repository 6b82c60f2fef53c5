import { button, element, icon } from './dom.js';
import { Board, middleOfBox, nearestIn, pointingRows, steered } from './pointing.js';

/** A button's step, in the prompt's pixels. A tap does the long way. */
const nudgeStep = 3;

/**
 * Lifts a part of the picture, to be dragged, sent to a tapped place, or steered.
 * @param {import('./api.js').Prompt} prompt
 * @param {import('./api.js').Piece} geometry
 * @param {import('./media.js').Media} media
 * @param {import('./entry.js').Parts} parts
 * @returns {import('./entry.js').Entry}
 */
export function pieceEntry(prompt, { box, area }, media, parts) {
  const { words, verify } = parts, board = new Board(prompt, media), home = middleOfBox(box);
  let at = home;

  /** @param {import('./pointing.js').Place} place */
  function show(place) {
    at = place;
    board.lay(piece, { ...box, x: at.x - box.width / 2, y: at.y - box.height / 2 });
  }
  const shift = (/** @type {number} */ dx, /** @type {number} */ dy) => show(nearestIn(area, { x: at.x + dx, y: at.y + dy }));

  const piece = steered({ class: 'piece', 'aria-label': words.say('piece'), 'aria-describedby': 'instruction hint' }, shift, { Enter: () => verify.click() });
  piece.append(media.copy?.(box) ?? '');
  board.follow(piece, (from) => {
    const start = at, whole = { x: 0, y: 0, width: prompt.width ?? 1, height: prompt.height ?? 1 };
    return {
      move: (to) => show(nearestIn(whole, { x: start.x + to.x - from.x, y: start.y + to.y - from.y })),
      end() {
        // Dropped more than half its size outside the area, it goes back.
        const place = nearestIn(area, at), isOff = Math.abs(place.x - at.x) > box.width / 2 || Math.abs(place.y - at.y) > box.height / 2;
        if (at !== start) show(isOff ? home : place);
      },
    };
  });
  const surface = board.lay(element('div', { class: 'surface' }), area);
  surface.addEventListener('click', (event) => {
    show(nearestIn(area, board.placeOf(event)));
    piece.focus({ preventScroll: true });
  });

  // The picture shows through a frame that leaves out the piece's first place.
  const { style } = board.lay(element('div'), box);
  const [left, top, right, bottom] = [style.left, style.top, `calc(${style.left} + ${style.width})`, `calc(${style.top} + ${style.height})`];
  board.node.style.setProperty('--frame', `polygon(evenodd, 0 0, 100% 0, 100% 100%, 0 100%, 0 0,
    ${left} ${top}, ${right} ${top}, ${right} ${bottom}, ${left} ${bottom}, ${left} ${top})`);
  board.node.classList.add('board');
  board.node.append(board.lay(element('span', { class: 'socket' }), box), surface, piece);
  show(home);

  const nudges = /** @type {const} */ ([['left', 'previous', -1, 0], ['up', 'up', 0, -1], ['down', 'down', 0, 1], ['right', 'next', 1, 0]]).map(([way, arrow, dx, dy]) =>
    button({ class: `nudge ${way}`, 'aria-label': words.say(`move_${way}`) }, () => shift(dx * nudgeStep, dy * nudgeStep), icon(arrow)));
  return {
    nodes: pointingRows('hint_piece', element('div', { class: 'nudges', dir: 'ltr' }, ...nudges), parts),
    value() {
      const { x, y } = nearestIn(area, at);
      return at === home ? '' : `${x} ${y}`;
    },
    control: () => piece,
  };
}

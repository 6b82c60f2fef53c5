import { button, element, icon } from './dom.js';
import { Board, middleOfBox, pointingRows } from './pointing.js';

/** The steps of a slider and of a button, in degrees. */
const sliderStep = 5, turnStep = 10;

/**
 * Lets each disc be turned by dragging it, by tapping what belongs on top, by a slider or by buttons.
 * @param {import('./api.js').Prompt} prompt
 * @param {import('./api.js').Angles} angles
 * @param {import('./media.js').Media} media
 * @param {import('./entry.js').Parts} parts
 * @returns {import('./entry.js').Entry}
 */
export function anglesEntry(prompt, { discs }, media, parts) {
  const { words } = parts, board = new Board(prompt, media), turns = discs.map(() => 0);
  let isTouched = false;
  board.node.classList.add('board');

  const dials = discs.map((box, i) => {
    const face = media.copy?.(box) ?? element('canvas'), disc = board.lay(element('div', { class: 'disc' }, face), box);
    const slider = element('input', {
      type: 'range', min: '-180', max: '180', step: `${sliderStep}`, value: '0', 'aria-label': words.say('disc', i + 1), 'aria-describedby': 'instruction',
    });

    /** @param {number} degrees clockwise */
    function turnTo(degrees) {
      isTouched = true;
      turns[i] = (Math.round(degrees) % 360 + 360) % 360;
      face.style.rotate = `${turns[i]}deg`;
      // Half a turn is at both ends of the slider, and its thumb must not jump.
      if ((slider.valueAsNumber + 360) % 360 !== turns[i]) slider.valueAsNumber = turns[i] > 180 ? turns[i] - 360 : turns[i];
    }
    slider.addEventListener('input', () => turnTo(slider.valueAsNumber));

    const middle = middleOfBox(box);
    const bearing = (/** @type {import('./pointing.js').Place} */ { x, y }) => Math.atan2(x - middle.x, middle.y - y) * 180 / Math.PI;
    board.follow(disc, (from) => {
      const onTop = turns[i] - bearing(from), hasBearing = Math.hypot(from.x - middle.x, from.y - middle.y) > box.width / 10;
      return { move: (to) => turnTo(onTop + bearing(to)), end: (isTap) => isTap && hasBearing && turnTo(onTop) };
    });
    board.node.append(disc);

    /** @param {'turn_left' | 'turn_right'} way @param {number} step */
    const turner = (way, step) => button({ class: `nudge ${way}`, 'aria-label': words.say(way, i + 1) }, () => turnTo(turns[i] + step), icon('renew'));
    return { slider, node: element('div', { class: 'dial' }, slider, turner('turn_left', -turnStep), turner('turn_right', turnStep)) };
  });

  return {
    nodes: pointingRows('hint_angles', element('div', { class: 'dials', dir: 'ltr' }, ...dials.map(({ node }) => node)), parts),
    value: () => isTouched ? turns.join(' ') : '',
    control: () => dials[0].slider,
  };
}

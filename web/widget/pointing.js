import { element } from './dom.js';

// What the entries that are answered by pointing share. Places are in the prompt's
// pixels, however large the picture is shown, and run from the left on any page.

/**
 * @typedef {{x: number, y: number}} Place
 * @typedef {import('./api.js').Box} Box
 */

/** An arrow key's step, in pixels: it leaves any place less than 5 away. With Shift it is 1. */
const keyStep = 6;

/** @type {Record<string, [number, number] | undefined>} */
const arrowWays = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A picture that things are laid over. */
export class Board {
  #width;
  #height;

  /**
   * @param {import('./api.js').Prompt} prompt
   * @param {import('./media.js').Media} media
   */
  constructor({ width = 1, height = 1 }, media) {
    this.#width = width;
    this.#height = height;
    this.node = /** @type {HTMLElement} */ (media.node.querySelector('.picture') ?? media.node);
  }

  /**
   * @param {HTMLElement} node
   * @param {Place & Partial<Box>} box
   */
  lay(node, { x, y, width, height }) {
    const across = 100 / this.#width, down = 100 / this.#height;
    Object.assign(node.style, { left: `${x * across}%`, top: `${y * down}%` });
    if (width && height) Object.assign(node.style, { width: `${width * across}%`, height: `${height * down}%` });
    return node;
  }

  /**
   * @param {MouseEvent} event
   * @returns {Place}
   */
  placeOf({ clientX, clientY }) {
    const { left, top, width, height } = this.node.getBoundingClientRect();
    return { x: (clientX - left) * this.#width / width, y: (clientY - top) * this.#height / height };
  }

  /**
   * Follows one pointer from where it comes down on a node until it lifts.
   * @param {HTMLElement} node
   * @param {(from: Place) => {move: (to: Place) => void, end: (isTap: boolean) => void}} begin
   */
  follow(node, begin) {
    /** A finger that means to stay wanders this far, in CSS pixels. */
    const slop = 3;
    // Chromium takes a quick drag for a fling even where nothing may scroll, and spends the next tap on stopping it.
    node.addEventListener('touchmove', (event) => event.cancelable && event.preventDefault(), { passive: false });
    node.addEventListener('pointerdown', (down) => {
      if (!down.isPrimary || down.button) return;
      const { move, end } = begin(this.placeOf(down)), held = new AbortController(), { signal } = held;
      let isTap = true;
      node.setPointerCapture(down.pointerId);
      node.addEventListener('pointermove', (event) => {
        if (event.pointerId !== down.pointerId) return;
        isTap &&= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) <= slop;
        if (!isTap) move(this.placeOf(event));
      }, { signal });
      for (const type of /** @type {const} */ (['pointerup', 'pointercancel'])) {
        node.addEventListener(type, ({ pointerId }) => {
          if (pointerId !== down.pointerId) return;
          held.abort();
          end(isTap && type === 'pointerup');
        }, { signal });
      }
    });
  }
}

/** @param {Box} box */
export const middleOfBox = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/**
 * The whole pixel of an area that is nearest to a place.
 * @param {Box} area
 * @param {Place} place
 */
export function nearestIn(area, { x, y }) {
  const within = (/** @type {number} */ n, /** @type {number} */ from, /** @type {number} */ size) => Math.min(Math.max(Math.round(n), from), from + size - 1);
  return { x: within(x, area.x, area.width), y: within(y, area.y, area.height) };
}

/**
 * Makes something that takes the arrow keys for itself, also under a screen reader.
 * @param {Record<string, string>} attributes
 * @param {(dx: number, dy: number) => void} onArrow
 * @param {Record<string, (() => void) | undefined>} onKey
 */
export function steered(attributes, onArrow, onKey) {
  const node = element('div', { role: 'application', tabindex: '0', ...attributes });
  node.addEventListener('keydown', (event) => {
    const way = arrowWays[event.key], action = onKey[event.key], step = event.shiftKey ? 1 : keyStep;
    if (event.ctrlKey || event.metaKey || event.altKey || !way && !action) return;
    event.preventDefault();
    if (way) onArrow(way[0] * step, way[1] * step);
    else if (!event.repeat) action?.();
  });
  return node;
}

/**
 * The rows under the picture: how to answer, an entry's own tools, and the button.
 * @param {string} hint the key of its message
 * @param {HTMLElement} tools
 * @param {import('./entry.js').Parts} parts
 */
export function pointingRows(hint, tools, { words, verify, attempts }) {
  return [
    element('div', { class: 'tools' }, tools, element('p', { id: 'hint', class: 'hint', dir: 'auto' }, words.say(hint))),
    element('div', { class: 'caption' }, attempts, verify),
  ];
}

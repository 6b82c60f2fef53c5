import { element } from './dom.js';
import { Board } from './pointing.js';

/**
 * The controls that collect a person's response.
 * @typedef {object} Entry
 * @property {HTMLElement[]} nodes
 * @property {() => string} value is '' until the response is complete
 * @property {() => HTMLElement} control returns the first that still needs a value
 *
 * @typedef {object} Parts what the card lends an entry
 * @property {import('./words.js').Words} words
 * @property {HTMLElement} verify the button that sends the response
 * @property {HTMLElement} attempts
 */

/**
 * @param {import('./api.js').Prompt} prompt
 * @param {import('./media.js').Media} media
 * @param {Parts} parts
 * @returns {Entry}
 */
export function textEntry(prompt, media, { words, verify, attempts }) {
  const input = element('input', {
    id: 'answer', type: 'text', dir: 'auto', maxlength: '100', inputmode: prompt.input === 'digits' ? 'numeric' : 'text',
    autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false', enterkeyhint: 'done',
    'aria-describedby': 'instruction', part: 'input',
  });
  const follow = () => media.follow?.([...input.value.slice(0, input.selectionStart ?? 0).replace(/\s/g, '')].length);
  input.addEventListener('input', follow);
  input.addEventListener('keyup', ({ key }) => {
    if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key)) follow();
  });
  media.control?.setAttribute('aria-describedby', 'instruction');
  return {
    nodes: [element('div', { class: 'entry' },
      element('div', { class: 'caption' }, element('label', { for: 'answer' }, words.say('answer')), attempts), input, verify)],
    value: () => input.value.trim(),
    control: () => input,
  };
}

/**
 * Lays radio buttons over the picture's cells, and adds a menu for each label.
 * @param {import('./api.js').Prompt} prompt
 * @param {import('./api.js').Grid} grid
 * @param {import('./media.js').Media} media
 * @param {Parts} parts
 * @returns {Entry}
 */
export function gridEntry(prompt, grid, media, { words, verify, attempts }) {
  const sides = ['top', 'bottom', 'left', 'right'];
  const marks = sides.map(() => element('span', { class: 'mark', hidden: '' }));
  const menus = sides.map((side) => element('select', { id: side },
    element('option', { value: '' }, '–'), ...[...grid.choices].map((choice) => element('option', {}, choice))));

  const board = new Board(prompt, media);

  const cells = grid.cells.map(({ box, labels }, i) => {
    const cell = element('input', { type: 'radio', name: 'cell', class: 'cell', 'aria-label': words.say('cell', i + 1) });
    board.lay(cell, box);
    cell.addEventListener('change', () => marks.forEach((mark, side) => { board.lay(mark, labels[side]).hidden = false; }));
    // Left and right are the browser's own; up and down should follow the picture.
    cell.addEventListener('keydown', (event) => {
      const step = { ArrowUp: -grid.columns, ArrowDown: grid.columns }[event.key];
      if (!step) return;
      event.preventDefault();
      const neighbour = cells[(i + step + cells.length) % cells.length];
      neighbour.focus();
      neighbour.click();
    });
    return cell;
  });
  const group = element('div', { role: 'radiogroup', 'aria-labelledby': 'instruction' }, ...cells);
  board.node.append(group, ...marks);

  typeInOneGo(menus, cells, verify);

  const chosen = () => cells.findIndex((cell) => cell.checked) + 1;
  const blankMenu = () => menus.find((menu) => !menu.value);
  return {
    nodes: [
      element('div', { class: 'menus', dir: 'ltr', role: 'group', 'aria-label': words.say('sides') },
        ...menus.map((menu) => element('div', {}, element('label', { for: menu.id }, words.say(menu.id)), menu))),
      element('div', { class: 'caption' }, attempts, verify),
    ],
    value: () => chosen() && !blankMenu() ? `${chosen()} ${menus.map((menu) => menu.value).join('')}` : '',
    control: () => chosen() ? blankMenu() ?? verify : cells[0],
  };
}

/**
 * Typed characters fill the menus one after another, from a cell or from the menu
 * that has the focus. The focus stays, so a Tab between characters works as well.
 * @param {HTMLSelectElement[]} menus
 * @param {HTMLElement[]} cells
 * @param {HTMLElement} verify
 */
function typeInOneGo(menus, cells, verify) {
  let next = 0, hasTyped = false;
  const pointAt = (/** @type {number} */ index) => {
    next = index;
    menus.forEach((menu, i) => menu.classList.toggle('next', i === index));
  };
  for (const control of [...cells, ...menus]) {
    const first = Math.max(0, menus.findIndex((menu) => menu === control));
    control.addEventListener('focus', () => {
      hasTyped = false;
      pointAt(first);
    });
    control.addEventListener('blur', () => pointAt(-1));
    control.addEventListener('keydown', (event) => {
      if (event.target !== control || event.ctrlKey || event.metaKey) return; // an open list has its own keys
      const index = next < 0 || next === menus.length ? first : next;
      const option = [...menus[index].options].find(({ value }) => value && value.toLowerCase() === event.key.normalize('NFKC').toLowerCase());
      if (option) {
        option.selected = hasTyped = true;
        pointAt(index + 1);
      } else if (event.key === 'Backspace' && next > 0) {
        menus[next - 1].value = '';
        pointAt(next - 1);
      } else if (event.key === 'Enter' && hasTyped && control instanceof HTMLSelectElement) {
        verify.click();
      } else {
        return;
      }
      event.preventDefault();
    });
  }
}

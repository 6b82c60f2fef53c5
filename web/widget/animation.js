import { button, element, icon } from './dom.js';

/**
 * Gives a moving picture a button that stops it. Browsers play a GIF whatever
 * their visitor prefers, so for one who asks for less motion it starts stopped.
 * @param {import('./media.js').Media} media
 * @param {import('./media.js').Shape} shape
 * @returns {import('./media.js').Media}
 */
export function pausable(media, { prompt: { width = 0, height = 0 }, words, signal }) {
  const preference = matchMedia('(prefers-reduced-motion: reduce)');
  const still = media.copy?.({ x: 0, y: 0, width, height }) ?? element('canvas', { width: `${width}`, height: `${height}` });
  still.className = 'still';
  still.setAttribute('role', 'img');
  still.setAttribute('aria-label', words.say('picture'));
  media.node.querySelector('.picture > *')?.after(still);

  const toggle = button({ class: 'kind pause' }, () => hold(!node.classList.contains('held')));
  const aside = element('p', { class: 'hint', dir: 'auto', hidden: '' }, words.say('hint_motion'));
  const node = element('div', { class: 'moving' }, media.node, element('div', { class: 'tools' }, toggle, aside));

  /** @param {boolean} isHeld */
  function hold(isHeld) {
    node.classList.toggle('held', isHeld);
    // Both labels take room, so that a click moves nothing.
    toggle.replaceChildren(icon(isHeld ? 'play' : 'pause'), element('span', { class: 'either' },
      ...['start', 'pause'].map((key) => element('span', isHeld === (key === 'start') ? {} : { 'aria-hidden': 'true' }, words.say(key)))));
  }
  hold(preference.matches);
  preference.addEventListener('change', () => preference.matches && hold(true), { signal });
  return { ...media, node, aside, control: preference.matches ? toggle : undefined };
}

import { button, element, icon } from './dom.js';
import { entryMaker } from './inputs.js';
import { isComposing } from './keys.js';

/**
 * @typedef {object} Actions
 * @property {() => void} verify
 * @property {(kind: string) => void} renew
 * @property {() => void} restart
 */

/** More kinds than this fold away behind one button. */
const kindsInView = 1;

/** All that a widget shows. It decides nothing. */
export class Card {
  /** Whether it has something for a person to do or to read. If not, it is one slim line. */
  isOpen = true;
  /** Whether it holds the place of a first challenge. */
  isLoading = false;
  /** Whether the focus that is moving now is one that it had before, and so no sign of the visitor. */
  isRestoringFocus = false;

  #words;
  #actions;
  #attempts = element('span', { class: 'attempts' });
  #body = element('div', { class: 'body' });
  #status = element('div', { class: 'status', role: 'status', part: 'status' });
  #footer = element('div', { class: 'footer' });
  /** @type {import('./entry.js').Entry | null} */
  #entry = null;
  /** @type {import('./media.js').Media | null} */
  #media = null;

  /**
   * @param {import('./words.js').Words} words
   * @param {Actions} actions
   * @param {boolean} isSlim whether to start as a line, and not as the place for a puzzle
   */
  constructor(words, actions, isSlim) {
    this.#words = words;
    this.#actions = actions;
    const title = element('span', { id: 'title', class: 'title' }, icon('shield'), words.say('title'));
    // A tab stop from the start, so that a keyboard cannot pass a widget that has yet to load.
    this.node = element('div', { class: 'card', part: 'card', role: 'group', 'aria-labelledby': 'title', lang: words.tag, tabindex: '0' },
      element('div', { class: 'header' }, title), this.#body, this.#status, this.#footer);
    if (words.dir) this.node.dir = words.dir;
    if (isSlim) this.showLine('waiting');
    else this.showLoading();
    this.#body.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || isComposing(event) || !(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      actions.verify();
    });
  }

  get response() {
    return this.#entry?.value() ?? '';
  }

  /** Whether it shows a puzzle. */
  get asks() {
    return Boolean(this.#entry);
  }

  showLoading() {
    this.#entry = this.#media = null;
    this.#replace([element('div', { class: 'loading' }, this.#words.say('loading'))], []);
    this.node.tabIndex = 0;
    this.isOpen = this.isLoading = true;
  }

  /** @param {string} key of the message under the title */
  showLine(key) {
    this.#entry = this.#media = null;
    this.#replace([element('p', { class: 'line', dir: 'auto' }, this.#words.say(key))], []);
  }

  /**
   * @param {Pick<import('./api.js').Challenge, 'prompt' | 'kind' | 'attempts_left'>} challenge
   * @param {import('./media.js').Media | null} media
   * @param {import('./api.js').Offer[]} offers
   * @param {HTMLElement} [meter]
   */
  showChallenge({ prompt, kind, attempts_left: left }, media, offers, meter) {
    const words = this.#words;
    const verify = button({ class: 'primary verify', part: 'button' }, this.#actions.verify, words.say('verify'));
    const parts = { words, verify, attempts: this.#attempts };
    const entry = media && (entryMaker(prompt)?.(media, parts) ?? null);
    const body = [
      element('p', { id: 'instruction', class: entry ? '' : 'unseen', dir: 'auto', lang: prompt.language ?? words.tag }, prompt.instruction),
      ...media && entry ? [media.node, ...entry.nodes] : [],
      ...meter ? [meter] : [],
    ];
    const footer = this.#switcher(offers.filter(({ name }) => name !== kind));
    if (media?.aside) media.aside.hidden = !footer.length;
    if (entry && left > 1) {
      footer.unshift(button({ class: 'quiet renew' }, () => this.#actions.renew(kind), icon('renew'), words.say('another')));
    }
    this.#entry = entry;
    this.#media = media;
    this.#replace(body, footer, media?.control ?? entry?.control());
    if (entry) this.#attempts.textContent = words.say('attempts_left', left);
    this.fit();
  }

  /** Sizes the media for the width at hand now, and not a frame later. */
  fit() {
    this.#media?.fit?.();
  }

  /** Follows a change of theme or zoom. */
  suitScreen() {
    this.#media?.suitScreen?.();
  }

  /**
   * Clears the card, but for its status and perhaps a button to start over.
   * @param {'restart' | 'retry'} [way]
   * @param {import('./api.js').Offer[]} [others] kinds to try instead
   */
  showEnd(way, others = []) {
    const again = way && button({ class: 'primary restart', part: 'button' }, this.#actions.restart, this.#words.say(way));
    this.#entry = this.#media = null;
    this.#replace([], again ? [again, ...this.#switcher(others)] : [], again);
  }

  /**
   * Shows a message and has screen readers speak it.
   * @param {string} key
   * @param {number} [n]
   */
  say(key, n) {
    const text = this.#words.say(key, n);
    const spokenOnly = ['renewed', 'working', 'opened'].includes(key);
    this.#status.className = `status ${!text || spokenOnly ? 'unseen' : key === 'passed' ? 'good' : 'bad'}`;
    this.#status.replaceChildren(...text ? [
      icon(key === 'passed' ? 'passed' : 'alert'),
      element('span', { dir: 'auto' }, text),
      element('span', { class: 'unseen' }, ` ${this.#attempts.textContent}`),
    ] : []);
  }

  /**
   * Adds the cause of a fault that the site's developer must mend.
   * @param {string} detail in English
   */
  explain(detail) {
    this.#footer.prepend(element('p', { class: 'detail', lang: 'en', dir: 'ltr' }, detail));
  }

  focus() {
    (this.#entry?.control() ?? this.#footer.querySelector('button.restart') ?? this.node).focus();
  }

  /** @param {{focus: () => void}} [target] takes the place of what had the focus */
  restoreFocus(target = this) {
    this.isRestoringFocus = true;
    target.focus();
    this.isRestoringFocus = false;
  }

  /**
   * Keeps the focus in the card if it was there, and never takes it from the page.
   * @param {HTMLElement[]} body
   * @param {HTMLElement[]} footer
   * @param {HTMLElement} [control]
   */
  #replace(body, footer, control) {
    const root = this.node.getRootNode();
    const focused = root instanceof ShadowRoot && root.activeElement;
    this.#attempts.textContent = '';
    this.#body.replaceChildren(...body);
    this.#footer.replaceChildren(...footer);
    this.node.tabIndex = -1;
    this.node.classList.toggle('asks', this.asks);
    this.isOpen = Boolean(control);
    this.isLoading = false;
    if (focused) this.restoreFocus(control ?? this.node);
  }

  /**
   * Buttons rather than a menu: in a menu, each arrow key would spend an attempt.
   * @param {import('./api.js').Offer[]} others
   * @returns {HTMLElement[]}
   */
  #switcher(others) {
    if (!others.length) return [];
    const label = this.#words.say('kinds');
    const list = element('div', { id: 'kinds', class: 'kinds', role: 'group', 'aria-label': label },
      ...others.map(({ name, label }) => button({ class: 'kind', value: name }, () => this.#actions.renew(name), label)));
    if (others.length <= kindsInView) return [list];
    list.hidden = true;
    const toggle = button({ class: 'quiet toggle', 'aria-expanded': 'false', 'aria-controls': 'kinds' }, () => {
      list.hidden = !list.hidden;
      toggle.setAttribute('aria-expanded', `${!list.hidden}`);
    }, label, icon('down'));
    return [toggle, list];
  }
}

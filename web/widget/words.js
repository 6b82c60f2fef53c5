import { settings } from './settings.js';

/** The wording for one widget. */
export class Words {
  /** @param {Element} host */
  constructor(host) {
    const wanted = [languageAround(host), ...navigator.languages].filter(Boolean);
    /** What to ask the server for: its kinds may know languages that the widget does not. */
    this.wanted = wanted.join(',');
    this.tag = wanted.map(knownTag).find(Boolean) ?? settings.language;
  }

  /**
   * @param {string} key
   * @param {number} [n]
   * @param {number} [total]
   */
  say(key, n, total) {
    const text = settings.messages[this.tag];
    return (Object.hasOwn(text, key) ? text[key] : '').replaceAll('{n}', `${n}`).replaceAll('{total}', `${total}`);
  }
}

/**
 * @param {Element} node
 * @returns {string}
 */
function languageAround(node) {
  const root = node.getRootNode();
  return node.closest('[lang]')?.getAttribute('lang') ?? (root instanceof ShadowRoot ? languageAround(root.host) : '');
}

/**
 * Drops subtags from the end until the wording has the tag; '' if it never does.
 * @param {string} tag
 */
function knownTag(tag) {
  const subtags = tag.toLowerCase().split(/[-_]/);
  while (subtags.length && !Object.hasOwn(settings.messages, subtags.join('-'))) subtags.pop();
  return subtags.join('-');
}

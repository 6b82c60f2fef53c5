import { settings } from './settings.js';

/** Text whose first letter is in a script that runs from right to left. lang.RightToLeft in Go has the same scripts. */
const rightToLeft = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

/** The wording for one widget. */
export class Words {
  /** @param {Element} host */
  constructor(host) {
    const wanted = [languageAround(host), ...navigator.languages].filter(Boolean);
    /** What to ask the server for: its kinds may know languages that the widget does not. */
    this.wanted = wanted.join(',');
    this.tag = wanted.map(knownTag).find(Boolean) ?? settings.language;
    /** 'rtl' for wording in a script that runs from right to left. Otherwise the page's direction holds. */
    this.dir = rightToLeft.test(this.say('title')) ? 'rtl' : '';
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
 * Taiwan, Hong Kong and Macao imply Traditional Chinese, as they do on the server.
 * @param {string} wanted
 */
function knownTag(wanted) {
  let tag = wanted.toLowerCase().replaceAll('_', '-');
  while (tag && !Object.hasOwn(settings.messages, tag)) {
    tag = /^zh-(tw|hk|mo)$/.test(tag) ? 'zh-hant' : tag.slice(0, Math.max(tag.lastIndexOf('-'), 0));
  }
  return tag;
}

import { pausable } from './animation.js';
import { button, element, icon } from './dom.js';

/**
 * @typedef {object} Media
 * @property {HTMLElement} node
 * @property {HTMLElement} [control] what takes the focus before the answer field
 * @property {(typed: number) => void} [follow] is told how many characters precede the caret
 * @property {() => void} [fit] gives it its size, once it is on the page
 * @property {HTMLElement} [aside] a note to show if there are other kinds to choose
 * @property {(box: import('./api.js').Box) => HTMLCanvasElement} [copy] returns a part of the picture, and keeps it up to date
 * @property {() => void} [suitScreen] follows a change of theme or density
 *
 * @typedef {object} Shape
 * @property {import('./api.js').Prompt} prompt
 * @property {number} scale the kind's own
 * @property {import('./words.js').Words} words
 * @property {AbortSignal} signal ends when the challenge leaves the screen
 *
 * @typedef {Shape & {api: import('./api.js').Api, url: URL, isDark: () => boolean, onError: () => void}} MediaSource
 */

/** The most that the handler draws. */
const maxScale = 3;
/** A picture's room in a card of the usual width, in CSS pixels. */
const usualRoom = 384;
/**
 * An element tries its URL and a fetched copy in turn. The fetch waits for a busy
 * server, but the page's Content-Security-Policy may forbid the copy.
 */
const elementTries = 5;

/** @param {import('./api.js').Prompt} prompt */
const classOf = (prompt) => prompt.input === 'none' ? 'none' : prompt.media_type.split('/')[0];

/**
 * Loads what it can ahead, so that a challenge appears whole.
 * @param {MediaSource} source
 * @returns {Promise<Media | null>}
 */
export async function loadMedia(source) {
  const { api, url, signal, words } = source;
  switch (classOf(source.prompt)) {
    case 'none': return null;
    case 'image': return withPause(await loadPicture(source), source);
    case 'text': return showScreens(source, (await (await api.request(url, signal)).text()).split('\f'));
    case 'audio': return loadSound(source);
    default: return { node: element('div', { class: 'stage player' }, downloadLink(url.href, words)) };
  }
}

/**
 * Takes the room that loadMedia's result will, and fetches nothing.
 * @param {Shape} shape
 * @returns {Media | null}
 */
export function blankMedia(shape) {
  switch (classOf(shape.prompt)) {
    case 'none': return null;
    case 'image': return withPause({ node: staged(element('canvas'), shape) }, shape);
    case 'text': return showScreens(shape, Array(shape.prompt.screens || 1).fill(''));
    default: return soundPlayer(element('audio'), shape.words);
  }
}

/**
 * @param {Media} media
 * @param {Shape} shape
 */
function withPause(media, shape) {
  return shape.prompt.media_type === 'image/gif' ? pausable(media, shape) : media;
}

/**
 * A canvas may show a picture from any origin, and needs no second request.
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLImageElement} image
 * @param {import('./api.js').Box} box
 * @param {number} [width] of the whole picture, in the box's units
 */
function copyPart(canvas, image, box, width) {
  const density = image.naturalWidth / (width || image.naturalWidth);
  canvas.width = box.width * density || image.naturalWidth;
  canvas.height = box.height * density || image.naturalHeight;
  canvas.getContext('2d')?.drawImage(image, -box.x * density, -box.y * density);
  return canvas;
}

/**
 * One drawn at a larger scale may fill the card, which makes it easier to read.
 * @param {HTMLImageElement | HTMLCanvasElement} image
 * @param {Shape} shape
 */
function staged(image, { prompt: { width, height }, scale }) {
  const picture = element('div', { class: 'picture', dir: 'ltr' }, image);
  if (width && height) {
    Object.assign(image, { width, height });
    picture.style.width = `${width * scale}px`;
  }
  return element('div', { class: 'stage' }, picture);
}

/**
 * @param {MediaSource} source
 * @returns {Promise<Media>}
 */
async function loadPicture(source) {
  const { prompt: { width }, url, words, scale, isDark } = source;
  let image = element('img', { alt: words.say('picture'), draggable: 'false' });

  function variant() {
    const address = new URL(url), enlargement = width ? Math.min(scale, Math.max(1, usualRoom / width)) : 1;
    // A tenth too few pixels does not show.
    const wanted = Math.min(maxScale, Math.ceil(enlargement * devicePixelRatio - 0.1));
    if (isDark()) address.searchParams.set('theme', 'dark');
    if (width && wanted > scale) address.searchParams.set('scale', `${wanted}`);
    return address;
  }

  let shown = variant();
  for (let tries = 1; !await loads(image, tries % 2 ? shown.href : await fetchedCopy(source, shown)); tries++) {
    if (tries === elementTries) throw new Error('the picture cannot be shown');
  }
  const stage = staged(image, source);
  /** @type {Map<HTMLCanvasElement, import('./api.js').Box>} */
  const copies = new Map();
  return {
    node: stage,
    copy(box) {
      const canvas = element('canvas');
      copies.set(canvas, box);
      return copyPart(canvas, image, box, width);
    },
    async suitScreen() {
      const wanted = variant();
      if (wanted.href === shown.href) return;
      shown = wanted;
      // The old one stays until the new one is there, and for good if that fails.
      const next = element('img', { alt: image.alt, draggable: 'false', width: `${width}`, height: `${source.prompt.height}` });
      const isThere = await loads(next, wanted.href);
      if (!isThere || shown !== wanted) return;
      image.replaceWith(next);
      image = next;
      for (const [canvas, box] of copies) copyPart(canvas, image, box, width);
    },
  };
}

/**
 * @param {HTMLImageElement} image
 * @param {string} src
 * @returns {Promise<boolean>}
 */
function loads(image, src) {
  return new Promise((resolve) => {
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
    image.src = src;
  });
}

/**
 * An element sends none of the page's headers, and does not say why it failed. A fetch does both.
 * @param {MediaSource} source
 * @param {URL} url
 */
async function fetchedCopy({ api, signal }, url) {
  const copy = URL.createObjectURL(await api.request(url, signal));
  signal.addEventListener('abort', () => URL.revokeObjectURL(copy));
  return copy;
}

/**
 * @param {Shape} shape
 * @param {string[]} screens
 * @returns {Media}
 */
function showScreens({ prompt, words, signal }, screens) {
  const screen = element('pre', { dir: 'ltr', role: 'img', 'aria-label': words.say('picture') });
  screen.style.setProperty('--columns', `${prompt.width ?? 80}`);
  screen.style.setProperty('--rows', `${prompt.height ?? 1}`);
  const position = element('span', { 'aria-live': 'polite' });
  let shown = -1;

  /** @param {'previous' | 'next'} name @param {number} step */
  const turner = (name, step) =>
    button({ class: `quiet ${name}`, 'aria-label': words.say(name) }, () => turnTo(shown + step), icon(name));
  const previous = turner('previous', -1), next = turner('next', 1);

  /** @param {number} index */
  function turnTo(index) {
    index = Math.max(0, Math.min(index, screens.length - 1));
    if (index === shown) return;
    shown = index;
    screen.textContent = screens[index];
    position.textContent = words.say('screen', index + 1, screens.length);
    previous.setAttribute('aria-disabled', `${index === 0}`);
    next.setAttribute('aria-disabled', `${index === screens.length - 1}`);
  }
  turnTo(0);
  const { frame, fit } = fitted(screen, signal);
  const node = element('div', { class: 'screens' }, element('div', { class: 'terminal' }, frame));
  if (screens.length > 1) node.append(element('div', { class: 'pager' }, previous, position, next));
  return { node, fit, follow: turnTo };
}

/**
 * Scales a screen to the width at hand. A small font would not do: hinting and a
 * browser's minimum font size both widen it, and the last columns would be lost.
 * @param {HTMLElement} screen
 * @param {AbortSignal} signal
 */
function fitted(screen, signal) {
  const ruler = element('div'), frame = element('div', { class: 'fit' }, ruler, screen);
  const fit = () => {
    const scale = Math.min(1, ruler.offsetWidth / screen.offsetWidth || 1);
    screen.style.scale = `${scale}`;
    frame.style.height = `${screen.offsetHeight * scale}px`;
  };
  const observer = new ResizeObserver(fit);
  observer.observe(ruler); // not the frame, whose height this sets
  observer.observe(screen);
  signal.addEventListener('abort', () => observer.disconnect());
  return { frame, fit };
}

/** @param {MediaSource} source */
function loadSound(source) {
  const { url, words, signal, onError } = source;
  const sound = element('audio', { preload: 'none', src: url.href }), download = downloadLink(url.href, words);
  let failures = 0;
  sound.addEventListener('error', async () => {
    if (++failures % elementTries === 0) return onError();
    try {
      sound.src = download.href = sound.src === url.href ? await fetchedCopy(source, url) : url.href;
      sound.play().catch(() => {}); // if the click is too long ago, the next one plays it
    } catch {
      if (!signal.aborted) onError();
    }
  }, { signal });
  return soundPlayer(sound, words, download);
}

/**
 * @param {HTMLAudioElement} sound
 * @param {import('./words.js').Words} words
 * @param {HTMLElement} download
 * @returns {Media}
 */
function soundPlayer(sound, words, download = downloadLink('', words)) {
  const label = element('span', {}, words.say('play'));
  const heard = element('progress', { max: '1', value: '0', 'aria-hidden': 'true' });
  const play = button({ class: 'play' }, () => {
    if (sound.error) sound.load();
    sound.currentTime = 0;
    sound.play().catch(() => {}); // a failure also raises the error event
  }, icon('play'), label);
  sound.addEventListener('timeupdate', () => { heard.value = sound.currentTime / sound.duration || 0; });
  // Not before the end: a screen reader would speak the new label over the digits.
  sound.addEventListener('ended', () => { label.textContent = words.say('replay'); });
  return { node: element('div', { class: 'stage player' }, play, heard, download, sound), control: play };
}

/**
 * @param {string} href
 * @param {import('./words.js').Words} words
 */
function downloadLink(href, words) {
  const label = words.say('download');
  // Browsers ignore "download" across origins; the target keeps the form on screen then.
  return element('a', { class: 'quiet', href, download: '', target: '_blank', 'aria-label': label, title: label }, icon('download'));
}

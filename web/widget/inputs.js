import { anglesEntry } from './angles.js';
import { Problem } from './api.js';
import { gridEntry, textEntry } from './entry.js';
import { pieceEntry } from './piece.js';
import { pointsEntry } from './points.js';

/** @typedef {(media: import('./media.js').Media, parts: import('./entry.js').Parts) => import('./entry.js').Entry} EntryMaker */

/**
 * Returns what makes a prompt's controls, or null if the widget has none for it.
 * @param {import('./api.js').Prompt} prompt
 * @returns {EntryMaker | null}
 */
export function entryMaker(prompt) {
  const { input, grid, points, piece, angles } = prompt;
  const isPicture = prompt.media_type.startsWith('image/') && prompt.width && prompt.height;
  if (grid) return (media, parts) => gridEntry(prompt, grid, media, parts);
  if (!input || input === 'text' || input === 'digits') return (media, parts) => textEntry(prompt, media, parts);
  if (isPicture && input === 'points' && points?.count) return (media, parts) => pointsEntry(prompt, points, media, parts);
  if (isPicture && input === 'piece' && piece) return (media, parts) => pieceEntry(prompt, piece, media, parts);
  if (isPicture && input === 'angles' && angles?.discs?.length) return (media, parts) => anglesEntry(prompt, angles, media, parts);
  return null;
}

/** @param {import('./api.js').Prompt} prompt */
export const canCollect = (prompt) => prompt.input === 'none' || Boolean(entryMaker(prompt));

/**
 * Throws unless a person could answer. A text box would ask for what nobody can type.
 * @param {import('./api.js').Challenge} challenge
 */
export function checkInput({ kind, prompt }) {
  if (canCollect(prompt)) return;
  const fault = ['grid', 'points', 'piece', 'angles'].includes(prompt.input) ? 'without its geometry or its picture' : 'which this widget does not know';
  throw new Problem({ reason: 'unknown_input', detail: `the kind "${kind}" asks for the input "${prompt.input}", ${fault}` });
}

/**
 * The key of the message for a response that is not complete.
 * @param {import('./api.js').Prompt} prompt
 */
export function emptyMessage({ input, grid }) {
  return grid ? 'empty_grid' : ['points', 'piece', 'angles'].includes(input) ? `empty_${input}` : 'empty';
}

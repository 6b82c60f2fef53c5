// Fills dist/ with the widget's modules as they are, and with the settings that a handler would write.
import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

const root = new URL('../../', import.meta.url), dist = new URL('dist/', import.meta.url);
const read = (/** @type {string} */ path) => readFileSync(new URL(path, root), 'utf8');

/** @type {Record<string, Record<string, string>>} */
const messages = {};
for (const file of readdirSync(new URL('web/messages', root))) {
  const entries = Object.entries(JSON.parse(read(`web/messages/${file}`)));
  messages[file.replace('.json', '').toLowerCase()] = Object.fromEntries(entries.filter(([key]) => !/^(plain|unlabeled)\./.test(key)));
}

const styles = read('web/widget/widget.css') + read('web/widget/pointing.css');

/** @type {typeof import('../../web/widget/settings.js').settings} */
const settings = { packaged: true, field: 'captcha-token', language: 'en', messages, styles, samples: [] };

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const file of readdirSync(new URL('web/widget', root))) {
  // The worker comes from the handler, with the policy that lets it run.
  if (file.endsWith('.js') && file !== 'worker.js') copyFileSync(new URL(`web/widget/${file}`, root), new URL(file, dist));
}
copyFileSync(new URL('LICENSE', root), new URL('LICENSE', dist));
writeFileSync(new URL('settings.js', dist), `export const settings = ${JSON.stringify(settings)};\n`);

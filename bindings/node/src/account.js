// The value by which a backend vouches for a signed-in visitor.
import { Buffer } from 'node:buffer';
import { createHmac } from 'node:crypto';

const maxNameBytes = 256;
const maxLifetime = 24 * 60 * 60 * 1000;

/**
 * @param {string} secret
 * @param {string} name
 * @param {number} lifetime Milliseconds.
 */
export function signAccount(secret, name, lifetime) {
  if (typeof name !== 'string' || name === '' || Buffer.byteLength(name) > maxNameBytes) {
    throw new TypeError(`captcha: name must be text of 1 to ${maxNameBytes} bytes`);
  }
  if (!Number.isInteger(lifetime) || lifetime < 1000 || lifetime > maxLifetime) {
    throw new TypeError('captcha: lifetime must be whole milliseconds, from a second to a day');
  }
  const text = `1.${Math.floor((Date.now() + lifetime) / 1000)}.${Buffer.from(name).toString('hex')}`;
  // The service drops the space around a secret, such as a file's last newline.
  return `${text}.${createHmac('sha256', secret.trim()).update(`captcha-account:${text}`).digest('hex')}`;
}

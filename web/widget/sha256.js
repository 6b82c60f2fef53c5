// SHA-256 for the one-block messages of a proof of work. crypto.subtle is
// missing on plain HTTP, and far slower for inputs this small.

const initialState = Int32Array.of(
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19);

const roundConstants = Int32Array.of(
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
  0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
  0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
  0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
  0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
  0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
  0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
  0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2);

/**
 * Pads a message of up to 55 bytes, and leaves room for its schedule.
 * @param {string} hex
 */
export function sha256Block(hex) {
  const padded = `${hex}80`.padEnd(64 * 8, '0');
  const block = Int32Array.from({ length: 64 }, (_, i) => parseInt(padded.slice(8 * i, 8 * i + 8), 16));
  block[15] = 4 * hex.length; // in bits
  return block;
}

/**
 * @param {Int32Array} w from sha256Block; the message in it is left as it is
 * @param {Int32Array} sum takes the eight words of the result
 */
export function sha256(w, sum) {
  let a = initialState[0], b = initialState[1], c = initialState[2], d = initialState[3];
  let e = initialState[4], f = initialState[5], g = initialState[6], h = initialState[7];
  for (let i = 0; i < 64; i++) {
    if (i >= 16) {
      const x = w[i - 15], y = w[i - 2];
      const s0 = (x >>> 7 | x << 25) ^ (x >>> 18 | x << 14) ^ x >>> 3;
      const s1 = (y >>> 17 | y << 15) ^ (y >>> 19 | y << 13) ^ y >>> 10;
      w[i] = (w[i - 16] + s0 + w[i - 7] + s1) | 0;
    }
    const sum1 = (e >>> 6 | e << 26) ^ (e >>> 11 | e << 21) ^ (e >>> 25 | e << 7);
    const sum0 = (a >>> 2 | a << 30) ^ (a >>> 13 | a << 19) ^ (a >>> 22 | a << 10);
    const t1 = (h + sum1 + (g ^ (e & (f ^ g))) + roundConstants[i] + w[i]) | 0;
    const t2 = (sum0 + ((a & b) | (c & (a | b)))) | 0;
    h = g; g = f; f = e; e = (d + t1) | 0;
    d = c; c = b; b = a; a = (t1 + t2) | 0;
  }
  sum[0] = a + initialState[0]; sum[1] = b + initialState[1]; sum[2] = c + initialState[2]; sum[3] = d + initialState[3];
  sum[4] = e + initialState[4]; sum[5] = f + initialState[5]; sum[6] = g + initialState[6]; sum[7] = h + initialState[7];
}

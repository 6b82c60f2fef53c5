// Writes WebAssembly 1.0 modules of one function: as much of the binary format as hashwx.js needs.

/** @typedef {(number | Code)[]} Code bytes, nested as the expressions that they encode are */

/** @type {(opcode: number) => (...operands: Code[]) => Code} */
const wasmOperator = (opcode) => (...operands) => [operands, opcode];

/** @type {(opcode: number) => (offset: number, ...operands: Code[]) => Code} */
const wasmAccess = (opcode) => (offset, ...operands) => [operands, opcode, 0 /* any alignment */, leb128(offset)];

/**
 * Encodes a number that is not negative. The signed form, which this is, also
 * serves where an unsigned one is asked for.
 * @param {number} n
 * @returns {Code}
 */
function leb128(n) {
  return n < 0x40 ? [n] : [n & 0x7f | 0x80, leb128(n >>> 7)];
}

/**
 * @param {bigint} n signed
 * @returns {Code}
 */
function wideLeb128(n) {
  const low = Number(n & 0x7fn);
  return n >= -0x40n && n < 0x40n ? [low] : [low | 0x80, wideLeb128(n >> 7n)];
}

export const i32 = {
  type: 0x7f,
  const: (/** @type {number} */ n) => [0x41, leb128(n)],
  ltU: wasmOperator(0x49), add: wasmOperator(0x6a), sub: wasmOperator(0x6b),
  and: wasmOperator(0x71), wrap: wasmOperator(0xa7),
};

export const i64 = {
  type: 0x7e,
  const: (/** @type {number | bigint} */ n) => [0x42, typeof n === 'number' ? leb128(n) : wideLeb128(BigInt.asIntN(64, n))],
  load: wasmAccess(0x29), store: wasmAccess(0x37),
  add: wasmOperator(0x7c), sub: wasmOperator(0x7d), mul: wasmOperator(0x7e),
  and: wasmOperator(0x83), or: wasmOperator(0x84), xor: wasmOperator(0x85),
  shrS: wasmOperator(0x87), shrU: wasmOperator(0x88), rotr: wasmOperator(0x8a),
};

/** Variables and control. A branch's depth counts the blocks around it, from 0. */
export const flow = {
  get: (/** @type {number} */ local) => [0x20, local],
  set: (/** @type {number} */ local, /** @type {Code} */ value) => [value, 0x21, local],
  tee: (/** @type {number} */ local, /** @type {Code} */ value) => [value, 0x22, local],
  loop: (/** @type {Code[]} */ ...body) => [0x03, 0x40, body, 0x0b],
  if: (/** @type {Code} */ condition, /** @type {Code[]} */ ...body) => [condition, 0x04, 0x40, body, 0x0b],
  branch: (/** @type {number} */ depth) => [0x0c, depth],
  branchIf: (/** @type {number} */ depth, /** @type {Code} */ condition) => [condition, 0x0d, depth],
};

/**
 * @param {Code} code
 * @param {number[]} bytes
 */
function flatCode(code, bytes = []) {
  // Array.flat is several times slower.
  for (let i = 0; i < code.length; i++) {
    const part = code[i];
    if (typeof part === 'number') bytes.push(part);
    else flatCode(part, bytes);
  }
  return bytes;
}

/**
 * Compiles a function that works on the given memory.
 * @param {{params: number[], results: number[], locals: number[], body: Code}} definition the first three are types
 * @param {WebAssembly.Memory} memory
 */
export async function compileFunction({ params, results, locals, body }, memory) {
  const vector = (/** @type {Code} */ items) => [leb128(items.length), items];
  const sized = (/** @type {Code} */ ...code) => vector(flatCode(code));
  const name = (/** @type {string} */ text) => vector(Array.from(text, (letter) => letter.charCodeAt(0)));
  const section = (/** @type {number} */ id, /** @type {Code} */ ...entry) => [id, sized(vector([entry]))];
  const bytes = flatCode([
    0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0, // "\0asm", version 1
    section(1, 0x60, vector(params), vector(results)), // a type
    section(2, name('host'), name('memory'), 2, 0, 1), // an import: a memory of one page or more
    section(3, 0), // a function of that type
    section(7, name('run'), 0, 0), // its export
    section(10, sized(vector(locals.map((type) => [1, type])), body, 0x0b)), // its code
  ]);
  const { instance } = await WebAssembly.instantiate(new Uint8Array(bytes), { host: { memory } });
  return /** @type {Function} */ (instance.exports.run);
}

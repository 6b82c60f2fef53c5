// Compiles HashWX, tevador's family of hash functions, to WebAssembly. Sections and
// appendices are those of the specification that pow/internal/hashwx names.

import { drawProgram, drawsPerProgram } from './programs.js';
import { compileFunction, flow, i32, i64 } from './wasm.js';

/** @typedef {import('./wasm.js').Code} Code */

/** The sizes of section 3. A phase runs 256 programs, whose stores just fill the memory. */
const hashwxSize = { programs: 32, passes: 4, branches: 32, memory: 16384 };

/** SipHash's own constants, which spell "somepseudorandomlygeneratedbytes". */
const sipConstants = [0x736f6d6570736575n, 0x646f72616e646f6dn, 0x6c7967656e657261n, 0x7465646279746573n];

/** The numbers of the hash function's locals: its parameter, nine of 64 bits and three of 32. */
const hashwxLocal = { nonce: 0, r: [1, 2, 3, 4, 5, 6, 7, 8], r8: 9, top: 10, passes: 11, branches: 12 };

/**
 * All functions on a thread share one memory, because a browser reserves gigabytes
 * of addresses for each. None keeps anything in it between calls.
 * @type {Promise<{memory: WebAssembly.Memory, generate: Function}> | undefined}
 */
let hashwxShared;

/**
 * @param {number[]} v four locals
 * @param {number} count
 * @returns {Code}
 */
function sipRounds([v0, v1, v2, v3], count) {
  const { get, set } = flow;
  /** @type {(local: number, by: number) => Code} */
  const rotated = (local, by) => i64.rotr(get(local), i64.const(by));
  /** @type {(a: number, b: number, by: number) => Code} */
  const mix = (a, b, by) => [set(a, i64.add(get(a), get(b))), set(b, i64.xor(rotated(b, by), get(a)))];
  return Array(count).fill([
    mix(v0, v1, 51), mix(v2, v3, 48), set(v0, rotated(v0, 32)),
    mix(v2, v1, 47), mix(v0, v3, 43), set(v2, rotated(v2, 32)),
  ]);
}

/**
 * Appendix A.2.
 * @param {number[]} v the locals that take the state
 * @param {Code[]} key
 * @param {Code} salt
 */
function sipStart(v, key, salt) {
  const { get, set } = flow;
  return [
    v.map((local, i) => set(local, i64.xor(i64.const(sipConstants[i]), key[i % 2]))),
    set(v[3], i64.xor(get(v[3]), salt)), sipRounds(v, 1),
    set(v[0], i64.xor(get(v[0]), salt)), set(v[2], i64.xor(get(v[2]), i64.const(0xbb))), sipRounds(v, 3),
  ];
}

/**
 * Appendix A.3: the next state, from one set of locals into another or the same.
 * @param {number[]} from
 * @param {number[]} to
 * @param {Code[]} key
 */
function sipRefresh(from, to, key) {
  return [to.map((local, i) => flow.set(local, i64.xor(flow.get(from[i]), key[i % 2]))), sipRounds(to, 4)];
}

/** A function of a key's two words, which writes the random numbers for all programs to the start of the memory. */
function generatorFunction() {
  const { get, tee } = flow, key = [get(0), get(1)], v = [2, 3, 4, 5], address = 6;
  const body = [sipStart(v, key, i64.const(-1n)), flow.loop(
    v.map((local, i) => i64.store(24 - 8 * i, get(address), get(local))),
    sipRefresh(v, v, key),
    flow.branchIf(0, i32.ltU(tee(address, i32.add(get(address), i32.const(32))), i32.const(8 * drawsPerProgram * hashwxSize.programs))),
  )];
  return { params: [i64.type, i64.type], results: [], locals: [...v.map(() => i64.type), i32.type], body };
}

/**
 * One program, as a loop that its branch repeats.
 * @param {import('./programs.js').Program} program
 * @param {boolean} reads whether this is the phase that reads the memory
 * @param {boolean} isLast
 */
function programCode({ rmcg, body }, reads, isLast) {
  const { get, set } = flow, { r, r8, top, branches } = hashwxLocal;
  const store = [set(top, i32.sub(get(top), i32.const(64))), r.map((local, i) => i64.store(56 - 8 * i, get(top), get(local)))];
  /** @type {(src: number) => Code} */
  const source = (src) => reads ? i64.load(0, i32.and(i32.wrap(get(r[src])), i32.const(hashwxSize.memory - 1))) : get(r[src]);
  // The flag is 0 or 32 and at most 32 branches are left, so one comparison tests both.
  const repeats = isLast ? get(branches) : i32.ltU(i32.and(i32.wrap(get(r[rmcg.dst])), i32.const(32)), get(branches));
  return flow.loop(
    reads ? [] : store,
    set(r[rmcg.dst], i64.rotr(i64.mul(get(r[rmcg.dst]), get(r8)), i64.const(rmcg.count))),
    body.map(({ dst, src, immediate, first, second }) =>
      set(r[dst], i64[second](i64[first](get(r[dst]), i64.const(immediate)), source(src)))),
    flow.if(repeats, set(branches, i32.sub(get(branches), i32.const(1))), flow.branch(1)),
  );
}

/**
 * Appendix E.
 * @param {import('./programs.js').Program[]} programs
 * @param {Code[]} key
 */
function hashFunction(programs, key) {
  const { get, set, tee } = flow, { nonce, r, r8, top, passes, branches } = hashwxLocal;
  const low = r.slice(0, 4), high = r.slice(4);
  // The generator gives out its state from the last word to the first.
  const firstState = [...low].reverse(), secondState = [...high].reverse();
  const phase = (/** @type {boolean} */ reads) => [set(passes, i32.const(hashwxSize.passes)), flow.loop(
    set(branches, i32.const(hashwxSize.branches)),
    programs.map((program, i) => programCode(program, reads, i === programs.length - 1)),
    flow.branchIf(0, tee(passes, i32.sub(get(passes), i32.const(1)))),
  )];
  const body = [
    sipStart(firstState, key, get(nonce)), sipRefresh(firstState, secondState, key),
    set(r8, i64.xor(i64.or(i64.xor(get(r[0]), get(r[4])), i64.const(7)), i64.const(4))), // the low bits become 011
    i64.store(0, tee(top, i32.const(hashwxSize.memory)), get(r8)),
    phase(false), phase(true),
    sipRounds(low, 1), sipRounds(high, 1),
    i64.xor(i64.xor(get(r[3]), get(r[7])), get(r8)),
  ];
  return { params: [i64.type], results: [i64.type], locals: [...Array(9).fill(i64.type), ...Array(3).fill(i32.type)], body };
}

async function startHashwx() {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  return { memory, generate: await compileFunction(generatorFunction(), memory) };
}

/**
 * Returns the function of a seed, or rejects where WebAssembly is missing or forbidden.
 * The loop over nonces stays outside it: a browser swaps in optimised code only between calls.
 * @param {DataView} seed 32 bytes
 * @returns {Promise<(nonce: bigint) => bigint>} its hashes are signed
 */
export async function compileHashwx(seed) {
  const { memory, generate } = await (hashwxShared ??= startHashwx());
  const words = [0, 8, 16, 24].map((offset) => seed.getBigUint64(offset, true)), random = new DataView(memory.buffer);
  generate(words[0], words[1]);
  const programs = Array.from({ length: hashwxSize.programs }, (_, p) =>
    drawProgram((i) => random.getBigUint64(8 * (p * drawsPerProgram + i), true)));
  return /** @type {(nonce: bigint) => bigint} */ (await compileFunction(hashFunction(programs, words.slice(2).map(i64.const)), memory));
}

// Draws the programs of a HashWX function, as section 2.3 of its specification says.

/**
 * An instruction computes dst = (dst `first` immediate) `second` source.
 * @typedef {object} Instruction
 * @property {number} dst
 * @property {number} src
 * @property {number} immediate
 * @property {'or' | 'xor' | 'add' | 'rotr' | 'shrS' | 'shrU'} first
 * @property {'mul' | 'xor' | 'add' | 'sub'} second
 */

/** @typedef {{rmcg: {dst: number, count: number}, body: Instruction[]}} Program */

/** The random numbers that decide one program. */
export const drawsPerProgram = 16;

/** Appendix B: every order of three multiplications (M) and four other instructions (X). */
const opcodeTemplates = `
  MMMXXXX MMXMXXX MMXXMXX MMXXXMX MMXXXXM MXMMXXX MXMXMXX
  MXMXXMX MXMXXXM MXXMMXX MXXMXMX MXXMXXM MXXXMMX MXXXMXM
  MXXXXMM XMMMXXX XMMXMXX XMMXXMX XMMXXXM XMXMMXX XMXMXMX
  XMXMXXM XMXXMMX XMXXMXM XMXXXMM XXMMMXX XXMMXMX XXMMXXM
  XXMXMMX XXMXMXM XXMXXMM XXXMMMX XXXMMXM XXXMXMM XXXXMMM`.trim().split(/\s+/);

/** Appendix D: digit i names the instruction whose destination is the source of instruction i. */
const sourceOrders = `
  02345671 02375614 02451673 02713456 03172456 03456712 03567214 04127356
  04567123 04576132 05123746 06123475 06541372 10326745 10576342 10675234
  10723456 10742635 10765324 12576304 13056742 14672035 14675230 16057234
  16057324 16357042 16705234 17023456 17065234 17506234 17506324 17642053
  20675341 20713456 20741653 23457601 23615740 23645701 23657041 23675041
  24316705 24675031 25067314 25471603 25640731 26310745 27013456 27450631
  27645013 27645031 30172456 30456271 30657142 30741625 34016725 34026715
  34057612 34602715 34701625 34702615 35460172 35461270 35462170 36705214
  37102456 37506124 37506214 40127356 40752613 42361705 42576130 43012675
  43751620 45061273 45062173 45367021 45367102 46075231 46302751 46312705
  46315702 47120356 47506213 50123746 52460173 52461073 52461370 52461730
  52706314 53017642 53412670 53641270 54062371 54372601 54673120 56317042
  56407312 56740123 57123046 60123475 62315704 62450371 62570143 62743015
  63517402 63517420 64571230 65740123 65740213 65740312 67123405 67123450
  67350142 67540123 72013456 72451306 72451603 73102456 73456021 74120356
  74560132 75123046 75316024 75641203 75641230 76123405 76123450 76305124`.trim().split(/\s+/);

/**
 * @param {(index: number) => bigint} random
 * @returns {Program}
 */
export function drawProgram(random) {
  /** @type {(number: bigint, count: number) => number} */
  const below = (number, count) => Number(number % BigInt(count));
  const dst = [0];
  for (let i = 1; i < 8; i++) {
    const j = below(random(i - 1) >> 32n, i + 1);
    dst[i] = dst[j];
    dst[j] = i;
  }
  const template = opcodeTemplates[below(random(7), opcodeTemplates.length)];
  const sources = sourceOrders[below(random(7), sourceOrders.length)];
  const body = Array.from(template, /** @returns {Instruction} */ (group, i) => {
    const opcode = below(BigInt.asUintN(32, random(i)), 9), forImmediate = random(9 + i);
    const registers = { dst: dst[i + 1], src: dst[Number(sources[i + 1])] };
    if (group === 'M') {
      const first = /** @type {const} */ (['or', 'xor', 'add'])[opcode % 3];
      return { ...registers, first, second: 'mul', immediate: [1, 9, 33][below(forImmediate, 3)] };
    }
    const first = /** @type {const} */ (['rotr', 'shrS', 'shrU'])[Math.floor(opcode / 3)];
    const second = /** @type {const} */ (['xor', 'add', 'sub'])[opcode % 3];
    return { ...registers, first, second, immediate: 1 + below(forImmediate, first === 'rotr' ? 63 : 3) };
  });
  return { rmcg: { dst: dst[0], count: 1 + below(random(8), 63) }, body };
}

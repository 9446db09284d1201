/**
 * The x86-64 instructions that a kernel needs, as bytes (Intel's Software Developer's Manual, volume 2, chapter 2).
 * Vectors of two and four doubles have a VEX prefix, and those of eight an EVEX prefix.
 */

export const GENERAL = {
  rax: 0,
  rcx: 1,
  rdx: 2,
  rbx: 3,
  rbp: 5,
  rsi: 6,
  rdi: 7,
  r8: 8,
  r9: 9,
  r10: 10,
  r11: 11,
} as const;
export type General = (typeof GENERAL)[keyof typeof GENERAL];

/** base + index · 2^scale + offset. */
export interface Memory {
  readonly base: General;
  readonly offset: number;
  readonly index?: General;
  readonly scale?: 0 | 3;
  /** Under EVEX: whether it is one double, for every lane. */
  readonly isSplat?: boolean;
}

/** A register by its number, or memory. */
export type Operand = number | Memory;

/** How many doubles a vector holds. */
export type Lanes = 2 | 4 | 8;

/** Only an EVEX prefix reaches the upper sixteen. */
export const registersFor = (lanes: Lanes): number => (lanes === 8 ? 32 : 16);

interface Form {
  readonly opcode: number;
  /** The opcode's table, 0F unless given, and the prefix that it implies, 66 unless given. */
  readonly map?: keyof typeof MAPS;
  readonly prefix?: keyof typeof PREFIXES;
  /** Whether a VEX prefix has its W bit. An EVEX prefix always has it, for lanes of 64 bits. */
  readonly isWide?: boolean;
}

const MAPS = { '0F': 1, '0F38': 2, '0F3A': 3 };
const PREFIXES = { '66': 1, F3: 2, F2: 3 };

export const FORMS = {
  load: { opcode: 0x10 },
  store: { opcode: 0x11 },
  vaddpd: { opcode: 0x58 },
  vmulpd: { opcode: 0x59 },
  vsubpd: { opcode: 0x5c },
  vminpd: { opcode: 0x5d },
  vdivpd: { opcode: 0x5e },
  vmaxpd: { opcode: 0x5f },
  vsqrtpd: { opcode: 0x51 },
  vandpd: { opcode: 0x54 },
  vandnpd: { opcode: 0x55 },
  vorpd: { opcode: 0x56 },
  vxorpd: { opcode: 0x57 },
  vcmppd: { opcode: 0xc2 },
  vpaddq: { opcode: 0xd4 },
  vpsubq: { opcode: 0xfb },
  vunpckhpd: { opcode: 0x15 },
  /** vpsllq and vpsrlq: a number in place of the first register says which. */
  shift: { opcode: 0x73 },
  /** Under EVEX the same opcode is vrndscalepd, which takes the same modes. */
  vroundpd: { opcode: 0x09, map: '0F3A' },
  vblendvpd: { opcode: 0x4b, map: '0F3A' },
  vblendmpd: { opcode: 0x65, map: '0F38' },
  vpermt2pd: { opcode: 0x7f, map: '0F38' },
  vcvttpd2qq: { opcode: 0x7a },
  vpmovm2q: { opcode: 0x38, map: '0F38', prefix: 'F3' },
  vpmovq2m: { opcode: 0x39, map: '0F38', prefix: 'F3' },
  vbroadcastsd: { opcode: 0x19, map: '0F38' },
  vmovddup: { opcode: 0x12, prefix: 'F2' },
  storeScalar: { opcode: 0x11, prefix: 'F2' },
  vaddsd: { opcode: 0x58, prefix: 'F2' },
  vmulsd: { opcode: 0x59, prefix: 'F2' },
  vcvttsd2si: { opcode: 0x2c, prefix: 'F2', isWide: true },
} as const satisfies Record<string, Form>;

/** The operands of a vector instruction, by the fields that hold them. */
export interface Fields {
  readonly reg: number;
  readonly vvvv?: number;
  readonly rm: Operand;
  readonly immediate?: number;
  /** Under EVEX, the mask register. */
  readonly mask?: number;
}

/** The opcode between two general registers, and the number that stands for it beside a constant. */
const ARITHMETIC = { add: [0x03, 0], and: [0x23, 4], sub: [0x2b, 5], cmp: [0x3b, 7] } as const;

const CONDITIONS = { notZero: 0x85 };

const bit = (register: number | undefined, place: number): number => ((register ?? 0) >> place) & 1;

/** The bits that extend an operand's registers past the first eight. A vector register has two, and memory one for each. */
function extensionsOf(rm: Operand): { x: number; b: number } {
  return typeof rm === 'number' ? { x: bit(rm, 4), b: bit(rm, 3) } : { x: bit(rm.index, 3), b: bit(rm.base, 3) };
}

export class Assembler {
  readonly bytes: number[] = [];

  vector(name: keyof typeof FORMS, lanes: Lanes, { reg, vvvv = 0, rm, immediate, mask = 0 }: Fields): void {
    const { opcode, map = '0F', prefix = '66', isWide = false }: Form = FORMS[name];
    const { x, b } = extensionsOf(rm);
    // Both prefixes hold their register bits inverted.
    const extensions = (~((bit(reg, 3) << 2) | (x << 1) | b) & 7) << 5;
    const second = ((~vvvv & 15) << 3) | PREFIXES[prefix];
    if (lanes === 8) {
      const broadcast = typeof rm !== 'number' && rm.isSplat ? 0x10 : 0;
      const lengthAndMask = 0x40 | broadcast | ((1 - bit(vvvv, 4)) << 3) | mask;
      this.bytes.push(0x62, extensions | ((1 - bit(reg, 4)) << 4) | MAPS[map], 0x84 | second, lengthAndMask);
    } else this.bytes.push(0xc4, extensions | MAPS[map], (Number(isWide) << 7) | (lanes === 4 ? 4 : 0) | second);
    this.bytes.push(opcode);
    this.operands(reg, rm);
    if (immediate !== undefined) this.bytes.push(immediate);
  }

  move(to: General, from: Operand): void {
    this.general(0x8b, to, from);
  }

  store(to: Memory, from: General): void {
    this.general(0x89, from, to);
  }

  /** Any whole number from 0 that a double holds exactly, such as an address. */
  moveNumber(to: General, value: number): void {
    this.bytes.push(0x48 | bit(to, 3), 0xb8 | (to & 7));
    this.doubleWord(value % 2 ** 32);
    this.doubleWord(Math.floor(value / 2 ** 32));
  }

  compute(name: keyof typeof ARITHMETIC, to: General, from: Operand): void {
    this.general(ARITHMETIC[name][0], to, from);
  }

  computeWith(name: keyof typeof ARITHMETIC, to: General, constant: number): void {
    this.general(0x81, ARITHMETIC[name][1], to);
    this.doubleWord(constant);
  }

  multiply(to: General, from: General, constant: number): void {
    this.general(0x69, to, from);
    this.doubleWord(constant);
  }

  /** Asks for a line of memory ahead of its use. No address can make it fail. */
  prefetch(from: Memory): void {
    const { x, b } = extensionsOf(from);
    this.bytes.push(0x40 | (x << 1) | b, 0x0f, 0x18);
    this.operands(1, from);
  }

  /** Runs `body`, and again for as long as the condition holds after it. */
  loop(condition: keyof typeof CONDITIONS, body: () => void): void {
    const start = this.bytes.length;
    body();
    this.bytes.push(0x0f, CONDITIONS[condition]);
    this.doubleWord(start - (this.bytes.length + 4));
  }

  /** Those with no operand, or with fixed ones. */
  plain(name: keyof typeof PLAIN): void {
    this.bytes.push(...PLAIN[name]);
  }

  private general(opcode: number, reg: number, rm: Operand): void {
    const { x, b } = extensionsOf(rm);
    this.bytes.push(0x48 | (bit(reg, 3) << 2) | (x << 1) | b, opcode);
    this.operands(reg, rm);
  }

  /** An offset always takes four bytes, as EVEX would scale a shorter one. */
  private operands(reg: number, rm: Operand): void {
    const middle = (reg & 7) << 3;
    if (typeof rm === 'number') return void this.bytes.push(0xc0 | middle | (rm & 7));
    const { base, offset, index, scale = 0 } = rm;
    if (index === undefined) this.bytes.push(0x80 | middle | (base & 7));
    else this.bytes.push(0x84 | middle, (scale << 6) | ((index & 7) << 3) | (base & 7));
    this.doubleWord(offset);
  }

  private doubleWord(value: number): void {
    this.bytes.push(value & 255, (value >> 8) & 255, (value >> 16) & 255, (value >> 24) & 255);
  }
}

const PLAIN = {
  pushRbx: [0x53],
  popRbx: [0x5b],
  pushRbp: [0x55],
  popRbp: [0x5d],
  ret: [0xc3],
  jumpToRdx: [0xff, 0xe2],
  vzeroupper: [0xc5, 0xf8, 0x77],
  cpuid: [0x0f, 0xa2],
  xgetbv: [0x0f, 0x01, 0xd0],
  /** Marks where an indirect call may land, for systems that check. */
  endbr64: [0xf3, 0x0f, 0x1e, 0xfa],
};

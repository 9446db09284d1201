/** Plain lines for a large file. WebAssembly takes sixteen bytes at a time, to find the cells and the words seen before. */
import { compile } from 'watr';
import type { Lexicon } from './lexicon.ts';
import { PlainLines } from './plain-lines.ts';

const PAGE = 65_536;
const VECTOR = 16;

/**
 * A hash table holds words of up to a vector, padded with NUL, which no text holds. Each is followed by its lexicon's
 * number and its code.
 */
const SLOT_BITS = 17;
const SLOT_BYTES = 32;
const TABLE_BYTES = SLOT_BYTES * 2 ** SLOT_BITS;
const MOST_WORDS = 2 ** SLOT_BITS / 2;

/** The table is followed by a vector of ones and one of zeros, the address of the slot last tried, and room for codes. */
const ONES = TABLE_BYTES;
const LAST_SLOT = ONES + 2 * VECTOR;
const CODES = LAST_SLOT + VECTOR;
const MOST_CODES = 4096;
const TEXT = CODES + 2 * MOST_CODES;

const get = (name: string): string => `(local.get $${name})`;
const plus = (name: string, amount: number): string => `(i32.add ${get(name)} (i32.const ${amount}))`;
const advance = (name: string, amount: number): string => `(local.tee $${name} ${plus(name, amount)})`;
const bytesThat = (test: string, code: string): string => `(i8x16.${test} ${get('bytes')} (i8x16.splat ${code}))`;
const codeOf = (character: string): string => `(i32.const ${character.charCodeAt(0)})`;

/** As signed bytes, those beyond ASCII are below a space. */
const IS_OTHER = `
  (v128.or
    (v128.or ${bytesThat('le_s', codeOf(' '))} ${bytesThat('eq', codeOf('\x7f'))})
    (v128.or ${bytesThat('eq', codeOf('='))} ${bytesThat('eq', codeOf(':'))}))`;

/** Fills the three arrays at these addresses as `PlainLines` describes them, and gives the number of lines. */
const FIND_CELLS = `
  (func (export "findCells")
    (param $size i32) (param $delimiter i32) (param $starts i32) (param $firstCells i32) (param $hasOthers i32) (result i32)
    (local $block i32) (local $bytes v128) (local $left i32) (local $at i32) (local $code i32)
    (local $cells i32) (local $lines i32)
    (loop $blocks
      (local.set $bytes (v128.load offset=${TEXT} ${get('block')}))
      (local.set $left (i8x16.bitmask (v128.or ${bytesThat('eq', get('delimiter'))} ${IS_OTHER})))
      (if ${get('left')} (then (loop $candidates
        (local.set $at (i32.add ${get('block')} (i32.ctz ${get('left')})))
        (local.set $code (i32.load8_u offset=${TEXT} ${get('at')}))
        (if (i32.or (i32.eq ${get('code')} ${get('delimiter')}) (i32.eq ${get('code')} ${codeOf('\n')}))
          (then
            (i32.store ${advance('starts', 4)} ${plus('at', 1)})
            (local.set $cells ${plus('cells', 1)})
            (if (i32.eq ${get('code')} ${codeOf('\n')}) (then
              (i32.store ${advance('firstCells', 4)} ${get('cells')})
              (local.set $lines ${plus('lines', 1)}))))
          (else (i32.store8 (i32.add ${get('hasOthers')} ${get('lines')}) (i32.const 1))))
        (br_if $candidates (local.tee $left (i32.and ${get('left')} ${plus('left', -1)}))))))
      (br_if $blocks (i32.lt_u ${advance('block', VECTOR)} ${get('size')})))
    ${get('lines')})`;

const mixed = (a: string, b: string): string => `(i64.mul (i64.xor ${a} ${b}) (i64.const 0x1e3779b97f4a7c15))`;
const half = (lane: number): string => `(i64x2.extract_lane ${lane} ${get('word')})`;
const HASH = mixed(`(i64.rotl ${mixed(half(0), `(i64.extend_i32_u ${get('lexicon')})`)} (i64.const 32))`, half(1));

/**
 * Writes codes from place `i` on, for the cells whose starts are at the address `cell` and every `step` bytes after it.
 * It gives the place at which it stopped: `count`, or that of a word that is too long, or new. A new one is left in the
 * slot last tried, for the caller to claim.
 */
const FILL_KNOWN = `
  (func (export "fillKnown")
    (param $lexicon i32) (param $i i32) (param $count i32) (param $cell i32) (param $step i32) (result i32)
    (local $start i32) (local $length i32) (local $word v128) (local $slot i32) (local $owner i32)
    (block $stop (loop $cells
      (br_if $stop (i32.ge_u ${get('i')} ${get('count')}))
      (local.set $start (i32.load ${get('cell')}))
      (local.set $length (i32.sub (i32.load offset=4 ${get('cell')}) ${plus('start', 1)}))
      (br_if $stop (i32.gt_u ${get('length')} (i32.const ${VECTOR})))
      (local.set $word (v128.and
        (v128.load offset=${TEXT} ${get('start')})
        (v128.load (i32.sub (i32.const ${ONES + VECTOR}) ${get('length')}))))
      (local.set $slot (i32.mul
        (i32.wrap_i64 (i64.shr_u ${HASH} (i64.const ${64 - SLOT_BITS}))) (i32.const ${SLOT_BYTES})))
      (loop $slots
        (if (i32.eqz (local.tee $owner (i32.load offset=${VECTOR} ${get('slot')}))) (then
          (v128.store ${get('slot')} ${get('word')})
          (i32.store (i32.const ${LAST_SLOT}) ${get('slot')})
          (br $stop)))
        (if (i32.or (i32.ne ${get('owner')} ${get('lexicon')}) (v128.any_true (v128.xor ${get('word')} (v128.load ${get('slot')}))))
          (then
            (local.set $slot (i32.and ${plus('slot', SLOT_BYTES)} (i32.const ${TABLE_BYTES - 1})))
            (br $slots))))
      (i32.store16 offset=${CODES} (i32.shl ${get('i')} (i32.const 1)) (i32.load offset=${VECTOR + 4} ${get('slot')}))
      (local.set $i ${plus('i', 1)})
      (local.set $cell (i32.add ${get('cell')} ${get('step')}))
      (br $cells)))
    ${get('i')})`;

type Functions = Record<'findCells' | 'fillKnown', (...numbers: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

function functionsOver(memory: WebAssembly.Memory): Functions {
  compiled ??= new WebAssembly.Module(
    compile(`(module (import "lines" "memory" (memory 1)) ${FIND_CELLS} ${FILL_KNOWN})`) as Uint8Array<ArrayBuffer>,
  );
  return new WebAssembly.Instance(compiled, { lines: { memory } }).exports as Functions;
}

export class VectorLines extends PlainLines {
  private functions!: Functions;
  private table = new Int32Array(0);
  private codes = new Uint16Array(0);
  private wordsInTable = 0;
  /** From 1, as 0 marks a free slot. */
  private readonly numbers = new Map<Lexicon, number>();

  override fillCodes(into: Uint16Array, lexicon: Lexicon, first: number, stride: number): void {
    const { functions, codes, view, starts } = this;
    const number = this.numbers.get(lexicon) ?? this.numbers.size + 1;
    this.numbers.set(lexicon, number);
    for (let done = 0; done < into.length; done += MOST_CODES) {
      const count = Math.min(into.length - done, MOST_CODES);
      for (let i = 0; i < count; i++) {
        const address = starts.byteOffset + 4 * (first + (done + i) * stride);
        if ((i = functions.fillKnown(number, i, count, address, 4 * stride)) === count) break;
        const cell = first + (done + i) * stride;
        const end = starts[cell + 1] - 1;
        codes[i] = lexicon.codeAt(view, starts[cell], end);
        if (end - starts[cell] <= VECTOR) this.claimSlot(number, codes[i]);
      }
      into.set(codes.subarray(0, count), done);
    }
  }

  protected override findCells(size: number): number {
    const addresses = [this.starts, this.firstCells, this.hasOthers].map(({ byteOffset }) => byteOffset);
    return this.functions.findCells(size, this.delimiter.charCodeAt(0), ...addresses);
  }

  /** A new memory, as to grow one would detach its buffer, and V8 then checks for that at each use of any typed array. */
  protected override roomFor(size: number): { buffer: ArrayBuffer; offset: number } {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((TEXT + size) / PAGE) });
    const { buffer } = memory;
    new Uint8Array(buffer, ONES, VECTOR).fill(0xff);
    this.functions = functionsOver(memory);
    this.table = new Int32Array(buffer, 0, CODES / 4);
    this.codes = new Uint16Array(buffer, CODES, MOST_CODES);
    this.wordsInTable = 0;
    return { buffer, offset: TEXT };
  }

  /** The lexicons know every word, so a table that fills up can start afresh. */
  private claimSlot(lexicon: number, code: number): void {
    const { table } = this;
    const owner = (table[LAST_SLOT / 4] + VECTOR) / 4;
    table[owner] = lexicon;
    table[owner + 1] = code;
    if (++this.wordsInTable < MOST_WORDS) return;
    table.fill(0, 0, TABLE_BYTES / 4);
    this.wordsInTable = 0;
  }
}

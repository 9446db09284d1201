/**
 * The body of a loop as machine code, for some vectors side by side. Their instructions take turns, so that one's long
 * chain of arithmetic does not leave the processor waiting.
 */
import { indices } from '../../../numerics/vectors.ts';
import { known } from '../../traverse.ts';
import { DOUBLE, PADDING } from '../layout.ts';
import { MANTISSA_BITS, PARTIALS, type Place, type Store, type Vector, type VectorOperation } from '../vectors.ts';
import {
  type Assembler,
  type Fields,
  type FORMS,
  GENERAL,
  type Lanes,
  type Memory,
  type Operand,
} from './assembler.ts';
import { allocateRegisters, type Instruction, newValue, type Value } from './registers.ts';
import { residentsOf, type Residents } from './residents.ts';
import { type BodyStep, isStore } from './steps.ts';

const { rax, rcx, rdx, rsi, r8, r9, r10 } = GENERAL;

/** What the general registers hold while a body runs: addresses, all but `scratch` within the kernel's memory. */
export const POINTERS = { memory: rdx, scratch: rcx, month: r8, path: r9, cell: r10 } as const;

/** In the loop of a stage: the bytes from where the pointers stand. */
export const INDEX = rsi;

/**
 * After its pointer, the scratch area has slots that hold any vector: the first for look-ups, and the rest for spills.
 * The rows that stages pass vectors on in lie before it.
 */
export const SLOT_BYTES = 64;

/** Which paths, or months, one run of a body covers, counted from where the pointers stand. */
export interface Span {
  readonly first: number;
  readonly lanes: Lanes;
  readonly copies: number;
}

/** The loop that a stage runs in. */
export interface Loop {
  /** Emits the loop around its body. */
  readonly around: (body: () => void) => void;
  /** The places that `INDEX` is added to. */
  readonly indexed: readonly Place['along'][];
  /** How many bytes on in a row of paths the stage will read when it next runs. */
  readonly ahead?: number;
}

const BINARY = {
  add: 'vaddpd',
  sub: 'vsubpd',
  mul: 'vmulpd',
  div: 'vdivpd',
  and: 'vandpd',
  or: 'vorpd',
  addBits: 'vpaddq',
  subBits: 'vpsubq',
} as const;
const COMMUTING = new Set(['add', 'mul', 'and', 'or', 'addBits']);

/** These take their operands the other way round. */
const REVERSED = { quickMin: 'vminpd', quickMax: 'vmaxpd', andNot: 'vandnpd' } as const;
const PREDICATES = { equal: 0, less: 1, atMost: 2, unequal: 4 };
const SHIFTS = { toExponent: 6, fromExponent: 2 };
const ROUND_DOWN = 9;
const MASK_REGISTER = 1;

/** Two vectors of eight hold a table that one instruction can look up. */
const SHORT_TABLE = 16;

const isAmong = <Table extends object>(op: string, table: Table): op is Extract<keyof Table, string> => op in table;

/** The k-th double from a place, for a place that is no pick. */
export function memoryAt({ address, along }: Place, k = 0): Memory {
  if (along === undefined) return { base: POINTERS.memory, offset: address };
  if (along === 'partial') return { base: POINTERS.memory, offset: address + DOUBLE * (k % PARTIALS) };
  if (along === 'chunk') return { base: POINTERS.scratch, offset: address + DOUBLE * k };
  return { base: POINTERS[along], offset: address + DOUBLE * k };
}

type Selected = Omit<Instruction, 'output'>;

/** Chooses the instructions for one body. */
class Selector {
  readonly instructions: Instruction[] = [];
  /** Each vector's copies. */
  private readonly values = new Map<Vector, Value[]>();
  private readonly lanes: Lanes;
  private readonly fetched = new Set<string>();
  private rowInRax?: Place;

  constructor(
    private readonly code: Assembler,
    private readonly span: Span,
    private readonly residents: Residents,
    private readonly loop?: Loop,
  ) {
    this.lanes = span.lanes;
    for (const [splat, register] of residents.splats) {
      const value = newValue({ register, isResident: true });
      this.values.set(splat, new Array<Value>(span.copies).fill(value));
    }
  }

  compute(vector: Vector): void {
    this.values.set(
      vector,
      indices(this.span.copies).map((copy) => this.add(this.instructionFor(vector, copy))),
    );
  }

  /** Copies that go to the same running totals are added in a register, in their order. */
  store(store: Store): void {
    const { place, value, adds } = store;
    const values = this.copiesOf(value);
    const totals = this.residents.totals.get(store);
    if (totals) return values.forEach((each, copy) => this.addTo(totals[copy % totals.length], each));
    const period = place.along === 'partial' ? PARTIALS / this.lanes : Infinity;
    for (const copy of indices(Math.min(values.length, period))) {
      const at = (): Memory => this.located(place, copy);
      const [first, ...rest] = values.filter((_, other) => other % period === copy);
      const started = adds
        ? this.add({ inputs: [first], emit: (reg, [a]) => this.vector('vaddpd', { reg, vvvv: Number(a), rm: at() }) })
        : first;
      const stored = rest.reduce((sum, next) => this.add(this.select('add', [sum, next])), started);
      this.instructions.push({
        inputs: [stored],
        emit: (_, [reg]) => this.vector('store', { reg: Number(reg), rm: at() }),
      });
    }
  }

  private addTo(reg: number, value: Value): void {
    this.instructions.push({
      inputs: [value],
      takesMemory: true,
      emit: (_, [rm]) => this.vector('vaddpd', { reg, vvvv: reg, rm }),
    });
  }

  /** A splat or a load that is no step of its own is read when it is needed, as often as it is. */
  private copiesOf(vector: Vector): Value[] {
    if (this.values.has(vector) || !('place' in vector)) return known(this.values, vector);
    const { place } = vector;
    const splat =
      vector.op === 'splat'
        ? newValue({ home: () => ({ ...memoryAt(place), isSplat: true }), isSplat: true })
        : undefined;
    const copies = indices(this.span.copies).map(
      (copy) => splat ?? newValue({ home: () => this.located(place, copy) }),
    );
    this.values.set(vector, copies);
    return copies;
  }

  private instructionFor(vector: Vector, copy: number): Selected {
    const args = vector.args.map((arg) => this.copiesOf(arg)[copy]);
    if (!('place' in vector)) return this.select(vector.op, args);
    const { place } = vector;
    if (vector.op !== 'lookUp')
      return { inputs: [], emit: (reg) => this.vector('load', { reg, rm: this.located(place, copy) }) };
    return this.lanes === 8 && vector.entries <= SHORT_TABLE
      ? this.permutation(args[0], place)
      : { inputs: args, emit: (reg, [positions]) => this.lookUp(reg, Number(positions), place) };
  }

  /** A look-up in a short table. What lies after the table is loaded with it, and never chosen. */
  private permutation(positions: Value, { address }: Place): Selected {
    const half = (which: number): Memory => memoryAt({ address: address + (which * DOUBLE * SHORT_TABLE) / 2 });
    const whole = this.add({ inputs: [positions], emit: (reg, [rm]) => this.vector('vcvttpd2qq', { reg, rm }) });
    return {
      inputs: [whole],
      writesEarly: true,
      emit: (reg, [vvvv]) => {
        this.vector('load', { reg, rm: half(0) });
        this.vector('vpermt2pd', { reg, vvvv: Number(vvvv), rm: half(1) });
      },
    };
  }

  private select(op: VectorOperation, args: readonly Value[]): Selected {
    const binary = (form: keyof typeof FORMS, inputs: readonly Value[]): Selected => ({
      inputs,
      takesMemory: true,
      commutes: COMMUTING.has(op),
      emit: (reg, [a, rm]) => this.vector(form, { reg, vvvv: Number(a), rm }),
    });
    if (isAmong(op, BINARY)) return binary(BINARY[op], args);
    if (isAmong(op, REVERSED)) return binary(REVERSED[op], args.toReversed());
    if (isAmong(op, PREDICATES))
      return {
        inputs: args,
        takesMemory: true,
        emit: (reg, [a, rm]) => this.compare(reg, Number(a), rm, PREDICATES[op]),
      };
    if (isAmong(op, SHIFTS))
      return {
        inputs: args,
        emit: (vvvv, [rm]) => this.vector('shift', { reg: SHIFTS[op], vvvv, rm, immediate: MANTISSA_BITS }),
      };
    if (op === 'choose') {
      const [yes, no, mask] = args;
      return {
        inputs: [mask, no, yes],
        takesMemory: true,
        emit: (reg, [by, vvvv, rm]) => this.blend({ reg, vvvv: Number(vvvv), rm }, Number(by)),
      };
    }
    const immediate = op === 'floor' ? ROUND_DOWN : undefined;
    return {
      inputs: args,
      takesMemory: true,
      emit: (reg, [rm]) => this.vector(op === 'floor' ? 'vroundpd' : 'vsqrtpd', { reg, rm, immediate }),
    };
  }

  /** With eight lanes a comparison gives a mask register, which is then spread over a vector. */
  private compare(reg: number, vvvv: number, rm: Operand, immediate: number): void {
    if (this.lanes < 8) return this.vector('vcmppd', { reg, vvvv, rm, immediate });
    this.vector('vcmppd', { reg: MASK_REGISTER, vvvv, rm, immediate });
    this.vector('vpmovm2q', { reg, rm: MASK_REGISTER });
  }

  private blend(fields: Fields, mask: number): void {
    if (this.lanes < 8) return this.vector('vblendvpd', { ...fields, immediate: mask << 4 });
    this.vector('vpmovq2m', { reg: MASK_REGISTER, rm: mask });
    this.vector('vblendmpd', { ...fields, mask: MASK_REGISTER });
  }

  private lookUp(reg: number, positions: number, { address }: Place): void {
    const laneAt = (lane: number): Memory => ({ base: POINTERS.scratch, offset: DOUBLE * lane });
    this.vector('store', { reg: positions, rm: laneAt(0) });
    for (let lane = 0; lane < this.lanes; lane++) {
      this.code.vector('vcvttsd2si', 2, { reg: rax, rm: laneAt(lane) });
      this.code.move(rax, { base: POINTERS.memory, index: rax, scale: 3, offset: address });
      this.code.store(laneAt(lane), rax);
    }
    this.vector('load', { reg, rm: laneAt(0) });
    this.rowInRax = undefined;
  }

  /** For a pick this emits the load of its row's address, so it is called just before the instruction that uses the memory. */
  private located(place: Place, copy: number): Memory {
    const memory = memoryAt(place, this.span.first + copy * this.lanes);
    const isIndexed = this.loop?.indexed.includes(place.along);
    if (place.row && this.rowInRax !== place.row) {
      this.code.move(rax, memoryAt(place.row));
      this.code.compute('add', rax, POINTERS.cell);
      this.rowInRax = place.row;
    }
    const found = {
      base: place.row ? rax : memory.base,
      offset: memory.offset,
      index: isIndexed ? INDEX : undefined,
    };
    if (isIndexed && place.along === 'cell' && (copy * this.lanes) % PADDING === 0) this.fetchAhead(found, place);
    return found;
  }

  /** Rows of paths outgrow the near caches, and a stage reads each in a burst that is too short for the processor to foresee. */
  private fetchAhead(memory: Memory, { row }: Place): void {
    const line = `${row?.address} ${memory.offset}`;
    const ahead = this.loop?.ahead;
    if (ahead && !this.fetched.has(line)) this.code.prefetch({ ...memory, offset: memory.offset + ahead });
    this.fetched.add(line);
  }

  private add({ inputs, takesMemory, commutes, writesEarly, emit }: Selected): Value {
    const output = newValue();
    this.instructions.push({ inputs, takesMemory, commutes, writesEarly, emit, output });
    return output;
  }

  private vector(form: keyof typeof FORMS, fields: Fields): void {
    this.code.vector(form, this.lanes, fields);
  }
}

const splatForm = (lanes: Lanes): keyof typeof FORMS => (lanes === 2 ? 'vmovddup' : 'vbroadcastsd');

/** Emits the steps, once or in a loop, and gives the number of scratch slots that they use. */
export function emitSteps(code: Assembler, steps: readonly BodyStep[], span: Span, loop?: Loop): number {
  const { lanes } = span;
  const residents = residentsOf(steps, span, loop !== undefined);
  const selector = new Selector(code, span, residents, loop);
  for (const step of steps) {
    if (isStore(step)) selector.store(step);
    else selector.compute(step);
  }
  const moveTotals = (form: 'load' | 'store'): void => {
    for (const [{ place }, registers] of residents.totals)
      registers.forEach((reg, copy) => code.vector(form, lanes, { reg, rm: memoryAt(place, copy * lanes) }));
  };
  let spills = 0;
  const emit = (): void => {
    spills = allocateRegisters(selector.instructions, residents.registersLeft, {
      load: (reg, { isSplat, ...rm }) => code.vector(isSplat ? splatForm(lanes) : 'load', lanes, { reg, rm }),
      takesSplats: lanes === 8,
      spill: (reg, slot) => {
        const rm = { base: POINTERS.scratch, offset: SLOT_BYTES * (1 + slot) };
        code.vector('store', lanes, { reg, rm });
        return rm;
      },
    });
  };
  for (const [{ place }, reg] of residents.splats) code.vector(splatForm(lanes), lanes, { reg, rm: memoryAt(place) });
  moveTotals('load');
  if (loop) loop.around(emit);
  else emit();
  moveTotals('store');
  return 1 + spills;
}

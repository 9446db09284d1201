/** A program as one function, run(first, last), under the System V calling convention. */
import { DOUBLE, monthRow, PADDING, pathsIn } from '../layout.ts';
import { type Body, PARTIALS, type Place, type Program } from '../vectors.ts';
import { Assembler, GENERAL, type General, type Lanes, type Memory, registersFor } from './assembler.ts';
import { emitSteps, INDEX, type Loop, memoryAt, POINTERS, SLOT_BYTES, type Span } from './body.ts';
import { interleaved } from './schedule.ts';
import { stagesOf } from './stages.ts';
import { type BodyStep, stepsIn } from './steps.ts';

const { rax, rbx, rbp, rsi, rdi, r11 } = GENERAL;

/** The first and the last month, until the pointers are set. The last comes in rsi, which the stages need. */
const [FIRST, LAST] = [rdi, rbp];
const COUNTERS = { months: rdi, groups: rbx, chunks: rbp } as const;
const TOTAL_POINTER = r11;

/** Stages run over so many paths at a time, so that what they pass on stays in the first cache. */
const CHUNK = 128;

/** The loop over paths takes at least so many in a round, as vectors side by side. */
const ROUND = 16;

/** Four vectors hide one another's waits best. A body longer than this runs too seldom to repay so much code. */
const SIDE_BY_SIDE = { vectors: 4, longestBody: 700 };

const FEWEST_STAGED = 32;

/** The time that it takes to order a body grows faster than the body. */
const LONGEST_INTERLEAVED = 2000;

interface StageLoop extends Omit<Loop, 'around'> {
  readonly start: () => void;
  readonly length: number;
}

/** The code of a body's loops, and the scratch area that it needs. */
interface Piece {
  readonly bytes: readonly number[];
  readonly slots: number;
  readonly rowBytes: number;
}

/** Programs that differ only in their number of paths have their longest pieces in common. */
const pieces = new WeakMap<Body, Map<string, Piece>>();

class FunctionWriter {
  readonly code = new Assembler();
  slots = 1;
  rowBytes = 0;

  constructor(
    private readonly program: Program,
    private readonly lanes: Lanes,
  ) {}

  write(): void {
    const { code, program } = this;
    code.plain('pushRbx');
    code.plain('pushRbp');
    code.move(LAST, rsi);
    this.body(program.once, { first: 0, lanes: 2, copies: 1 });
    if (program.months.length > 0) this.writeOnce(program.months, program.extent.months, () => this.prepareMonths());
    code.move(rax, program.backwards ? LAST : FIRST);
    code.compute('sub', LAST, FIRST);
    code.move(COUNTERS.months, LAST);
    code.computeWith('add', COUNTERS.months, 1);
    this.pointAtMonth(rax);
    if (program.starts.length > 0) this.startStates();
    code.loop('notZero', () => this.month());
    for (const name of ['vzeroupper', 'popRbp', 'popRbx', 'ret'] as const) code.plain(name);
  }

  private body(body: Body, span: Span): void {
    this.slots = Math.max(this.slots, emitSteps(this.code, this.stepsFor(body, span), span));
  }

  private get hasFewPaths(): boolean {
    return pathsIn(this.program.extent) < FEWEST_STAGED;
  }

  /** With few paths the time goes to the months and to bodies that no loop overlaps, so their order is worth choosing. */
  private isInterleaved(steps: readonly BodyStep[]): boolean {
    return this.hasFewPaths && steps.length <= LONGEST_INTERLEAVED;
  }

  private stepsFor(body: Body, { lanes, copies }: Omit<Span, 'first'>): BodyStep[] {
    return stepsIn(body, (steps) =>
      this.isInterleaved(steps) ? interleaved(steps, copies, registersFor(lanes)) : steps,
    );
  }

  /** `write` must give code that depends on nothing but the body, the width of vectors, whether paths are few, and the `variant`. */
  private writeOnce(body: Body, variant: number, write: () => void): void {
    const { code } = this;
    const known = pieces.get(body) ?? new Map<string, Piece>();
    const key = [this.lanes, this.hasFewPaths, variant].join();
    const piece = known.get(key);
    if (piece) {
      for (const byte of piece.bytes) code.bytes.push(byte);
      this.slots = Math.max(this.slots, piece.slots);
      this.rowBytes = Math.max(this.rowBytes, piece.rowBytes);
      return;
    }
    const start = code.bytes.length;
    write();
    pieces.set(body, known.set(key, { bytes: code.bytes.slice(start), slots: this.slots, rowBytes: this.rowBytes }));
  }

  /** Runs each stage of a body while the index, which `start` sets to no less than minus `length` doubles, counts up to zero. */
  private inStages(steps: readonly BodyStep[], copies: number, loop: StageLoop): void {
    const { code, lanes } = this;
    const around = (round: () => void): void => {
      loop.start();
      code.loop('notZero', () => {
        round();
        code.computeWith('add', INDEX, DOUBLE * lanes * copies);
      });
    };
    const rowAt = (row: number): Place => {
      this.rowBytes = Math.max(this.rowBytes, DOUBLE * loop.length * (row + 1));
      return { address: -DOUBLE * loop.length * row, along: 'chunk' };
    };
    for (const stage of this.isInterleaved(steps) ? [steps] : stagesOf(steps, rowAt))
      this.slots = Math.max(this.slots, emitSteps(code, stage, { first: 0, lanes, copies }, { ...loop, around }));
  }

  /** A pointer at so many bytes for each month into the kernel's memory. */
  private point(pointer: General, month: General, bytes: number): void {
    this.code.multiply(pointer, month, bytes);
    this.code.compute('add', pointer, POINTERS.memory);
  }

  private pointAtMonth(month: General): void {
    const { groups, groupSize } = this.program.extent;
    this.point(POINTERS.month, month, DOUBLE);
    this.point(POINTERS.cell, month, DOUBLE * groups * groupSize);
    this.point(TOTAL_POINTER, month, DOUBLE * groups);
  }

  /** Rows of months are padded, so the months that are asked for are rounded outwards. */
  private prepareMonths(): void {
    const { code, program } = this;
    const [end, fromEnd] = [rax, COUNTERS.groups];
    code.move(end, LAST);
    code.computeWith('add', end, PADDING);
    code.computeWith('and', end, -PADDING);
    this.point(POINTERS.month, end, DOUBLE);
    code.move(fromEnd, FIRST);
    code.computeWith('and', fromEnd, -PADDING);
    code.compute('sub', fromEnd, end);
    const copies = PADDING / this.lanes;
    this.inStages(this.stepsFor(program.months, { lanes: this.lanes, copies }), copies, {
      start: () => code.multiply(INDEX, fromEnd, DOUBLE),
      length: monthRow(program.extent),
      indexed: ['month', 'chunk'],
    });
  }

  private startStates(): void {
    const { groups, groupSize } = this.program.extent;
    this.code.move(POINTERS.path, POINTERS.memory);
    this.overPaths(this.program.starts, groups * groupSize, [POINTERS.path]);
  }

  /** Runs a body on so many paths, and leaves the pointers after them. What whole rounds leave takes narrower vectors. */
  private overPaths(body: Body, count: number, pointers: readonly General[]): void {
    const { code, lanes } = this;
    const advance = (paths: number): void =>
      pointers.forEach((pointer) => code.computeWith('add', pointer, DOUBLE * paths));
    // A few paths are not worth a loop.
    const rest = count < FEWEST_STAGED ? count : count % ROUND;
    const lastChunk = (count - rest) % CHUNK;
    const chunk = (paths: number): void => {
      advance(paths);
      this.writeOnce(body, paths, () => this.overChunk(body, paths));
    };
    this.repeat(COUNTERS.chunks, Math.floor((count - rest) / CHUNK), () => chunk(CHUNK));
    if (lastChunk > 0) chunk(lastChunk);
    let first = 0;
    for (const narrower of ([8, 4, 2] as const).filter((width) => width <= lanes)) {
      const copies = Math.floor((rest - first) / narrower);
      if (copies > 0) this.body(body, { first, lanes: narrower, copies });
      first += copies * narrower;
    }
    if (rest > 0) advance(rest);
  }

  /** Runs a body on the paths just before the pointers, a whole number of rounds. */
  private overChunk(body: Body, paths: number): void {
    const { code, lanes } = this;
    const steps = stepsIn(body);
    const { vectors, longestBody } = SIDE_BY_SIDE;
    const isWide = paths % (vectors * lanes) === 0 && steps.length <= longestBody;
    const start = (): void => {
      code.compute('sub', INDEX, INDEX);
      code.computeWith('sub', INDEX, DOUBLE * paths);
    };
    const loop = { start, length: CHUNK, indexed: ['path', 'cell', 'chunk'], ahead: DOUBLE * CHUNK } as const;
    this.inStages(steps, isWide ? vectors : ROUND / lanes, loop);
  }

  private repeat(counter: General, times: number, body: () => void): void {
    if (times <= 1) return times === 1 ? body() : undefined;
    this.code.moveNumber(counter, times);
    this.code.loop('notZero', () => {
      body();
      this.code.computeWith('sub', counter, 1);
    });
  }

  private month(): void {
    const { code, program } = this;
    const { groups, groupSize } = program.extent;
    code.move(POINTERS.path, POINTERS.memory);
    this.repeat(COUNTERS.groups, groups, () => {
      this.overPaths(program.paths, groupSize, [POINTERS.path, POINTERS.cell]);
      this.storeTotals();
      code.computeWith('add', TOTAL_POINTER, DOUBLE);
    });
    code.computeWith('add', POINTERS.month, program.backwards ? -DOUBLE : DOUBLE);
    if (program.backwards) {
      code.computeWith('sub', POINTERS.cell, 2 * DOUBLE * groups * groupSize);
      code.computeWith('sub', TOTAL_POINTER, 2 * DOUBLE * groups);
    }
    code.computeWith('sub', COUNTERS.months, 1);
  }

  /** Stores each of a group's totals, and clears its running totals for the next group. */
  private storeTotals(): void {
    const { code, lanes } = this;
    const [zero, sum, other] = [0, 1, 2];
    code.vector('vxorpd', 2, { reg: zero, vvvv: zero, rm: zero });
    for (const { partials, factor, address } of this.program.totals) {
      const into = { base: TOTAL_POINTER, offset: address };
      if (partials === undefined) {
        code.vector('storeScalar', 2, { reg: zero, rm: into });
        continue;
      }
      const from = (k: number): Memory => memoryAt({ address: partials, along: 'partial' }, k);
      for (const [reg, k] of [
        [sum, 0],
        [other, 2],
      ]) {
        code.vector('load', 2, { reg, rm: from(k) });
        code.vector('vaddpd', 2, { reg, vvvv: reg, rm: from(k + 4) });
      }
      code.vector('vaddpd', 2, { reg: sum, vvvv: sum, rm: other });
      code.vector('vunpckhpd', 2, { reg: other, vvvv: sum, rm: sum });
      code.vector('vaddsd', 2, { reg: sum, vvvv: sum, rm: other });
      code.vector('vmulsd', 2, { reg: sum, vvvv: sum, rm: memoryAt(factor) });
      code.vector('storeScalar', 2, { reg: sum, rm: into });
      for (let k = 0; k < PARTIALS; k += lanes) code.vector('store', lanes, { reg: zero, rm: from(k) });
    }
  }
}

export interface MachineCode {
  readonly scratchBytes: number;
  /** The function's bytes, for a kernel's memory and a scratch area at these addresses. Their number is always the same. */
  readonly at: (memory: number, scratch: number) => number[];
}

export function machineCodeOf(program: Program, lanes: Lanes): MachineCode {
  const writer = new FunctionWriter(program, lanes);
  writer.write();
  const { rowBytes } = writer;
  const at = (memory: number, scratch: number): number[] => {
    const start = new Assembler();
    start.plain('endbr64');
    start.moveNumber(POINTERS.memory, memory);
    start.moveNumber(POINTERS.scratch, scratch + rowBytes);
    return start.bytes.concat(writer.code.bytes);
  };
  return { scratchBytes: rowBytes + SLOT_BYTES * writer.slots, at };
}

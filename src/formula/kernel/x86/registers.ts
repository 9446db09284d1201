/** Gives values their vector registers in a straight run of code. When none is free, the value needed latest leaves (Belady, 1966). */
import type { Memory, Operand } from './assembler.ts';

/** A vector as the code holds it. */
export interface Value {
  /** The instructions that read it, in order. */
  readonly uses: number[];
  usesLeft: number;
  register?: number;
  /** Where it can be read from again: the place that it was loaded from, or the one that it was spilled to. */
  home?: () => Memory;
  /** Whether its home is one double, for every lane. */
  readonly isSplat?: boolean;
  /** Whether it has a register of its own for the whole of a loop, outside those that are handed out here. */
  readonly isResident?: boolean;
}

/** Values all have the same keys, which makes the allocator quicker. */
export function newValue({ register, home, isSplat, isResident }: Omit<Value, 'uses' | 'usesLeft'> = {}): Value {
  return { uses: [], usesLeft: 0, register, home, isSplat, isResident };
}

export interface Instruction {
  /** Each must be in a register, but the last may be in memory if `takesMemory`. */
  readonly inputs: readonly Value[];
  readonly takesMemory?: boolean;
  /** Whether the two inputs may change places. */
  readonly commutes?: boolean;
  readonly output?: Value;
  /** Whether it writes its output before it has read its inputs. If not, the output may take the register of one of them. */
  readonly writesEarly?: boolean;
  readonly emit: (output: number, inputs: readonly Operand[]) => void;
}

export interface Moves {
  /** Whether an instruction can itself spread a double from memory over its lanes. */
  readonly takesSplats: boolean;
  load(register: number, from: Memory): void;
  /** Stores a register in the spill slot of this number, and gives its place. */
  spill(register: number, slot: number): Memory;
}

/** A value that needs no store to leave counts as needed this many times later. */
const CHEAP_TO_EVICT = 3;

const NONE: readonly Value[] = [];

class Allocator {
  private readonly held: (Value | undefined)[];
  private readonly slots = new Map<Value, number>();
  private readonly freeSlots: number[] = [];
  private now = 0;
  slotsUsed = 0;

  constructor(
    registers: number,
    private readonly moves: Moves,
  ) {
    this.held = new Array<Value | undefined>(registers).fill(undefined);
  }

  run({ inputs: given, takesMemory, commutes, output, writesEarly, emit }: Instruction): void {
    const inputs = commutes && this.isFoldable(given[0]) ? [given[1], given[0]] : given;
    const last = inputs.length - 1;
    const isFolded = takesMemory && this.isFoldable(inputs[last]) && inputs.indexOf(inputs[last]) === last;
    const home = isFolded ? inputs[last].home : undefined;
    const operands: Operand[] = [];
    for (let i = 0; i < (home ? last : inputs.length); i++) operands.push(this.inRegister(inputs[i], inputs));
    const early = output && writesEarly ? this.take(output, inputs) : undefined;
    for (let i = 0; i <= last; i++) if (--inputs[i].usesLeft === 0) this.leaveRegister(inputs[i]);
    const into = early ?? (output ? this.take(output, NONE) : -1);
    if (home) operands.push(home());
    emit(into, operands);
    // A slot is free only now, or a spill for the output could overwrite an input that is read from memory.
    for (let i = 0; i <= last && this.slots.size > 0; i++) if (inputs[i].usesLeft === 0) this.leaveSlot(inputs[i]);
    this.now++;
  }

  private isFoldable({ register, isSplat }: Value): boolean {
    return register === undefined && (this.moves.takesSplats || !isSplat);
  }

  private inRegister(value: Value, pinned: readonly Value[]): number {
    if (value.register !== undefined) return value.register;
    const { home } = value;
    if (!home) throw new Error('a vector is read before it is computed');
    const register = this.take(value, pinned);
    this.moves.load(register, home());
    return register;
  }

  private take(value: Value, pinned: readonly Value[]): number {
    const free = this.held.indexOf(undefined);
    const register = free >= 0 ? free : this.evict(pinned);
    this.held[register] = value;
    return (value.register = register);
  }

  private evict(pinned: readonly Value[]): number {
    const waits = this.held.map((value) =>
      !value || pinned.includes(value)
        ? -1
        : (value.uses[value.uses.length - value.usesLeft] - this.now) * (value.home ? CHEAP_TO_EVICT : 1),
    );
    const register = waits.indexOf(Math.max(...waits));
    const value = this.held[register];
    if (value && !value.home) {
      const slot = this.freeSlots.pop() ?? this.slotsUsed++;
      this.slots.set(value, slot);
      const spilled = this.moves.spill(register, slot);
      value.home = () => spilled;
    }
    if (value) this.leaveRegister(value);
    return register;
  }

  private leaveRegister(value: Value): void {
    if (value.isResident) return;
    if (value.register !== undefined) this.held[value.register] = undefined;
    value.register = undefined;
  }

  private leaveSlot(value: Value): void {
    const slot = this.slots.get(value);
    if (slot !== undefined) this.freeSlots.push(slot);
    this.slots.delete(value);
  }
}

/** Emits the instructions, with the loads and spills between them, and gives the number of spill slots that they use. */
export function allocateRegisters(instructions: readonly Instruction[], registers: number, moves: Moves): number {
  instructions.forEach(({ inputs }, at) => inputs.forEach((value) => (value.usesLeft = value.uses.push(at))));
  const allocator = new Allocator(registers, moves);
  for (const instruction of instructions) allocator.run(instruction);
  return allocator.slotsUsed;
}

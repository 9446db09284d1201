/**
 * Orders the steps of a body that has too few paths to fill a loop, so that chains of arithmetic which do not depend on
 * one another take turns. It is list scheduling: of the steps that would not have to wait, the one with the longest chain
 * after it goes first, as long as there are registers for it.
 */
import type { Vector } from '../vectors.ts';
import { type BodyStep, inputsTo, isStore } from './steps.ts';

/** In cycles, roughly as recent processors have them. */
const LATENCY: Partial<Record<Vector['op'], number>> = { mul: 4, choose: 5, lookUp: 12, div: 20, sqrt: 30 };
const USUAL_LATENCY = 3;
const CYCLES_TO_ISSUE = 0.35;

/** The registers that are left for operands from memory, and for the vectors that a chain needs on its way. */
const SPARE = { registers: 4, vectors: 3 };

interface Item {
  readonly step: BodyStep;
  /** Its place in the order given. */
  readonly place: number;
  readonly latency: number;
  readonly inputs: readonly Item[];
  /** What must come after it. */
  readonly followers: Item[];
  /** The cycles from its start to the end of the body. */
  chain: number;
  awaited: number;
  readyAt: number;
  usesLeft: number;
}

function itemsOf(steps: readonly BodyStep[]): Item[] {
  const items = new Map<BodyStep, Item>();
  let lastAddition: Item | undefined;
  for (const [place, step] of steps.entries()) {
    const inputs = [...new Set(inputsTo(step))].flatMap((input) => items.get(input) ?? []);
    const latency = isStore(step) ? 0 : (LATENCY[step.op] ?? USUAL_LATENCY);
    // Two picks can name the same row, and every back end must add to it in the same order.
    const isAddition = isStore(step) && step.adds === true && step.place.along === 'cell';
    const before = isAddition && lastAddition ? [...inputs, lastAddition] : inputs;
    const item = {
      step,
      place,
      latency,
      inputs,
      followers: [],
      chain: 0,
      awaited: before.length,
      readyAt: 0,
      usesLeft: 0,
    };
    for (const earlier of before) earlier.followers.push(item);
    for (const input of inputs) input.usesLeft++;
    if (isAddition) lastAddition = item;
    items.set(step, item);
  }
  const all = [...items.values()];
  for (const item of all.toReversed())
    item.chain = item.latency + item.followers.reduce((longest, { chain }) => Math.max(longest, chain), 0);
  return all;
}

/** How many more vectors are alive after it than before. */
function growthOf({ step, inputs }: Item): number {
  return inputs.reduce((growth, { usesLeft }) => growth - Number(usesLeft === 1), Number(!isStore(step)));
}

/** `open` is in the order given. Its first may always go, so that a body which lacks registers keeps that order. */
function nextOf(open: readonly Item[], now: number, room: number): Item {
  const waitOf = ({ readyAt }: Item): number => Math.max(readyAt - now, 0);
  const worthOf = (item: Item): number => (growthOf(item) < 0 ? Infinity : item.chain);
  let [best] = open;
  for (const item of open) {
    const isBetter = waitOf(item) === waitOf(best) ? worthOf(item) > worthOf(best) : waitOf(item) < waitOf(best);
    if (isBetter && growthOf(item) <= Math.max(room, 0)) best = item;
  }
  return best;
}

/** For so many copies side by side, in so many registers. The steps must come after their inputs. */
export function interleaved(steps: readonly BodyStep[], copies: number, registers: number): BodyStep[] {
  const open = itemsOf(steps).filter(({ awaited }) => awaited === 0);
  const ordered: BodyStep[] = [];
  let room = Math.floor((registers - SPARE.registers) / copies) - SPARE.vectors;
  for (let now = 0; open.length > 0; now += copies * CYCLES_TO_ISSUE) {
    const item = nextOf(open, now, room);
    open.splice(open.indexOf(item), 1);
    ordered.push(item.step);
    now = Math.max(now, item.readyAt);
    room -= growthOf(item);
    for (const input of item.inputs) input.usesLeft--;
    for (const follower of item.followers) {
      follower.readyAt = Math.max(follower.readyAt, now + item.latency);
      if (--follower.awaited === 0)
        open.splice(open.findLastIndex(({ place }) => place < follower.place) + 1, 0, follower);
    }
  }
  return ordered;
}

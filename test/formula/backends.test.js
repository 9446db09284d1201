// Every back end against WebAssembly, to the bit. Those that this processor lacks run on a simulated one.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bundled } from '../../src/base/package.ts';
import * as g from '../../src/formula/graph.ts';
import { hoist } from '../../src/formula/hoist.ts';
import { findBackend } from '../../src/formula/kernel/choice.ts';
import { Kernel } from '../../src/formula/kernel/kernel.ts';
import { Assembler, GENERAL } from '../../src/formula/kernel/x86/assembler.ts';
import { risk, value } from '../../src/index.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { folderWith } from '../support/cli.js';
import { flatMarket, tapeOf } from '../support/fixtures.js';
import { SMOOTH_MODEL } from '../support/holdings.js';
import { disassemble, simulatedBackend } from '../support/x86-machine.js';
import { DRAWS, graphOf, INPUTS, recurrences } from './random-formulas.js';

const NATIVE = ['avx2', 'avx512'].filter((name) => typeof findBackend(name) !== 'string');
const { rax, rcx, rdx, rsi, r9, r10 } = GENERAL;

test.each([
  ['vaddpd', 4, { reg: 1, vvvv: 2, rm: 3 }, 'vaddpd ymm1,ymm2,ymm3'],
  ['vsubpd', 2, { reg: 15, vvvv: 8, rm: 9 }, 'vsubpd xmm15,xmm8,xmm9'],
  ['vdivpd', 8, { reg: 31, vvvv: 17, rm: 24 }, 'vdivpd zmm31,zmm17,zmm24'],
  ['vmulpd', 8, { reg: 16, vvvv: 7, rm: { base: r10, index: rsi, offset: -64 } }, 'vmulpd zmm16,zmm7,[r10+rsi-40h]'],
  ['vaddpd', 8, { reg: 1, vvvv: 2, rm: { base: rdx, offset: 8, isSplat: true } }, 'vaddpd zmm1,zmm2,[rdx+8]{1to8}'],
  ['store', 4, { reg: 12, rm: { base: r9, offset: 0x12345 } }, 'vmovupd [r9+12345h],ymm12'],
  ['shift', 8, { reg: 6, vvvv: 20, rm: 9, immediate: 52 }, 'vpsllq zmm20,zmm9,34h'],
  ['vblendvpd', 4, { reg: 0, vvvv: 1, rm: 2, immediate: 13 << 4 }, 'vblendvpd ymm0,ymm1,ymm2,ymm13'],
  ['vblendmpd', 8, { reg: 0, vvvv: 1, rm: 18, mask: 1 }, 'vblendmpd zmm0{k1},zmm1,zmm18'],
  ['vbroadcastsd', 8, { reg: 27, rm: { base: rdx, offset: 8 } }, 'vbroadcastsd zmm27,[rdx+8]'],
  ['vcvttpd2qq', 8, { reg: 19, rm: 3 }, 'vcvttpd2qq zmm19,zmm3'],
  ['vpermt2pd', 8, { reg: 4, vvvv: 21, rm: { base: rdx, offset: 72 } }, 'vpermt2pd zmm4,zmm21,[rdx+48h]'],
  ['vcvttsd2si', 2, { reg: rax, rm: { base: rcx, offset: 8 } }, 'vcvttsd2si rax,[rcx+8]'],
])('%s on %i lanes disassembles as it was meant', (form, lanes, fields, text) => {
  const code = new Assembler();
  code.vector(form, lanes, fields);
  expect(disassemble(code.bytes)).toEqual([text]);
});

test('a prefetch disassembles as it was meant', () => {
  const code = new Assembler();
  code.prefetch({ base: r10, index: rsi, offset: 1024 });
  code.prefetch({ base: rax, offset: 64 });
  expect(disassemble(code.bytes)).toEqual(['prefetcht0 [r10+rsi+400h]', 'prefetcht0 [rax+40h]']);
});

const upTo = (max) => fc.integer({ min: 1, max });

/** Ragged paths, or a few over many months. */
const EXTENTS = fc.oneof(
  fc.record({ months: upTo(10), groups: upTo(2), groupSize: upTo(150).map((pairs) => 2 * pairs) }),
  fc.record({ months: upTo(50), groups: fc.constant(1), groupSize: fc.constantFrom(2, 4, 8, 16) }),
);

/** All that a sweep leaves in memory. It sums, writes, adds to a pick of rows, and swaps two states. */
function resultsOn(backend, recurrence, extent, backwards) {
  const { carried, outputs } = graphOf(recurrence);
  const [other, written] = ['other', 'written'].map((name) => g.input(name, g.EVERY_AXIS));
  const rows = ['row0', 'row1', 'row2'].map((name) => g.input(name, g.MONTH | g.PATH));
  const option = g.input('option', g.LOAN, { low: 0, high: 2, nan: false });
  const states = [...carried, { state: other, start: g.constant(1), next: carried[0].state }];
  const { sweeps, shared } = hoist([
    {
      carried: states,
      sums: [...outputs, g.constant(0)],
      writes: [{ target: written, value: g.add(other, outputs[0]) }],
    },
  ]);
  const adding = { target: g.pick(option, rows), value: sweeps[0].sums[0], adds: true };
  const main = { ...sweeps[0], writes: [...sweeps[0].writes, adding], backwards };
  const kernel = new Kernel([main, { carried: [], sums: [], writes: shared }], extent, backend);
  const random = randomStream(recurrence.seed, 'inputs');
  for (const name of Object.keys(INPUTS).filter((each) => kernel.has(each)))
    kernel.field(name).set(kernel.field(name).map(() => DRAWS[recurrence.draws[name]](random.uniform())));
  kernel.fill([['option', [recurrence.seed % 3]]]);
  kernel.runByMonth(1, extent.months);
  kernel.run(0, 0, extent.months);
  kernel.run(0, extent.months >> 1, extent.months);
  return [
    ...kernel.sums,
    ...['state', 'other', 'written', 'row0', 'row1', 'row2'].map((name) => kernel.field(name)),
  ].map((own) => [...own]);
}

test.each([
  ...NATIVE.map((name) => [name, findBackend(name), 150]),
  ['simulated AVX2', simulatedBackend(4), 4],
  ['simulated AVX-512', simulatedBackend(8), 15],
])('%s gives the same bits on random formulas, with NaN, infinities and ragged paths', (_, backend, numRuns) => {
  let nans = 0;
  const property = fc.property(recurrences(), EXTENTS, fc.boolean(), (...given) => {
    const expected = resultsOn(findBackend('wasm'), ...given);
    nans += expected.flat().filter(Number.isNaN).length;
    const found = resultsOn(backend, ...given).flat();
    expect(expected.flat().findIndex((number, i) => !Object.is(number, found[i]))).toBe(-1);
  });
  fc.assert(property, { numRuns: Number(process.env.FORMULAS ?? numRuns) });
  expect(nans).toBeGreaterThan(0);
});

// Forty values are alive at once, which is more than any back end has registers for. The sum is Σ (x + i)² twice over.
test.each([...NATIVE.map((name) => findBackend(name)), simulatedBackend(8)])(
  '$name keeps what it spills',
  (backend) => {
    const x = g.input('x', g.EVERY_AXIS);
    const terms = Array.from({ length: 40 }, (_, i) => g.mul(g.add(x, i), g.add(x, i)));
    for (const groupSize of [24, 96]) {
      const kernel = new Kernel(
        [{ carried: [], writes: [], sums: [g.add(...terms, ...terms.toReversed())] }],
        { months: 1, groups: 1, groupSize },
        backend,
      );
      kernel.field('x').fill(1);
      kernel.run(0, 0, 1);
      expect(kernel.sums[0][0]).toBe((groupSize * 2 * 40 * 41 * 81) / 6);
    }
  },
);

// (1 − 1) + 1e-20 keeps the small term and (1 + 1e-20) − 1 loses it. The first addend is the slower to work out.
test.each([...['wasm', ...NATIVE].map((name) => findBackend(name)), simulatedBackend(8)])(
  '$name adds to a row in the order given, where two picks name it',
  (backend) => {
    const [x, small] = ['x', 'small'].map((name) => g.input(name, g.EVERY_AXIS));
    const rows = ['row0', 'row1'].map((name) => g.input(name, g.MONTH | g.PATH));
    const adding = (option, value) => ({
      target: g.pick(g.input(option, g.LOAN, { low: 0, high: 1, nan: false }), rows),
      value,
      adds: true,
    });
    const writes = [adding('first', g.negate(g.sqrt(g.sqrt(x)))), adding('second', small)];
    const kernel = new Kernel([{ carried: [], sums: [], writes }], { months: 1, groups: 1, groupSize: 2 }, backend);
    kernel.fill(Object.entries({ first: [1], second: [1], x: [1, 1], small: [1e-20, 1e-20], row1: [1, 1] }));
    kernel.run(0, 0, 1);
    expect([...kernel.field('row1')]).toEqual([1e-20, 1e-20]);
  },
);

test('a kernel runs no month that it has no room for', () => {
  const kernel = new Kernel([{ carried: [], writes: [], sums: [g.input('x', g.EVERY_AXIS)] }], {
    months: 3,
    groups: 1,
    groupSize: 2,
  });
  for (const [first, end] of [
    [0, 4],
    [-1, 2],
    [0, 1.5],
    [0, NaN],
  ])
    expect(() => kernel.run(0, first, end)).toThrow(RangeError);
});

const REQUEST = { market: flatMarket(), paths: 48, threads: 1, tenors: '2Y,10Y' };
const POSITIONS = [
  { name: 'loans', tape: tapeOf({ term: 60 }), model: SMOOTH_MODEL, spread: 0 },
  {
    name: 'bonds',
    bonds: [{ id: 'B', type: 'callable', coupon: '4%', maturity: '2030-10-01', nominal: 1e5, price: 100 }],
  },
];

test.each(NATIVE)('the risk of loans and bonds is the same on %s, and says where it ran', async (backend) => {
  const [native, portable] = [
    await risk({ ...REQUEST, tape: { positions: POSITIONS }, backend }),
    await risk({ ...REQUEST, tape: { positions: POSITIONS }, backend: 'wasm' }),
  ];
  expect([native.settings.backend, portable.settings.backend]).toEqual([backend, 'wasm']);
  expect({ ...native, settings: {} }).toEqual({ ...portable, settings: {} });
});

test('auto takes the widest that can run', async () => {
  const { settings } = await value({
    tape: tapeOf({ term: 12 }),
    market: flatMarket(),
    model: 'none',
    static: true,
    threads: 1,
  });
  expect(settings.backend).toBe(NATIVE.at(-1) ?? 'wasm');
});

describe.each([
  ['koffi is absent', "throw Object.assign(new Error('gone'), { code: 'MODULE_NOT_FOUND' })", /koffi is not installed/],
  ['koffi fails to load', "throw new Error('wrong libc')", /wrong libc/],
  [
    'executable pages are denied',
    'return { load: () => ({ func: () => () => -1 }), address: () => 4096n }',
    /denies executable pages/,
  ],
])('where %s', (_, instead, reason) => {
  const run = (...flags) => {
    const mock = `const M = require('module'), load = M._load; M._load = (name, ...rest) => { if (name === 'koffi') { ${instead} } return load(name, ...rest) };`;
    const preload = join(folderWith({ 'mock.cjs': mock }), 'mock.cjs');
    const words =
      'price --coupon 4% --maturity 2028-10-01 --spread 0 --market dkk-2026-06-30 --static --no-greeks --threads 1 --json'.split(
        ' ',
      );
    return spawnSync(process.execPath, ['--require', preload, bundled('dist', 'cli.js'), ...words, ...flags], {
      encoding: 'utf8',
    });
  };

  test('auto falls back to WebAssembly, and a native back end is refused', () => {
    expect(JSON.parse(run().stdout).settings.backend).toBe('wasm');
    const { status, stderr } = run('--backend', 'avx2');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^--backend: avx2 cannot run here, as .*; pass auto or wasm/);
    if (process.platform === 'linux' && process.arch === 'x64') expect(stderr).toMatch(reason);
  });
});

describe.runIf(NATIVE.length > 0)("the process's pages", () => {
  const anonymous = (rights) =>
    readFileSync('/proc/self/maps', 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter((fields) => fields[1] === rights && fields.length === 5)
      .reduce(
        (bytes, [range]) => bytes + range.split('-').reduce((from, to) => parseInt(to, 16) - parseInt(from, 16)),
        0,
      );

  test('are executable only once they cannot be written, and go when their kernel does', async () => {
    const { setFlagsFromString } = await import('node:v8');
    setFlagsFromString('--expose-gc');
    const collect = (await import('node:vm')).runInNewContext('gc');
    const settle = async () => {
      for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve, collect() ?? 20));
    };
    await settle();
    const before = anonymous('r-xp');
    const kernels = Array.from({ length: 50 }, (_, i) => {
      const sums = [g.exp(g.add(g.input('x', g.EVERY_AXIS), i))];
      const kernel = new Kernel(
        [{ carried: [], writes: [], sums }],
        { months: 1, groups: 1, groupSize: 2 },
        findBackend(NATIVE[0]),
      );
      kernel.run(0, 0, 1);
      return kernel;
    });
    expect(anonymous('r-xp') - before).toBeGreaterThanOrEqual(50 * 4096);
    kernels.length = 0;
    await settle();
    expect(anonymous('r-xp') - before).toBeLessThan(5 * 4096);
  });
});

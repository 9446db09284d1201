// Each folder of src/ imports only from rows below its own.
const rows = [
  ['cli'],
  ['server'],
  ['web'],
  ['views'],
  ['jobs'],
  ['io'],
  ['risk', 'estimation'],
  ['valuation'],
  ['engine'],
  ['products'],
  ['prepayment', 'rates'],
  ['market', 'compute'],
  ['formula', 'calendar'],
  ['numerics'],
  ['base', 'launch'],
];

const layers = rows.flatMap((row, index) =>
  row.map((folder) => ({
    name: `${folder}-imports-downwards`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: { path: '^src/', pathNot: `^src/(${[folder, ...rows.slice(index + 1).flat()].join('|')})/` },
  })),
);

module.exports = {
  forbidden: [
    ...layers,
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'workers-never-parse',
      severity: 'error',
      from: { path: '^src/worker\\.ts$' },
      to: { path: '^src/(formula/parse|io/)', reachable: true },
    },
    {
      name: 'pages-see-result-types-only',
      severity: 'error',
      from: { path: '^src/(web|views)/' },
      to: {
        path: '^src/',
        pathNot: '^src/(web/|views/|(prepayment/causes|io/typed-number|io/output/model-text)\\.ts$)',
        dependencyTypesNot: ['type-only'],
      },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};

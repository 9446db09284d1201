import { command, figure, sampleTape, target } from '../harness.js';

export function reading() {
  const [small, large] = [100_000, 1_000_000].map((loans) =>
    command('inspect', sampleTape('dutch', loans), '--as-of', '2024-06-10', '--json'),
  );
  figure('a million Dutch loans from CSV into typed columns', large.seconds, 's');
  target('peak memory of the process', large.megabytes, { atMost: 400 }, 'MB');
  target('time for ten times the rows', large.seconds / small.seconds, { atMost: 12 });
}

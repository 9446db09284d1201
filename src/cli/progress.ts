const WIDTH = 30;

/** A run that ends sooner shows nothing. */
const QUIET_MILLISECONDS = 300;

function clock(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

/** A bar with the time left, on a terminal only. */
export function progressBar(stream: NodeJS.WriteStream): { show: (share: number) => void; clear: () => void } {
  const started = performance.now();
  let first: { share: number; time: number } | undefined;
  let drawn = 0;
  const show = (share: number): void => {
    const time = performance.now();
    // The pace is taken from the first block on, as reading the files is not part of it.
    first ??= { share, time };
    if (!stream.isTTY || time - started < QUIET_MILLISECONDS || time - drawn < 100) return;
    drawn = time;
    const left =
      share > first.share ? `, ${clock(((1 - share) * (time - first.time)) / (share - first.share) / 1000)} left` : '';
    const bar = '█'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '░');
    stream.write(`\r${bar} ${Math.floor(100 * share)}%${left}\x1b[K`);
  };
  return { show, clear: () => void (drawn > 0 && stream.write('\r\x1b[K')) };
}

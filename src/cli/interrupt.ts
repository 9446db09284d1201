const controller = new AbortController();

/** Aborted by Ctrl-C or a request to terminate, so that threads stop and queued blocks are withdrawn. */
export const interrupted = controller.signal;

/** Whatever has not stopped by then is cut off. */
const GRACE_MILLISECONDS = 2000;

export function listenForInterrupts(): void {
  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    process.on(signal, () => {
      if (interrupted.aborted) process.exit(code);
      process.exitCode = code;
      controller.abort();
      setTimeout(() => process.exit(code), GRACE_MILLISECONDS).unref();
    });
  }
}

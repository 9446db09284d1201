import { useRef, useState } from 'preact/hooks';
import type { JobName } from '../../jobs/catalogue.ts';
import { type Done, download, runJob } from './client.ts';

export interface Steps {
  readonly run: <Name extends JobName>(doing: string, name: Name, request: object) => Promise<Done<Name>>;
  readonly download: (id: string, name: string, format: string) => Promise<void>;
}

export interface Work {
  readonly busy?: { readonly doing: string; readonly share?: number };
  readonly error?: string;
  /** Cancels whatever is still running. */
  readonly start: (task: (steps: Steps) => Promise<void>) => void;
  readonly cancel: () => void;
}

/** One task at a time, of one or more calls to the server. */
export function useWork(): Work {
  const [state, setState] = useState<Pick<Work, 'busy' | 'error'>>({});
  const current = useRef<AbortController | undefined>(undefined);

  const start: Work['start'] = (task) => {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const show = (next: typeof state): void => void (signal.aborted || setState(next));
    const steps: Steps = {
      run: async (doing, name, request) => {
        show({ busy: { doing } });
        const done = await runJob(name, request, signal, (share) => show({ busy: { doing, share } }));
        signal.throwIfAborted();
        return done;
      },
      download: (id, name, format) => {
        show({ busy: { doing: 'Writing the file' } });
        return download(id, name, format, signal);
      },
    };
    task(steps).then(
      () => show({}),
      (error: Error) => show({ error: error.message }),
    );
  };
  const cancel = (): void => {
    current.current?.abort();
    setState({});
  };
  return { ...state, start, cancel };
}

/** Which back end this thread's kernels use. All give the same bits, so it is a matter of time alone. */
import { inputError } from '../../base/errors.ts';
import { type Backend, BACKEND_NAMES, type BackendChoice, type BackendName } from './backend.ts';
import { WEB_ASSEMBLY } from './webassembly.ts';
import { nativeBackend } from './x86/native.ts';

let chosen: BackendChoice = 'auto';
let current: Backend | undefined;

/** The back end, or why it cannot run here. */
export function findBackend(name: BackendName): Backend | string {
  return name === 'wasm' ? WEB_ASSEMBLY : nativeBackend(name);
}

function backendFor(choice: BackendChoice): Backend {
  for (const name of choice === 'auto' ? BACKEND_NAMES : [choice]) {
    const found = findBackend(name);
    if (typeof found !== 'string') return found;
    if (choice !== 'auto') throw inputError('--backend', `${name} cannot run here, as ${found}; pass auto or wasm`);
  }
  return WEB_ASSEMBLY;
}

/** A back end that is named is tried at once, so that no work is done in vain. */
export function chooseBackend(choice: BackendChoice = 'auto'): void {
  if (choice === chosen) return;
  current = choice === 'auto' ? undefined : backendFor(choice);
  chosen = choice;
}

export function currentBackend(): Backend {
  return (current ??= backendFor(chosen));
}

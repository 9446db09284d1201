import { launch } from './programs.ts';

export const { run, convert } = launch('job-thread') as Record<string, unknown>;

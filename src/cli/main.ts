#!/usr/bin/env node
/** Exit codes: 0 done, 2 bad input or usage, 1 anything else. */
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../base/errors.ts';
import { VERSION } from '../base/package.ts';
import { JOB_COMMANDS } from './commands.ts';
import { modelsCommand } from './models-command.ts';
import { sampleCommand } from './sample-command.ts';
import { printable } from './terminal.ts';

const program = new Command('pathwise')
  .description('Monte Carlo valuation and risk for mortgages')
  .version(VERSION)
  .exitOverride();
for (const command of [...JOB_COMMANDS, modelsCommand, sampleCommand]) program.addCommand(command.exitOverride());

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
process.once('SIGINT', () => process.exit(130));
process.once('SIGTERM', () => process.exit(143));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const isInput = error instanceof InputError;
    const detail = !isInput && process.env.PATHWISE_DEBUG && error instanceof Error ? error.stack : undefined;
    process.stderr.write(`${isInput ? '' : 'pathwise failed: '}${printable(detail ?? messageOf(error))}\n`);
    process.exitCode = isInput ? 2 : 1;
  }
}

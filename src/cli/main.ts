/** Exit codes: 0 done, 2 bad input or usage, 1 anything else. */
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../base/errors.ts';
import { VERSION } from '../base/package.ts';
import { JOB_COMMANDS } from './commands.ts';
import { interrupted, listenForInterrupts } from './interrupt.ts';
import { modelsCommand } from './models-command.ts';
import { repeatWarnings, watchRepeats } from './repeats.ts';
import { sampleCommand } from './sample-command.ts';
import { serveCommand } from './serve-command.ts';
import { printable, printWarnings, withoutPasswords } from './terminal.ts';
import { workerCommand } from './worker-command.ts';

const output = {
  outputError: (text: string, write: (text: string) => void): void => write(withoutPasswords(text)),
};

const program = new Command('pathwise').description('Monte Carlo valuation and risk for mortgages').version(VERSION);
const otherCommands = [modelsCommand, sampleCommand, serveCommand, workerCommand];
for (const command of [...JOB_COMMANDS, ...otherCommands]) {
  program.addCommand(command);
  watchRepeats(command);
}
// A job puts these warnings in its result.
for (const command of otherCommands) command.hook('preAction', () => printWarnings(repeatWarnings(command)));
for (const command of [program, ...program.commands]) command.exitOverride().configureOutput(output);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
listenForInterrupts();

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (!interrupted.aborted) {
    const isInput = error instanceof InputError;
    const detail = !isInput && process.env.PATHWISE_DEBUG && error instanceof Error ? error.stack : undefined;
    process.stderr.write(`${isInput ? '' : 'pathwise failed: '}${printable(detail ?? messageOf(error))}\n`);
    process.exitCode = isInput ? 2 : 1;
  }
});

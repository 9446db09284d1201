import { Command } from 'commander';

export const serveCommand = new Command('serve')
  .description('open the workbench, and offer every job as a JSON API')
  .option('--port <n>', '(8410; 0 takes any free port)')
  .option('--host <address>', '(127.0.0.1); beyond this machine, PATHWISE_TOKEN must be set')
  .option('--jobs <n>', 'jobs that run at once (2)')
  .option('--threads <n>', 'threads for each job (all cores)')
  .option('--max-body <megabytes>', 'the largest request (64)')
  .option('--no-open', 'do not open a browser')
  .action(async (flags: object) => (await import('./serve.ts')).serve(flags));

import { Command, CommanderError } from 'commander';
import { UserError } from '../core/errors';
import { lazy } from '../core/lazy';
import { version } from '../package.json';
import { registerBuild } from './commands/build';
import { registerCheck } from './commands/check';
import { registerConvert } from './commands/convert';
import { registerRun } from './commands/run';
import { registerTest } from './commands/test';
import { registerUpload } from './commands/upload';
import { registerConsole } from './commands/console';
import { registerLsp } from './commands/lsp';
import { registerDap } from './commands/dap';
import { ExitStatus } from './exit-status';

/** A reader such as `head` may leave early. */
const stdout = lazy(() =>
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  }),
);

const program = new Command('mirtos')
  .description('Assemble, check, run, test and upload MIRTOS programs.')
  .version(version)
  .configureOutput({ writeOut: (text) => stdout().write(text) })
  .showHelpAfterError('Run "mirtos --help" for usage.')
  .exitOverride();

const COMMANDS = new Map([
  ['build', registerBuild],
  ['check', registerCheck],
  ['convert', registerConvert],
  ['run', registerRun],
  ['test', registerTest],
  // With the other commands for a board.
  ['upload', registerUpload],
  ['console', registerConsole],
  ['lsp', registerLsp],
  ['dap', registerDap],
]);

// Describing the others would only slow the start.
const named = COMMANDS.get(process.argv[2]);
for (const register of named ? [named] : COMMANDS.values()) register(program);

// A build starts sooner without it.
if (named !== registerBuild) stdout();

program.parseAsync(process.argv, { from: 'node' }).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.fine : ExitStatus.usage;
  } else if (error instanceof UserError) {
    console.error(`mirtos: error: ${error.message}`);
    process.exitCode = ExitStatus.errors;
  } else {
    throw error;
  }
});

import type { Command } from 'commander';
import type { BuildFlags } from '../build';
import { withProgramOptions } from '../options';

export function registerBuild(program: Command): void {
  withProgramOptions(program.command('build'))
    .description('assemble a program into its .Hex, .Trm, .Ptr, .Sym, .Dmp and .Elf files')
    .argument('<file>', 'the main .Asm file')
    .option('--out <dir>', 'write the files here rather than beside the source')
    .option('--summary', 'say what was built, even if the output is not a terminal')
    .action(async (file: string, flags: BuildFlags) => (await import('../build')).buildProgram(file, flags));
}

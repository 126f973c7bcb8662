import fs from 'node:fs';
import path from 'node:path';
import { type Assembly, notAFile, standInRefusal } from '../../core/assembler';
import { elfFile } from '../../core/assembler/outputs/elf';
import { outputDiagnostics } from '../../core/assembler/outputs/fitness';
import { dumpFile, pointerFile, symbolFile } from '../../core/assembler/outputs/listings';
import { formatIntelHex } from '../../core/image/intel-hex';
import { UserError } from '../../core/errors';
import { EXTRA_ROUTINES_FILE, isExtraRoutines } from '../../core/routines';
import { assembleFile, type FileOptions } from './assemble-file';
import { hostPaths, nodeFiles } from './node-files';
import { attempt, writeWhole } from './write-whole';

export interface BuildOptions extends FileOptions {
  /** The folder for the outputs; the source's by default. */
  readonly out?: string;
}

export interface BuildResult {
  readonly assembly: Assembly;
  readonly written: readonly string[];
  /** Why a program with no errors got no `.Hex` or `.Trm`: it depends on stand-ins. */
  readonly refusal?: string;
}

interface Output {
  readonly extension: string;
  /** It holds an image that could be sent to a board. */
  readonly isImage: boolean;
  content(assembly: Assembly): string | Uint8Array;
}

/** The `.Trm` is last, so that it exists only if all the rest do. */
const OUTPUTS: readonly Output[] = [
  { extension: '.Ptr', isImage: false, content: pointerFile },
  { extension: '.Sym', isImage: false, content: symbolFile },
  { extension: '.Dmp', isImage: false, content: (assembly) => dumpFile(assembly, hostPaths.basename) },
  { extension: '.Elf', isImage: true, content: elfFile },
  { extension: '.Hex', isImage: true, content: ({ image }) => formatIntelHex(image) },
  { extension: '.Trm', isImage: true, content: ({ image }) => formatIntelHex(image) },
];

function withOutputDiagnostics(assembly: Assembly): Assembly {
  if (!assembly.ok) return assembly;
  const more = outputDiagnostics(assembly);
  return {
    ...assembly,
    ok: more.every(({ severity }) => severity !== 'error'),
    diagnostics: [...assembly.diagnostics, ...more],
  };
}

/**
 * Assembles a program and writes its outputs. The images of an earlier build are removed first, so that none looks
 * current after a failure. Throws a `UserError` if the source is missing or a file cannot be written.
 */
export function build(file: string, options: BuildOptions = {}): BuildResult {
  const { dir, name } = path.parse(path.resolve(file));
  if (!nodeFiles.readBytes(file)) throw new UserError(notAFile(nodeFiles, file));
  if (isExtraRoutines(file))
    throw new UserError(
      `${EXTRA_ROUTINES_FILE} is for the emulator only, and is never built. Build the program that uses it.`,
    );
  const folder = path.resolve(options.out ?? dir);
  const assembly = withOutputDiagnostics(assembleFile(file, options));
  const inputs = [assembly.path, ...assembly.includes.flatMap((include) => include.path ?? [])];
  const targetOf = ({ extension }: Output): string => path.join(folder, name + extension);
  const clash = OUTPUTS.map(targetOf).find((target) => inputs.some((input) => hostPaths.same(input, target)));
  if (clash)
    throw new UserError(
      `The build would overwrite ${clash}, which is one of its sources. Rename it, or build into another folder.`,
    );

  // A copy from Windows may have left the name in another letter case.
  const stale = new Set(OUTPUTS.filter(({ isImage }) => isImage).map(({ extension }) => extension.toLowerCase()));
  for (const entry of nodeFiles.list(folder).toSorted().reverse()) {
    const old = path.join(folder, entry);
    const { name: oldName, ext } = path.parse(entry);
    const isOurs = stale.has(ext.toLowerCase()) && hostPaths.same(oldName, name);
    if (isOurs && !inputs.some((input) => hostPaths.same(input, old)))
      attempt('remove the old', old, () => fs.unlinkSync(old));
  }
  if (!assembly.ok) return { assembly, written: [] };

  const refusal = standInRefusal(assembly);
  const outputs = OUTPUTS.filter(({ isImage }) => !isImage || refusal === undefined);
  attempt('create', folder, () => fs.mkdirSync(folder, { recursive: true }));
  for (const output of outputs) writeWhole(targetOf(output), output.content(assembly));
  return { assembly, written: outputs.map(targetOf), refusal };
}

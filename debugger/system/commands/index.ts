import { logOut } from '../os/clock';
import type { Os } from '../os/os';
import type { Command } from './command';
import { dump, dumpUserVariables } from './dump';
import { edit } from './edit';
import { eraseBlock, restorePageZero, uploadRecord } from './flash';
import { COMMAND_HELP } from './help';
import { pixels } from './pixels';
import { demonstratePushAll, showRegisters } from './registers';
import { call, script, setOutput, setTime, showAnalogValue, showNumber, showScaled } from './simple';

const COMMANDS: Readonly<Record<string, Command>> = {
  ...Object.fromEntries([2, 3, 4, 5, 6].map((decimals) => [decimals, showScaled(decimals)])),
  ':': uploadRecord,
  '?': showNumber,
  '@': call,
  A: showAnalogValue,
  B: restorePageZero,
  D: dump,
  E: edit,
  O: setOutput,
  P: pixels,
  Q: demonstratePushAll,
  R: showRegisters,
  S: script,
  T: setTime,
  U: dumpUserVariables,
  X: eraseBlock,
};

const NOT_MODELLED: Readonly<Record<string, string>> = {
  N: 'The radio, and so the N command, is not modelled.',
  7: "The stock extension's sample command 7 is not modelled.",
  8: "The stock extension's sample command 8 is not modelled.",
};

/** Runs a line as MIRTOS's own handlers would. It gives the address that an `@` command is to call. */
export function runCommand(os: Os, line: string): number | undefined {
  return os.actingAs({ kind: 'command', name: line }, () => handle(os, line));
}

function handle(os: Os, line: string): number | undefined {
  const letter = line.charAt(0).toUpperCase();
  if (/^LOG(OUT|OFF)/i.test(line)) logOut(os);
  else if (/^HELP\b/i.test(line)) os.explain(COMMAND_HELP);
  else if (letter in COMMANDS) return COMMANDS[letter](os, line.slice(1)) ?? undefined;
  else if (letter) {
    const unknown = `No command that starts with ${letter} is modelled. A board may have one.`;
    os.explain(NOT_MODELLED[letter] ?? `${unknown} Type help to list the commands that the emulator knows.`);
  }
  return undefined;
}

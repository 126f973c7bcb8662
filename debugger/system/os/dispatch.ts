import { runCommand } from '../commands';
import { enterHook, isCallable, isStockExtension, useScratchRegisters } from './hooks';
import { commandBuffer, commandText, serialFlags, setCommand } from './line-editor';
import { type Os, X } from './os';
import { printLines } from './serial';

/** Sets the registers as a command's extension and handler find them. */
export function loadCommandRegisters(os: Os, text: string): void {
  useScratchRegisters(os);
  os.set(X, 2, commandBuffer(os));
  os.set(18, 2, os.bindings.places.builtInHandler >> 1);
  os.set(20, 1, text.length);
  for (let i = 0; i < 3; i++) os.set(21 + i, 1, text.toUpperCase().charCodeAt(i) || 0);
}

/** The address of the user's command extension, if MIRTOS would call one. */
export function commandExtension(os: Os): number | undefined {
  const address = os.eepromWord(os.at['command extension']);
  return os.modeHas(os.masks.BIT_SM_SCRIPT) && isCallable(os, address) && !isStockExtension(os, address)
    ? address
    : undefined;
}

export function finishCommand(os: Os): void {
  const { state, at } = os;
  setCommand(os, '');
  os.store(at.bFlags_Serial, 1, serialFlags(os) & ~os.masks.BIT_SER_PROCESS);
  os.refresh(at.bFlags_OS, 1, os.machine.eeprom[at['system options']]);
  if (!state.inScriptLine) state.commandEndedAt = os.machine.cycles;
  state.inScriptLine = false;
  state.promptOwed = true;
}

/** Runs MIRTOS's own handler for the command in the parse buffer. The `@` command goes on in a hook. */
export function handleCommand(os: Os): void {
  const target = runCommand(os, commandText(os));
  if (target === undefined) finishCommand(os);
  else enterHook(os, 'call', target);
}

/** The parse buffer holds a whole line: it goes to the command extension, if there is one, and then to its handler. */
export function startCommand(os: Os): void {
  const { masks, at } = os;
  const text = commandText(os).trimStart();
  if (text === '' || text.startsWith(';')) return finishCommand(os);
  setCommand(os, text);
  os.store(at.bFlags_Serial, 1, serialFlags(os) | masks.BIT_SER_PROCESS);
  if (serialFlags(os) & masks.BIT_SER_SHOWCMD) printLines(os, [text]);
  const extension = commandExtension(os);
  // Other commands leave the registers alone, so that they still show what user code returned.
  if (extension !== undefined || /^[@QR]/i.test(text)) loadCommandRegisters(os, text);
  if (extension !== undefined) enterHook(os, 'extension', extension);
  else handleCommand(os);
}

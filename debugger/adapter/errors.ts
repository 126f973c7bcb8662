// Every error that the adapter itself shows. The ids are public: never reuse one.
import { UserError } from '../../core/errors';
import { counted, hex } from '../../core/numbers';

export class AdapterError extends UserError {
  constructor(
    readonly id: number,
    message: string,
  ) {
    super(message);
  }
}

/** The id of an error from the assembler, the emulator or an expression, which bring their own words. */
export const GENERAL_ERROR = 1000;

function error<Details extends unknown[]>(id: number, describe: (...details: Details) => string) {
  return (...details: Details): AdapterError => new AdapterError(id, describe(...details));
}

function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}

export const errors = {
  internal: error(1001, (cause: string) => `The debugger met an error of its own: ${cause}`),
  unreadableMessage: error(1002, (cause: string) => `A message from the client was ignored. ${cause}`),
  unknownRequest: error(1003, (command: unknown) => `The MIRTOS debugger has no request ${shown(command ?? '')}.`),
  badArgument: error(1004, (name: string, expected: string, value: unknown) =>
    value === undefined
      ? `"${name}" is missing. It must be ${expected}.`
      : `"${name}" must be ${expected}, not ${shown(value)}.`,
  ),
  unknownAttribute: error(
    1005,
    (name: string, meant: string) => `"${name}" is not a launch attribute, and was ignored. Did you mean "${meant}"?`,
  ),

  notLaunched: error(1100, () => 'No program has been launched.'),
  alreadyLaunched: error(1101, () => 'A program is running already. Restart it, or start another debug session.'),
  cannotAttach: error(
    1102,
    () => 'MIRTOS has no debug link to attach to. Use "request": "launch" to run the emulator.',
  ),
  buildFailed: error(1103, (first: string, others: number) =>
    others === 0 ? first : `${first} (and ${others} more ${others === 1 ? 'error' : 'errors'})`,
  ),
  needsRestart: error(
    1104,
    (where: string) => `The changes are in the code at ${where}, which never returns, so they need a restart.`,
  ),

  running: error(1200, () => 'The program is running. Pause it first.'),
  noFault: error(1201, () => 'The program has not stopped at a fault.'),
  noCaller: error(1202, () => 'Nothing called this code, so there is nothing to step out to.'),

  notInProgram: error(1300, (program: string) => `This file is not part of ${program}.`),
  inactiveLine: error(1301, () => 'A conditional leaves this line out of the program.'),
  unusedMacro: error(1302, (name: string) => `The macro ${name} is never used.`),
  noInstructionAfter: error(1303, () => 'No instruction is on this line or after it.'),
  unknownFunction: error(1304, (name: string) => `${name} is neither a label in FLASH nor a system routine.`),
  notAnInstruction: error(
    1305,
    (address: number) => `No instruction can start at ${address < 0 ? address : hex(address, 4)}.`,
  ),
  badHitCondition: error(1306, (text: string) => `${shown(text)} is not a hit count. Write 5, >5, >=5, <5, <=5 or %5.`),
  notWatchable: error(1307, () => 'Only whole registers and bytes of SRAM, I/O or EEPROM can be watched.'),
  breakpointFailed: error(1308, (cause: string) => `A breakpoint's condition failed: ${cause}`),
  notRunningYet: error(
    1309,
    () => 'The code here has been edited, and the running program does not have it. Apply the changes, or restart.',
  ),
  lineDeleted: error(1310, () => 'The line of this breakpoint has been deleted.'),
  unknownFaultKind: error(
    1311,
    (id: string, kinds: readonly string[]) => `${shown(id)} is not a kind of fault. They are ${kinds.join(', ')}.`,
  ),

  staleReference: error(1400, (what: string) => `That ${what} is not known. It may be from before a restart.`),
  unknownVariable: error(1401, (name: string) => `There is no variable ${shown(name)} here.`),
  readOnly: error(1402, (name: string) => `${name} cannot be set. Registers, flags and memory such as [0x280] can.`),
  textTooLong: error(1403, (room: number) => `There is room for ${counted(room, 'character')}.`),
  badBytes: error(
    1404,
    (room: number) => `Write up to ${counted(room, 'byte')} in hex, such as 01 FF, or a text in double quotes.`,
  ),
  badDuration: error(1405, (text: string) => `${shown(text)} is not a time. Write 0, 250ms or 4s.`),
  notLatin1: error(
    1406,
    (character: string) => `${shown(character)} does not fit in a byte, so MIRTOS cannot take it.`,
  ),
  badDump: error(1408, (command: string) => `Write ${command}(start) or ${command}(start, count).`),
  noCircuit: error(1409, () => 'This run has no circuit. Name a diagram.json with the launch attribute "circuit".'),
  unknownPin: error(
    1407,
    (pin: string, chip: string) => `The ${chip} has no pin ${shown(pin)}. Pins are named like PB5.`,
  ),
};

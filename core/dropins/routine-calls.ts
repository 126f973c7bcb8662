// One drop-in for each routine whose arguments are known, made from the catalogue.
import { formatRegisterSet, type Parameter, type Routine, allRoutines, SYSTEM_REGISTERS, uVarsBytes } from '../mirtos';
import type { DropIn, NamedDropIn, Supply } from './drop-in';
import { bodyOf, commentLines, CURSOR, escapeSnippet, instruction, loadConstant, tabStop } from './snippet';
import { inlineIndexedTimer, inlineTimer } from './system-timers';

/** By a parameter's name or type, where 0 would do nothing or would be out of range. */
const DEFAULTS: Readonly<Record<string, string>> = {
  CHAR: "'*'",
  bDataByte: "'*'",
  bChar: "'a'",
  bHigh: "'0'",
  bLow: "'0'",
  cDelimiter: "'='",
  lDivisor: '10',
  ulDivisor: '10',
  bCount: '1',
  bPtrEnd: '15',
  iCount: '3',
  bPORT: '5',
  wPORTasSRAM: '0x25',
  bBitMask: '1 << 0',
};

const OPTION_DEFAULTS: Readonly<Record<string, string>> = {
  DumpMemory: '1 << BIT_DM_FOREGROUND',
  FormatULONGHex: '1 << BIT_FMT_PRINT',
};

/** The registers that other routines with a FLASH pointer take its third byte in. Setting it does no harm. */
const FAR_REGISTER = allRoutines()
  .flatMap(({ passed = [] }) => passed)
  .find(({ farRegister }) => farRegister)?.farRegister;

/** A longer meaning, as in a comment pasted from the manual, goes above the code. */
const LONGEST_BESIDE = 80;

function loadArgument(routine: Routine, parameter: Parameter, index: number): string[] {
  const { name = '', type, registers, meaning } = parameter;
  // A user's description may name a flag, or registers that LDI cannot load.
  if (registers.length === 0 || registers.length > 4 || registers.some((register) => register < 16)) {
    return commentLines(`${parameter.place} ${meaning}`, 'Set:     ');
  }
  const defaultText = name === 'bFlags' ? OPTION_DEFAULTS[routine.name] : (DEFAULTS[name] ?? DEFAULTS[type]);
  const value = tabStop(index + 1, defaultText ?? 0);
  const fitsBeside = meaning.length <= LONGEST_BESIDE;
  const far = parameter.farRegister ?? (routine.name.startsWith('PrintFLASH') ? FAR_REGISTER : undefined);
  return [
    ...(fitsBeside ? [] : commentLines(meaning, `${parameter.place} `)),
    ...loadConstant(registers, value, fitsBeside ? escapeSnippet(meaning) : undefined),
    ...(far === undefined
      ? []
      : [instruction('LDI', `R${far}, hlo8(${value})`, 'its third byte, on the larger chips')]),
  ];
}

function outcome({ returns = [], clobbers }: Routine): string[] {
  const altered = clobbers ? formatRegisterSet(clobbers) || 'nothing else' : 'unknown, so save what you need';
  return [
    ...returns.flatMap(({ place, meaning }, index) =>
      commentLines(`${place} ${meaning}`, index === 0 ? 'Returns: ' : '         '),
    ),
    ...commentLines(altered, 'Alters:  '),
  ];
}

function plainCall(routine: Routine): string {
  const { name, purpose, passed = [] } = routine;
  const borrowed = passed
    .flatMap(({ registers }) => registers)
    .filter((register) => SYSTEM_REGISTERS.includes(register));
  return bodyOf(
    // "Setup for" marks it as the description of a call, which is never taken for a routine's header.
    commentLines(`Setup for ${name}: ${purpose}`.trim()),
    outcome(routine),
    borrowed.map((register) => instruction('PUSH', `R${register}`, 'It belongs to MIRTOS')),
    passed.flatMap((parameter, index) => loadArgument(routine, parameter, index)),
    instruction('CALL', `A${name}`),
    borrowed.toReversed().map((register) => instruction('POP', `R${register}`)),
  );
}

/** Each timer usually has its own name, and its own bytes at the end of uVars. */
function timerCall(routine: Routine, supply: Supply): string {
  const upToThis = allRoutines().slice(0, allRoutines().indexOf(routine) + 1);
  const offset = upToThis.reduce((end, { timer }) => end - (timer?.bytes ?? 0), uVarsBytes(0));
  return inlineTimer({ routine, offset, name: routine.name.replace(/^ms/, 'Ms').replace('Timer', '') }, supply);
}

const SPECIAL: Readonly<Record<string, DropIn>> = {
  PushAll: {
    form: 'push-all',
    write: () =>
      bodyOf(
        instruction('CALL', 'APushAll', 'Saves all 32 registers'),
        `   ${CURSOR}`,
        instruction('JMP', 'APopAll', 'Restores them and returns'),
      ),
  },
  PopAll: { form: 'pop-all', write: () => bodyOf(instruction('JMP', 'APopAll', 'Undoes PushAll and returns')) },
  SoftVector: {
    form: 'inline',
    write: () =>
      bodyOf(instruction('LDI', `R30, I_${tabStop(1, 'DumpRegs_Begin')}`), instruction('CALL', '0', 'SoftVector')),
  },
  CheckIndexAndTimer: { form: 'polled', write: inlineIndexedTimer },
};

function codeFor(routine: Routine): DropIn {
  const plain: DropIn = { form: 'inline', write: () => plainCall(routine) };
  if (routine.evidence === 'described') return plain;
  return (
    SPECIAL[routine.name] ?? (routine.timer ? { form: 'polled', write: (supply) => timerCall(routine, supply) } : plain)
  );
}

export function routineDropIn(routine: Routine): NamedDropIn {
  const { name, aliases, purpose } = routine;
  return { name, prefix: [name, ...aliases], description: purpose, ...codeFor(routine) };
}

export const routineDropIns = (): NamedDropIn[] =>
  allRoutines()
    .filter(({ passed }) => passed)
    .map(routineDropIn);

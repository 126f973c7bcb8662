import { findRoutine, type Routine, allRoutines } from '../../core/mirtos';

/** One call of a system routine. Text is passed by its address. */
export interface RoutineCall {
  readonly routine: Routine;
  readonly args: readonly (number | string)[];
  /** The results depend on the moment, or are the owner's, so only the altered registers count. */
  readonly resultsVary: boolean;
}

type Arguments = Readonly<Record<string, readonly RoutineCall['args'][]>>;

const code = (character: string): number => character.charCodeAt(0);

/** The routines that change nothing but registers. */
const STEADY: Arguments = {
  ASCIIToHex: [
    [code('7'), code('f')],
    [code('G'), code('0')],
  ],
  HexToASCII: [[0x09], [0xfa]],
  UpperCase: [[code('q')], [code('{')]],
  ParseValue: [[' -1234,5'], ['0x2F'], ['4294967296'], [';1']],
  ParseValueAfter: [['7 = 42', code('=')]],
  strlenPGM: [['Probe'], ['']],
  CRC: [
    ['123456789', 9, 0],
    ['123456789', 9, 1],
  ],
  RunningCRC: [[0x1234, 0x56]],
  Divide2LONGs: [
    [-100_000, 7],
    [100_000, -7],
  ],
  Divide2ULONGs: [[2_000_000_000, 12_345]],
  Multiply2ULONGs: [[123_456, 54_321]],
  MultiplyULONGbyBYTE: [
    [1000, 200],
    [0x40000000, 9],
  ],
  NegateLONG: [[5], [-5]],
  // A period of 0 is always over.
  ...Object.fromEntries(
    allRoutines()
      .filter(({ timer }) => timer)
      .map(({ name }) => [name, [[0, 0]]]),
  ),
};

const VARYING: Arguments = {
  ...Object.fromEntries(
    allRoutines()
      .filter(({ group }) => group === 'clock')
      .map(({ name }) => [name, [[]]]),
  ),
  ReadAtoDValue: [[0]],
  COM1_GetRxCount: [[]],
  COM1_TxPeekHead: [[]],
  COM1_TxPeekTail: [[]],
};

function callsOf(table: Arguments, resultsVary: boolean): RoutineCall[] {
  return Object.entries(table).flatMap(([name, calls]) =>
    calls.map((args) => ({ routine: findRoutine(name)!, args, resultsVary })),
  );
}

export const ROUTINE_CALLS: readonly RoutineCall[] = [...callsOf(STEADY, false), ...callsOf(VARYING, true)];

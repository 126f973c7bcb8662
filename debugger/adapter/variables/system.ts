// MIRTOS's own variables, and the program's.
import { type MemorySpace, type SystemVariable, type VariableName } from '../../../core/mirtos';
import { hex } from '../../../core/numbers';
import {
  fieldCell,
  type MemoryAddress,
  memoryCell,
  memorySize,
  readBytes,
  splitAddress,
  writeBytes,
} from '../../expressions';
import type { Emulator } from '../../system';
import type { LoadedEmulator } from '../../load';
import type { Program } from '../program/program';
import { arrayAt, elements, memoryVariable, quoted, textBytes } from './bytes';
import { cellVariable, folder, type Variable } from './variable';

/** These have scopes of their own. */
const SHOWN_APART: readonly VariableName[] = ['uVars.B', 'bParseBufferCount', 'parse buffer'];

function find(emulator: Emulator, name: VariableName): SystemVariable {
  return emulator.variables.find((variable) => variable.name === name)!;
}

export function systemVariable({ machine }: Emulator, variable: SystemVariable): Variable {
  const { name, size, bits, space, address, evidence } = variable;
  const meaning = `${variable.meaning}. ${space.toUpperCase()} ${hex(address, 4)} (${evidence})`;
  if (!bits) return memoryVariable(machine, name, variable, size, { meaning }, name.startsWith('w') ? 2 : 1);
  const cell = memoryCell(machine, variable, size);
  const set = bits.filter(({ bit }) => (cell.read() >> bit) & 1).map((bit) => bit.name);
  return memoryVariable(machine, name, variable, size, {
    meaning,
    value: `${hex(cell.read())} ${set.join(' | ')}`.trimEnd(),
    children: () => bits.map((bit) => cellVariable(bit.name, fieldCell(cell, 1 << bit.bit), { meaning: bit.meaning })),
  });
}

export function systemVariables(emulator: Emulator): Variable[] {
  return emulator.variables
    .filter(({ name }) => !SHOWN_APART.includes(name as VariableName))
    .map((variable) => systemVariable(emulator, variable));
}

export function userVariables(emulator: Emulator): Variable[] {
  const start = find(emulator, 'uVars.B');
  return [
    folder('As words', () => elements(emulator.machine, 'W', arrayAt(start, start.size, 2))),
    folder('As longs', () => elements(emulator.machine, 'L', arrayAt(start, start.size, 4))),
    ...elements(emulator.machine, 'B', arrayAt(start, start.size)),
  ];
}

export function parseBuffer(emulator: Emulator): Variable[] {
  const { machine } = emulator;
  const count = find(emulator, 'bParseBufferCount');
  const buffer = find(emulator, 'parse buffer');
  const text = memoryVariable(machine, 'text', buffer, buffer.size, {
    value: quoted(readBytes(machine, buffer, buffer.size)),
    meaning: buffer.meaning,
    set(written) {
      const bytes = textBytes(written, buffer.size);
      writeBytes(machine, buffer, bytes);
      writeBytes(machine, count, [bytes.length - 1]);
    },
  });
  return [systemVariable(emulator, count), text];
}

/** The labels in `.data`, `.bss` and `.eeprom`. Each reaches to the next, or to the end of what its section holds. */
export function dataLabels({ assembly, emulator }: LoadedEmulator): (MemoryAddress & { name: string; size: number })[] {
  if (!assembly) return [];
  const labels = [...assembly.symbols.values()]
    .flatMap(({ name, kind, memory, value }) =>
      kind === 'label' && memory !== 'flash' && value !== undefined ? [{ name, ...splitAddress(value, 'sram') }] : [],
    )
    .filter(({ space, address }) => address < memorySize(emulator.machine, space))
    .sort((first, second) => first.address - second.address);
  const ends: Partial<Record<MemorySpace, number>> = {
    sram: assembly.sram.reduce((end, { address, size }) => Math.max(end, address + size), 0),
    eeprom: assembly.eeprom.reduce((end, { address, bytes }) => Math.max(end, address + bytes.length), 0),
  };
  return labels.map((label) => {
    const next = labels.find(({ space, address }) => space === label.space && address > label.address);
    const end = next?.address ?? Math.min(ends[label.space]!, memorySize(emulator.machine, label.space));
    return { ...label, size: Math.max(1, end - label.address) };
  });
}

export function programData(program: Program): Variable[] {
  return dataLabels(program).map(({ name, size, ...start }) =>
    memoryVariable(program.emulator.machine, name, start, size),
  );
}

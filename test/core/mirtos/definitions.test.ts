import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import {
  BUILT_IN_FILES,
  builtInDefinition,
  builtInFile,
  builtInFilesFor,
  findRoutine,
  FLASH_MAPS,
  routineOfSymbol,
  allRoutines,
  systemVariables,
} from '../../../core/mirtos';
import { temporaryFolder } from '../../support/folders';
import { describeWith } from '../../support/tools';

it("has each of the vendor's files, in any letter case", () => {
  const names = `Addresses328 Addresses1284 Addresses2560 BinDefs CommonDefs Indices IOM328P IOM1284P IOM2560 nRF24L01
    SystemEEPROM SystemFLASH SystemSRAM328 SystemSRAM1284 SystemSRAM2560`.split(/\s+/);
  expect(names.map((name) => builtInFile(`${name.toLowerCase()}.DEF`)?.name)).toEqual(
    names.map((name) => `${name}.Def`),
  );
});

it('marks every routine number but two as a stand-in', () => {
  const known = ['Addresses328', 'Addresses1284', 'Addresses2560', 'Indices']
    .flatMap((file) => [...builtInFile(`${file}.Def`)!.definitions.values()])
    .filter(({ evidence }) => evidence !== 'stand-in');
  expect(new Set(known.map(({ name, value }) => `${name}=${value}`))).toEqual(
    new Set(['ASoftVector=0', 'I_PushAll=0']),
  );
});

it.each([
  ['B01100100', 328, 100, 'documented'],
  ['B0', 1284, 0, 'documented'],
  ['PORTC', 328, 0x08, 'documented'],
  ['bFlags_System', 1284, 0x129, 'documented'],
  ['bFlags_System', 2560, 0x229, 'documented'],
  ['bFlags_Serial', 2560, 0x4b, 'documented'],
  ['wGroundAnalogInput', 328, 0x112, 'documented'],
  ['BIT_DM_OMITHEADER', 328, 2, 'documented'],
  ['EEptrScript', 2560, 0x3a, 'inferred'],
  ['BIT_PV_VALID', 328, 0, 'stand-in'],
] as const)('defines %s on the %i', (name, mcu, value, evidence) => {
  expect(builtInDefinition(name, mcu)).toMatchObject({ value, evidence });
});

describe.each(MCUS)('on the %i', (mcu) => {
  it('no two files define one name', () => {
    const names = builtInFilesFor(mcu).flatMap(({ definitions }) => [...definitions.keys()]);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });

  it('each routine has its own address in system FLASH, and its own index', () => {
    const table = allRoutines().filter(({ name }) => name !== 'SoftVector');
    const [addresses, indices] = ['A', 'I_'].map((prefix) =>
      table.map(({ name }) => builtInDefinition(prefix + name, mcu)!.value),
    );
    expect([new Set(addresses).size, new Set(indices).size]).toEqual([table.length, table.length]);
    expect(Math.min(...addresses)).toBeGreaterThanOrEqual(FLASH_MAPS[mcu].systemStart);
    expect(Math.max(...indices)).toBeLessThan(128);
  });

  it('no two variables overlap', () => {
    const cells = systemVariables(mcu).flatMap(({ space, address, size }) =>
      Array.from({ length: size }, (_, offset) => `${space} ${address + offset}`),
    );
    expect(new Set(cells).size).toBe(cells.length);
  });
});

describe('the catalogue', () => {
  it('finds a routine by symbol or alias', () => {
    const found = ['AmsTimerWORD', 'I_strlenFLASH', 'ASCIIToHex', 'AASCIIToHex'].map(
      (name) => routineOfSymbol(name)?.name,
    );
    expect(found).toEqual(['msTimerWORD', 'strlenPGM', undefined, 'ASCIIToHex']);
  });

  it('refers only to routines that it has', () => {
    expect(
      allRoutines()
        .flatMap(({ seeAlso }) => seeAlso)
        .filter((name) => !findRoutine(name)),
    ).toEqual([]);
  });

  it('tells what is clobbered from what is returned, kept or unknown', () => {
    expect(findRoutine('msTimerWORD')?.clobbers).toEqual({ registers: [0, 22, 23, 25, 26, 27], flags: [...'CNVSHT'] });
    expect(findRoutine('millis')?.clobbers).toEqual({ registers: [], flags: [] });
    expect(findRoutine('PrintNewLine')?.clobbers).toBeUndefined();
  });
});

describeWith(['avr-as'], 'avr-as', () => {
  it.each(BUILT_IN_FILES.map((file) => [file.name, file] as const))('reads the same numbers from %s', (name, file) => {
    const cwd = temporaryFolder({ [name]: `${file.text}Marker = 1\n` });
    execFileSync('avr-as', ['-o', 'out.o', name], { cwd });
    const symbols = execFileSync('avr-nm', ['out.o'], { cwd, encoding: 'utf8' }).trim().split(/\r?\n/);
    const read = Object.fromEntries(symbols.map((line) => [line.split(' ')[2], parseInt(line, 16)]));
    const defined = Object.fromEntries([...file.definitions.values()].map((each) => [each.name, each.value]));
    expect(read).toEqual({ ...defined, Marker: 1 });
  });
});

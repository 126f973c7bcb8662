import { describe, expect, test } from 'vitest';
import { uVarsAddress } from '../../core/analysis/flow';
import { MCUS } from '../../core/avr/chips';
import { gapsIn, memoryMap, ownersIn } from '../../core/memory';
import { assembleSource } from '../support/lint-fixture';

describe.each(MCUS)('on the %i', (mcu) => {
  const uVars = { memory: 'sram', address: uVarsAddress(mcu), size: 32 } as const;
  const mapOf = (source) =>
    memoryMap(assembleSource(`UVARS = ${uVars.address}\nMain:\n${source.replaceAll(' / ', '\n')}\nRET\n`, mcu));
  /** `name@offset+size`, with `…` if it may be longer and `?` if it is a guess. */
  const shown = (source, area: any = uVars) =>
    ownersIn(mapOf(source), area)
      .map(({ name = '', address, size, isOpenEnded, knownBy }) =>
        [name, '@', address - area.address, '+', size, isOpenEnded ? '…' : '', knownBy === 'guess' ? '?' : ''].join(''),
      )
      .join(' ');

  test.each([
    ['LDD R24, Y + 3 / ST Y, R24', '@0+1 @3+1'],
    ['Time = 4 / LDD R24, Y + Time / std y+Time+2, r24', 'Time@4+3'],
    ['wLevel = 2 / ulSum = 8 / LDD R24, Y + wLevel / LDD R24, Y + ulSum', 'wLevel@2+2 ulSum@8+4'],
    ['Count = UVARS + 5 / LDS R24, Count / STS UVARS + 9, R24', 'Count@5+1 @9+1'],
    ['.MACRO Get at / LDD R24, Y + \\at / .ENDM / Get 6', '@6+1'],
    ['Text = 10 / MOVW R30, R28 / ADIW R30, Text / ST Z+, R1', 'Text@10+1…'],
    ['MOVW R30, R28 / SUBI R30, lo8(-7) / SBCI R31, hi8(-7) / STD Z + 1, R1', '@8+1'],
    ['MOVW R30, R28 / ADD R30, R24 / ADC R31, R1 / STD Z + 12, R1', '@12+1…'],
    ['Row = UVARS + 4 / LDI R26, lo8(Row) / LDI R27, hi8(Row) / LD R24, X', 'Row@4+1'],
    ['MOVW R24, R28 / ADIW R24, 16 / LDI R22, 4 / LDI R20, 0 / CALL ACRC', '@16+1…'],
    ['Text = 10 / MOVW R30, R28 / ADIW R30, Text / RCALL AFill / RET / Fill: / ST Z+, R1', 'Text@10+1…'],
    ['RJMP AOn / Get: / MOVW R30, R24 / LD R0, Z / RET / On: / MOVW R24, R28 / ADIW R24, 5 / RCALL AGet', '@5+1'],
    ['MOVW R26, R28 / RJMP ATest / Next: / ST X+, R1 / Test: / DEC R18 / BRPL ANext', '@0+1…'],
    ['MOVW R30, R28 / SBIC PINB, 0 / RET / STD Z + 4, R1', '@4+1'],
    ['Level = 6 / LDD R24, Y + Levle', 'Levle@6+1?'],
    ['LDI R24, 0xFE / LDI R22, 6 / CALL ACheckIndexAndTimer', '@0+6'],
    ['.SECTION .eeprom / .ORG 0xFE / .BYTE 9 / .TEXT / LDI R24, 0xFE / LDI R22, 4 / CALL ACheckIndexAndTimer', '@9+4'],
    ['LDD R42, Y + 3 / Time = 6 / LDDD R24, Y + Time', '@3+1? Time@6+1?'],
    ['.IF 0 / wOther = 4 / STD Y + wOther, R1 / .ENDIF', 'wOther@4+2?'],
    ['.INCLUDE "Lost.Def" / .MACRO Uncalled / Late = 7 / STS UVARS + Late, R1 / .ENDM', '@7+1?'],
    ['wSoon = 2 / Name = 8 ; 5 bytes of uVars', 'wSoon@2+2? Name@8+5?'],
    ['.STRUCT 0 / First: .SPACE 3 / Second: / .SPACE 2 / .TEXT', 'First@0+3? Second@3+2?'],
    // Each of these looks like one of the above, and owns nothing in uVars.
    ['NOP ; LDD R24, Y + 3', ''],
    ['bLimit = 5 / Period = 6 / CPI R24, bLimit', ''],
    ['IN R28, SPL / IN R29, SPH / STD Y + 1, R1', ''],
    ['MOVW R30, R28 / LDI R30, 0 / LDI R31, 7 / ST Z, R1', ''],
    ['A = B / B = A / LDD R99, Y + A', ''],
  ])('%s has %j', (source, expected) => expect(shown(source)).toBe(expected));

  test('the rest of SRAM and the EEPROM have their owners, MIRTOS among them', () => {
    const source =
      'wFar = 0x700 / STS wFar, R1 / EEbMine = 0xFB / LDI R24, EEbMine / OUT EEARH, R1 / OUT EEARL, R24 / IN R24, EEDR';
    expect(shown(source, { memory: 'sram', address: 0x700, size: 9 })).toBe('wFar@0+2');
    expect(shown(source, { memory: 'eeprom', address: 0x4e, size: 0xb2 })).toBe(
      'EEfptrWS2812Exts@0+2 radio defaults@2+96 boot script@98+74 EEbMine@173+1',
    );
  });

  test('a gap knows the buffer that may reach into it', () => {
    const map = mapOf('Text = 4 / bLast = 20 / MOVW R30, R28 / ADIW R30, Text / ST Z+, R1 / STD Y + bLast, R1');
    expect(gapsIn(map, uVars).map(({ address, size, after }) => [address - uVars.address, size, after?.name])).toEqual([
      [0, 4, undefined],
      [5, 15, 'Text'],
      [21, 11, undefined],
    ]);
  });
});

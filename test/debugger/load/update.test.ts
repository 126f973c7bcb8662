import { describe, expect, it } from 'vitest';
import { memoryFiles } from '../../../core/assembler';
import { POSIX_PATHS } from '../../../core/paths';
import { BuildError, loadEmulator, type LoadOptions, prepareUpdate } from '../../../debugger/load';
import { converse } from '../../../debugger/system';

function running(code: string, given: LoadOptions = {}, extra = '') {
  const optionsFor = (text: string, routines = extra) => {
    const source = given.bare ? text : `.INCLUDE "Addresses328.Def"\n.ORG 0x1000\n${text}\n`;
    const files = memoryFiles({ '/p/P.Asm': source, '/p/ExtraRoutines.Asm': routines }, POSIX_PATHS);
    return { ...given, program: '/p/P.Asm', files };
  };
  const loaded = loadEmulator(optionsFor(code));
  const { emulator } = loaded;
  const type = (line: string) => converse(emulator, line, emulator.cycles + 1e8).output;
  return {
    emulator,
    type,
    edit: (text: string, routines?: string) => prepareUpdate(loaded, optionsFor(text, routines)),
  };
}

const prints = (label: string, character: string) =>
  `${label}: LDI R24, '${character}' $ CALL APrintCHAR $ CLZ $ RET\n`;

describe('a new build in a running emulator', () => {
  it('keeps the state, moves every entry with its label, and is undone by going back', () => {
    const code = (a: string, b: string) => `${prints('Ext', a)}${prints('Task', b)}Each: STS 0x400, R28 $ RET\n`;
    const { emulator, type, edit } = running(code('a', 'b'), {
      extension: 'Ext',
      eachMain: 'Each',
      tasks: ['Task=1s'],
    });
    const { data } = emulator.machine;
    expect(type(';wait 1500ms')).toBe('>b');
    const before = emulator.snapshot();
    const update = edit(`.SPACE 6\n${code('A', 'B')}`);
    data.set([0, 77], 0x400);
    update.apply();
    expect([type('x'), type(';wait 600ms'), ...data.slice(0x400, 0x402)]).toEqual(['x\nA>', 'B', 0x80, 77]);
    emulator.restore(before);
    expect([type('x'), type(';wait 600ms')]).toEqual(['x\na>', 'b']);
  });

  it('moves a hook that was set at the console, and erases what the old code leaves', () => {
    const { emulator, type, edit } = running(prints('Ext', 'a'));
    type('EW 0x46 = 0x1000');
    edit(`.ORG 0x2000\n${prints('Ext', 'A')}`).apply();
    expect([type('x'), emulator.machine.flash[0x1000]]).toEqual(['x\nA>', 0xff]);
  });

  it('takes a new body from ExtraRoutines.Asm', () => {
    const code = 'Ext: CALL Astrlen $ CLZ $ RET';
    const { type, edit } = running(code, { extension: 'Ext' });
    edit(code, prints('strlen', 's')).apply();
    expect(type('x')).toBe('>x\ns>');
  });

  it.each([
    ['Ext: LDI R1, 1', BuildError],
    ['Other: RET', /at Ext, and that label is gone/],
    ['PROCESSOR = 2560\nExt: RET', /now for the ATmega2560/],
    ['APrintCHAR = 0x5000\nExt: RET', /APrintCHAR has changed/],
    ['.ORG 0x4000\nExt: RET', /MIRTOS occupies/],
  ])('refuses %j', (text, error) => {
    expect(() => running('Ext: RET', { extension: 'Ext' }).edit(text)).toThrow(error);
  });

  it('waits for the return to MIRTOS, unless the call has not met the change yet', () => {
    const code = (outer: number, inner: number, other: number) =>
      `Entry: RCALL AInner $ LDI R24, ${outer} $ RET\nInner: LDI R24, ${inner} $ BREAK $ RET\nOther: LDI R24, ${other} $ RET`;
    const { emulator, edit } = running(code(0, 0, 0), { call: 'Entry' });
    expect(emulator.run({ untilCycle: 1e5 })).toEqual({ kind: 'break' });
    const updates = [code(1, 1, 0), code(0, 1, 0), code(0, 0, 1)].map((text) => edit(text));
    expect(updates.map((update) => update.obstacle()?.depth)).toEqual([1, 1, undefined]);
    emulator.run({ untilSettled: true });
    expect(updates[0].obstacle()).toBeUndefined();
  });

  it("knows that a bare program's main loop never returns", () => {
    const code = (first: number, looped: number) => `LDI R24, ${first}\nLoop: LDI R25, ${looped}\nRJMP ALoop`;
    const { emulator, edit } = running(code(0, 0), { bare: true });
    emulator.run({ untilCycle: 100 });
    expect([code(1, 0), code(0, 1)].map((text) => edit(text).obstacle()?.depth)).toEqual([undefined, 0]);
  });
});

import { describe, expect, test } from 'vitest';
import { Emulator } from '../../debugger/system';
import { lines, startEditor } from '../support/editor';
import { DRIVER, faultyPrograms, INPUT_BITS, LOG } from '../support/faulty-programs';
import { assembleSource } from '../support/lint-fixture';

const HEAD = ['Program.Ptr', 'IOM328P.Def', 'Addresses328.Def', 'Indices.Def'].map((name) => `.INCLUDE "${name}"`);
const program = (source: string) => lines(...HEAD, '.ORG 0x1000', ...source.split(' / '));
const isFault = ({ severity }) => severity <= 2;

const actionsAt = (file, { range }) =>
  file.ask('codeAction', { range: { start: range.start, end: range.start }, context: { diagnostics: [] } });

/** Takes the first action, as Ctrl+. and Enter would. False if that is no preferred fix. */
async function fix(file, diagnostic) {
  const [first] = await actionsAt(file, diagnostic);
  if (first?.isPreferred) await file.set(file.after(first.edit.changes[file.uri]));
  return first?.isPreferred === true;
}

const faultsIn = async (file) => (await file.diagnostics()).filter(isFault);

describe('seeded programs do what was meant once their faults are fixed', () => {
  const [GPIOR0, OCR2A, PORTD] = [0x3e, 0xb3, 0x2b];

  function outcomesOf(text: string, port: number) {
    const assembly = assembleSource(`${text}\n${DRIVER}`, 328, { raw: true });
    expect(assembly.diagnostics).toEqual([]);
    const emulator = new Emulator({ mcu: 328, flash: assembly.image, call: assembly.symbols.get('Driver').value });
    const start = emulator.snapshot();
    return Array.from({ length: 2 ** INPUT_BITS }, (_, input) => {
      emulator.restore(start);
      emulator.machine.poke(GPIOR0, input);
      for (let index = 0; index < LOG.size; index++) emulator.machine.poke(LOG.start + index, 0);
      const { kind } = emulator.run({ untilSettled: true, untilCycle: emulator.cyclesIn(200) });
      const log = Array.from({ length: LOG.size }, (_, index) => emulator.machine.peek(LOG.start + index));
      return { kind, port: emulator.machine.peek(port), log: log.join(' ') };
    });
  }

  test('with their comments and line ends kept, and no new warning', async () => {
    const file = await (await startEditor()).open('Program.Asm', '');
    const fixed = new Set<string>();
    for (const [index, { faulty, twin }] of faultyPrograms(21, 40).entries()) {
      const lineEnd = index % 2 ? '\r\n' : '\n';
      const original = [...HEAD, '.ORG 0x1000', ...faulty, ''].join(lineEnd);
      await file.set(original);
      for (let faults = await faultsIn(file), step = 0; faults.length > 0; step++) {
        // An error hides what follows it from the lints, so errors come first.
        const errors = faults.filter(({ severity }) => severity === 1);
        const fault = (errors.length > 0 ? errors : faults).at(index % 3 ? 0 : -1);
        const where = `${fault.message} On line ${fault.range.start.line - 4} of:\n${file.text}`;
        expect(await fix(file, fault), where).toBe(true);
        fixed.add(fault.code);
        const left = await faultsIn(file);
        const codes = new Set(faults.map(({ code }) => code));
        if (errors.length === 0)
          expect(
            left.filter(({ code }) => !codes.has(code)),
            where,
          ).toEqual([]);
        expect(step, where).toBeLessThan(100);
        faults = left;
      }
      const meant = outcomesOf([...HEAD, '.ORG 0x1000', ...twin].join('\n'), PORTD);
      expect(new Set(meant.map(({ kind }) => kind))).toEqual(new Set(['settled']));
      expect(outcomesOf(file.text, OCR2A), file.text).toEqual(meant);
      expect(file.text.match(/; #\d+/g)).toEqual(original.match(/; #\d+/g));
      expect(file.text.split(lineEnd).join('')).not.toMatch(/[\r\n]/);
    }
    expect(fixed).toEqual(new Set(['out-of-range', 'clobbered-register', 'callee-saved']));
  });
});

describe('the list of actions', () => {
  async function actionsFor(source: string) {
    const file = await (await startEditor({ vscodeExtension: true })).open('Program.Asm', program(source));
    const actions = await actionsAt(file, (await faultsIn(file))[0]);
    return actions.map(({ title, isPreferred }) => (isPreferred ? `* ${title}` : title));
  }
  const lastRows = (code: string) => [
    `Read about ${code} in the manual`,
    `Turn off ${code} for this line`,
    `Turn off ${code} for this file`,
  ];

  test('has every fix of a line before any way to turn a warning off', async () => {
    const both = await actionsFor('Main: LDI R26, 1 / LDI R24, 0 / CALL AReadAtoDValue / STS PORTB, R26 / RET');
    expect(both.slice(0, 2).sort()).toEqual(['* Change to OUT', '* Save R26 over the call to ReadAtoDValue']);
    expect(both.slice(2).join()).not.toContain('*');
  });

  test('tries only a few fixes for a selection of the whole file', async () => {
    const entries = [1, 2, 3, 4, 5, 6].map((each) => `Entry${each}: LDI R16, 1 / RET`);
    const file = await (await startEditor()).open('Program.Asm', program(entries.join(' / ')));
    const range = { start: { line: 0, character: 0 }, end: { line: 17, character: 0 } };
    const actions = await file.ask('codeAction', { range, context: { diagnostics: [] } });
    expect(actions.filter(({ title }) => title === 'Save and restore R16')).toHaveLength(3);
  });

  test('starts with the manual where there is no fix', async () => {
    expect(await actionsFor('Main: LDI R24, 1 << WGM12 / STS TCCR1A, R24 / RET')).toEqual(lastRows('wrong-bit'));
  });

  test.each([
    ['before the next .ORG', 'Main: LDI R16, 1 / RET / .ORG 0x1006 / Next: RET'],
    ['in the user area', '.ORG 0x3EFC / Main: LDI R16, 1 / RET'],
  ])('lacks a fix for which there is no room %s', async (_, source) => {
    expect(await actionsFor(source)).toEqual(lastRows('callee-saved'));
  });
});

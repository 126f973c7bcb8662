import { describe, expect, test } from 'vitest';
import { type Mcu, MCUS } from '../../../core/avr/chips';
import { restore } from '../../../core/board';
import { allRoutines } from '../../../core/mirtos';
import { compare, formatReport } from '../../../debugger/compare';
import { attempt } from '../../core/board/attempt';
import { live, LOCK, longExtension } from '../../core/board/programs';
import { vendorAddress } from '../../support/vendor-files';
import { WiredBoard } from '../../support/wired-board';

const NAMES = allRoutines()
  .map(({ name }) => name)
  .filter((name) => name !== 'SoftVector');
const numbersFor = (mcu: Mcu = 328, renamed = {}) =>
  new Map(NAMES.map((name) => [`A${name}`, vendorAddress(renamed[name] ?? name, mcu)]));
const comparing =
  (definitionsFor: any = numbersFor) =>
  (session, options) =>
    compare(session, { ...options, definitionsFor });
const reading = comparing(() => new Map());
const memoriesOf = ({ emulator: { machine } }: WiredBoard) => Buffer.concat([machine.flash, machine.eeprom]);
const titlesOf = ({ differences }) => differences.map(({ title }) => title);
const bytesOf = (text) => [...Buffer.from(text)];

/** Changes the board's output a line at a time. */
function rewrite(wired: WiredBoard, from: RegExp, to: string) {
  const { listeners } = wired.emulator;
  const { onOutput } = listeners;
  listeners.onOutput = (text) => onOutput!(text.replace(from, to));
}

test.each(MCUS)('a %d that is as the model has no difference, and is left as it was', async (mcu) => {
  const wired = new WiredBoard({ mcu, definitions: numbersFor(mcu) });
  const before = memoriesOf(wired);
  const { result, error, backups } = await attempt(wired, comparing());
  expect([error, result.differences, result.notes, backups.length]).toEqual(['', [], [], 1]);
  expect(result.checks).toBeGreaterThan(60);
  expect([before.equals(memoriesOf(wired)), wired.loggedIn, wired.faults]).toEqual([true, false, []]);
});

test.each([
  ['without the vendor’s files', reading, 'Addresses328.Def'],
  ['without consent', comparing(), 'consent'],
])('%s it only reads', async (_, work, reason) => {
  const wired = new WiredBoard({ definitions: numbersFor() });
  const { result } = await attempt(wired, work, { agree: false });
  expect([result.differences, result.notes]).toEqual([[], [expect.stringContaining(reason)]]);
  expect(wired.lines.filter((line) => /^[$:@EX]/i.test(line))).toEqual([]);
});

test('the owner’s settings, code and data are no difference', async () => {
  const wired = new WiredBoard({ ...live(longExtension('J')), clockHz: 8e6, definitions: numbersFor() });
  wired.emulator.machine.writeFlash(0x900, [1]);
  wired.type('R = 0x7A', 'E 2 = 0x41 0x3E 0x20', 'ES 0x300 = 0x3E 0x3A', 'E 8 |= 8', ';wait 2s', '_');
  const { result } = await attempt(wired, comparing());
  expect([result.differences, result.notes]).toEqual([[], [expect.stringContaining('Command Extension')]]);
  expect([wired.flash(0x900, 1)[0], wired.echoes]).toEqual([1, false]);
});

describe('reports', () => {
  test('a command that prints something else', async () => {
    const wired = new WiredBoard();
    rewrite(wired, /^1,234,567\r/, '1.234.567\r');
    expect(formatReport((await attempt(wired, reading)).result)).toMatch(
      /differs from the emulator in 1 of \d+ checks.*"\?, 0x12D687"\n {2}Emulator: \|\\r\|\n +\|1,234,567\\r\|\n {2}Board: .*\|1\.234\.567\\r\|/s,
    );
  });

  test('dumps that cannot be read', async () => {
    const wired = new WiredBoard({ definitions: numbersFor() });
    rewrite(wired, /contents:/, 'holds:');
    const { result } = await attempt(wired, comparing());
    expect(titlesOf(result)).toEqual(
      expect.arrayContaining(['The memory layout', expect.stringContaining('DF+ 0x6 0x9')]),
    );
    expect(wired.sent).not.toContain('$');
  });

  test('a wrong result, and a register that the contract does not list', async () => {
    const swapped = {
      UpperCase: 'HexToASCII',
      HexToASCII: 'UpperCase',
      millisLowBYTE: 'millis',
      millis: 'millisLowBYTE',
    };
    const wired = new WiredBoard({ definitions: numbersFor(328, swapped) });
    const { differences } = (await attempt(wired, comparing())).result;
    const listed = 'alters only what is listed';
    expect(differences).toHaveLength(5);
    expect(differences).toContainEqual({
      title: 'UpperCase(113)',
      emulator: ['R24 = 0x51', listed],
      board: ['R24 = 0x31', listed],
    });
    expect(differences).toContainEqual({
      title: 'millisLowBYTE()',
      emulator: [listed],
      board: ['also alters R22, R23, R25'],
    });
  });

  test('a routine that changes a register of the system, which is put back', async () => {
    const wired = new WiredBoard({ definitions: numbersFor() });
    const { data } = wired.emulator.machine;
    const before = data[16];
    wired.emulator.listeners.onRoutine = (name) => void (name === 'RunningCRC' && data[16]++);
    const { differences } = (await attempt(wired, comparing())).result;
    expect(differences.map(({ board }) => board.at(-1))).toEqual(['also alters R16']);
    expect([data[16], wired.faults]).toEqual([before, []]);
  });

  test('no serial number, password or EEPROM contents, whatever the board prints', async () => {
    const wired = new WiredBoard(live(LOCK));
    wired.emulator.machine.writeFlash(0x80, bytesOf('SN:QZ7K41X9B'));
    wired.emulator.machine.pokeEeprom(0, bytesOf('P!ssword'));
    rewrite(wired, /^0xFF\r/, 'QZ7K41X9B okay-hunter2\r');
    rewrite(wired, /^0000: {2}50/, '0000: 50');
    rewrite(wired, /^:02000000/, ' :02000000');
    const { result } = await attempt(wired, reading, { unlock: 'okay-hunter2' });
    expect(titlesOf(result).join()).toMatch(/\? 255.*DE\+.*DEH\+/);
    expect(formatReport(result)).not.toMatch(/QZ7K|41X9B|hunter2|P!ss|50 ?21/);
  });
});

describe('under the faults of an upload', () => {
  async function damaged(arrange, options = {}) {
    const wired = new WiredBoard({ definitions: numbersFor() });
    const before = memoriesOf(wired);
    arrange(wired);
    const told = await attempt(wired, comparing(), options);
    return { ...told, wired, isAsBefore: () => before.equals(memoriesOf(wired)) };
  }

  test.each([
    [
      'lost and wrong bytes',
      (wired) => {
        wired.toBoard = (character) => (wired.sent.length % 997 === 0 ? '' : character);
        wired.fromBoard = (character) => (wired.printed.length % 2503 === 0 ? 'b' : character);
      },
    ],
    ['a reboot in the upload', (wired) => wired.when(':100800', () => wired.emulator.reboot())],
    ['a reboot among the calls', (wired) => wired.when('@ 0x09', () => wired.emulator.reboot())],
  ])('%s make no difference', async (_, arrange) => {
    const { error, result, isAsBefore } = await damaged(arrange);
    expect([error, result.differences, isAsBefore()]).toEqual(['', [], true]);
  });

  test('a cancellation restores the FLASH', async () => {
    const cancellation = new AbortController();
    const { error, isAsBefore, wired } = await damaged((wired) => wired.when(':100800', () => cancellation.abort()), {
      signal: cancellation.signal,
    });
    expect([error, isAsBefore(), wired.loggedIn]).toEqual([
      'Cancelled. The board’s FLASH and hooks are as they were.',
      true,
      false,
    ]);
  });

  test.each([':100800', '@ 0x09'])('after an unplug at %j, the backup does', async (spot) => {
    const { error, backups, wired, isAsBefore } = await damaged((wired) => wired.when(spot, () => wired.unplug()));
    expect([error, isAsBefore()]).toEqual([expect.stringContaining('may still be there'), false]);
    await attempt(wired, (session, options) => restore(session, backups[0], options));
    expect(isAsBefore()).toBe(true);
  });

  test('a locked console is an error', async () => {
    expect((await attempt(new WiredBoard(live(LOCK)), reading)).error).toContain('ignores commands');
  });
});

import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { examplesFolder } from '../../scripts/project';
import { mirtos } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { describeWith } from '../support/tools';
import { EACH_MAIN_POINTER, vendorFiles } from '../support/vendor-files';
import { WiredBoard } from '../support/wired-board';

const PROGRAM = `.MACRO CountDown
1: DEC R24
   BRNE 1b
.ENDM
.ORG 0x2000
Main:
   LDI R24, 10
   RCALL ADelay
   SBIC 0x09, 2
   LDI R24, 0x55
   STS 0x280, R24
   RET
Delay:
   CountDown
   RET
Unused:
   BREQ AUnused
   RET
Crash:
   JMP 0x3000
Hang:
   RJMP AHang
`;

function project(files: Record<string, string | Uint8Array>) {
  const cwd = temporaryFolder({ 'P.Asm': PROGRAM, ...files });
  return {
    run: (...args) => mirtos(['test', ...args], { cwd }),
    read: (name) => fs.readFileSync(path.join(cwd, name), 'utf8'),
    cwd,
  };
}

test('every example has a transcript, which passes on all three chips and covers every line', async () => {
  const programs = fs.readdirSync(examplesFolder).filter((name) => name.endsWith('.Asm'));
  const { status, stdout } = await mirtos(['test', '--coverage'], { cwd: examplesFolder });
  expect([status, stdout]).toEqual([0, expect.stringContaining(`${3 * programs.length + 1} passed, 0 failed`)]);
  // The one with a circuit is for its Arduino's chip.
  expect(stdout).toContain('Pump.transcript [328]');
  for (const name of programs)
    expect(stdout).toMatch(new RegExp(`${name}: (\\d+) of \\1 lines, (\\d+) of \\2 branches`));
});

describe('mirtos test', () => {
  test('shows each difference with its line, and exits 1', async () => {
    const { run } = project({
      'sub/a.transcript': 'mcu: 328 2560\n\n>E 0x200 = 65\nm>DE+ 0x200 1\nEEPROM contents:\n0200:  42{*}\n',
    });
    const { status, stdout, stderr } = await run('--mcu', '2560');
    const name = path.join('sub', 'a.transcript');
    expect([status, stdout]).toEqual([1, `FAIL ${name} [2560]\n0 passed, 1 failed\n`]);
    expect(stderr.replace(/41 +A/, '41 A')).toBe(
      `${name}:4:1: error: The prompt is >, not m>.\n${name}:4:1: error: The reply to "DE+ 0x200 1" differs.\n` +
        '    EEPROM contents:\n  - 0200:  42{*}\n  + 0200:  41 A\n',
    );
  });

  test('sets inputs, and checks pins, registers and memory', async () => {
    const dialogue = [
      '>$',
      ';set PD2 = 1',
      'm>@ 0x2000',
      ';expect R24 == 0x55',
      ';expect PD2 = 1',
      ';set PD2 = 0',
      'm>@ 0x2000',
    ];
    const wrong = [
      ';expect [0x280] == 0x55',
      ';expect PD2 == 1',
      ';expect PL0 == 1',
      ';expect PB5 != 0 && R1 == 0',
      ';expect R24',
      ';expect Nope == 1',
    ];
    const { run } = project({ 'a.transcript': ['program: P.Asm', '', ...dialogue, ...wrong].join('\n') });
    expect((await run()).stderr.split('\n')).toEqual([
      'a.transcript:10:1: error: Expected [0x280] == 0x55, but [0x280] is 0x00 (0).',
      'a.transcript:11:1: error: Expected PD2 == 1, but PD2 is input-low.',
      'a.transcript:12:1: error: The ATmega328P has no pin PL0.',
      expect.stringContaining('13:1: error: Give each pin a line of its own'),
      expect.stringContaining('14:1: error: A condition compares'),
      expect.stringMatching(/15:1: error: .*Nope/),
      '',
    ]);
  });

  test.each([
    ['program: P.Asm\ncall: Crash\n', /P.Asm:20:1: error: .*erased/],
    ['program: P.Asm\ncall: Hang\ntimeout: 200ms\n', /P.Asm:22:1: error: /],
    ['program: P.Asm\ncall: Missing\n', /a.transcript:1:1: error: .*Missing/],
    ['program: Bad.Asm\n', /Bad.Asm:2:1: error: .*ANowhere/],
    ['program: Gone.Asm\n', /error: .*Gone.Asm/],
    ['mcu: 88\n', /a.transcript:1:1: error: "mcu" must be/],
    [';set PL0 = 1\n', /a.transcript:1:1: error: .*PL0/],
  ])('%j fails, and the next file still runs', async (text, message) => {
    const { run } = project({
      'a.transcript': text,
      'b.transcript': '>$\nm>',
      'Bad.Asm': '.ORG 0x2000\nCALL ANowhere',
    });
    expect(await run()).toEqual({
      status: 1,
      stdout: expect.stringContaining('1 passed, 1 failed'),
      stderr: expect.stringMatching(message),
    });
  });

  test('expands wildcards, whatever the letter case', async () => {
    const { run } = project({ 'a1.transcript': '>$\n', 'sub/A2.Transcript': '>$\n', 'b.transcript': '>$\nwrong\n' });
    expect(await run('**/a?.transcript')).toMatchObject({ status: 0, stdout: expect.stringContaining('2 passed') });
    expect(await run('c*')).toMatchObject({ status: 1, stderr: expect.stringContaining('No file matches c*') });
  });

  test('goes on past a kind of fault that it is told to, with a notice that is no output', async () => {
    const text = 'program: U.Asm\ncall: Main\n\n;expect R1 == 0\n';
    const { run } = project({
      ...vendorFiles(),
      'U.Asm': '.INCLUDE "Addresses328.Def"\n.ORG 0x2000\nMain: CALL AMystery0\nRET\n',
      'a.transcript': text,
      'b.transcript': `ignore-fault: unmodelled-routine\n${text}`,
    });
    expect((await run('--ignore-fault', 'stack-overflow')).stdout).toMatch(/FAIL a.*PASS b.*Mystery0/s);
    expect(await run('a.transcript', '--ignore-fault', 'unmodelled-routine')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/PASS a.*Mystery0/s),
    });
    expect((await run('--ignore-fault', 'all')).status).toBe(2);
  });

  test('what a ;set makes the program print belongs to the next step, and is never lost', async () => {
    const source = `.INCLUDE "Addresses328.Def"\n.ORG 0x2000\nTask: SBIC 0x09, 2\nSBIC 0x05, 0\nRET\nSBI 0x05, 0\nLDI R24, 'P'\nJMP APrintCHAR\n`;
    const text = 'program: T.Asm\neach-main: Task\n\n;set PD2 = 1\n';
    const { run } = project({ 'T.Asm': source, 'a.transcript': `${text};wait 1ms\nP\n`, 'b.transcript': text });
    expect(await run()).toMatchObject({
      stdout: expect.stringMatching(/PASS a.*FAIL b/s),
      stderr: expect.stringContaining('b.transcript:4:1: error: This made the program print "P"'),
    });
  });

  test('sets and expects parts, of its own circuit or that of --circuit', async () => {
    const pump = path.join(examplesFolder, 'pump');
    const lines = [';set level = 20%', ';wait 10ms', ';expect R1 == 0', ';expect pump == off', ';expect pmup == on'];
    const { run } = project({
      'a.transcript': [`program: ${path.join(pump, 'Pump.Asm')}`, 'each-main: Regulate', '', ...lines].join('\n'),
      'b.transcript': ';expect pump == on\n',
    });
    expect((await run()).stderr).toMatch(/a.transcript:4:1: .*needs a circuit.*\nb.transcript:1:1: .*needs a circuit/);
    expect((await run('a.transcript', '--circuit', path.join(pump, 'diagram.json'))).stderr.split('\n')).toEqual([
      'a.transcript:7:1: error: Expected pump == off, but pump is on.',
      expect.stringContaining('a.transcript:8:1: error: The circuit has no part pmup.'),
      '',
    ]);
  });

  test('testing nothing is no success', async () => {
    expect(await project({}).run()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no .transcript file'),
    });
    const skipped = await project({ 'a.transcript': 'mcu: 328\n>$\n' }).run('--mcu', '1284');
    expect(skipped).toMatchObject({ status: 1, stdout: expect.stringContaining('0 passed, 0 failed, 1 skipped') });
  });

  test('reads UTF-16, and lets a day pass', async () => {
    const { run } = project({ 'a.transcript': Buffer.from('\ufeff>$\r\n;wait 86400s\r\nm>\r\n>\r\n', 'utf16le') });
    expect(await run()).toMatchObject({ status: 0 });
  });

  test('runs a bare program', async () => {
    const source = "LDI R16, 8\nSTS 0xC1, R16\nLDI R16, '>'\nSTS 0xC6, R16\nCLI\nSLEEP";
    const { run } = project({
      'B.Asm': source,
      'a.transcript': "program: B.Asm\nbare: true\n\n\\>\n;expect R16 == '>'\n",
    });
    expect(await run()).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('--update', () => {
  test('changes only what is wrong, and keeps the BOM, CRLF, comments and wildcards', async () => {
    const text = (...lines) => `\ufeff${['mcu: 328 1284', '', '; Keep me', '>$', ...lines, ''].join('\r\n')}`;
    const { run, read } = project({
      'a.transcript': text('>DEH+ 0x46 1', '{*} contents:', '; and me', 'stale', 'm>DEH+~= 0x46 1'),
    });
    expect(await run('--update')).toMatchObject({ status: 0, stdout: expect.stringContaining('Updated a.transcript') });
    const data = ':0100460000B9';
    expect(read('a.transcript')).toBe(
      text(
        'm>DEH+ 0x46 1',
        '{*} contents:',
        '; and me',
        ':02000002E0001C',
        data,
        ':00000001FF',
        'm>DEH+~= 0x46 1',
        'EEPROM contents:',
        data,
      ),
    );
  });

  test('adds output at the start below the header', async () => {
    const hello = `program: ${path.join(examplesFolder, 'Hello.Asm')}\ncall: Hello\n`;
    const { run, read } = project({
      'a.transcript': `${hello}>\n`,
      'b.transcript': hello,
      'c.transcript': hello.trimEnd(),
    });
    expect((await run('-u')).status).toBe(0);
    const greeted = `${hello}\nHello from MIRTOS!`;
    expect(['a', 'b', 'c'].map((name) => read(`${name}.transcript`))).toEqual([
      `${greeted}\n>\n`,
      `${greeted}\n`,
      greeted,
    ]);
  });

  test('leaves the file alone where the chips disagree', async () => {
    const text = 'mcu: 328 1284\n\n>DE+ 0x47 1\n';
    const { run, read } = project({ 'a.transcript': text });
    expect(await run('-u')).toMatchObject({ status: 1, stderr: expect.stringContaining('varies between chips') });
    expect(read('a.transcript')).toBe(text);
  });
});

describe('reports', () => {
  const MAIN = 'program: P.Asm\nmcu: 328 2560\ncall: Main\n';

  test('lcov adds up the chips, with macros and branches', async () => {
    const { run, read, cwd } = project({ 'a.transcript': MAIN });
    await run('--lcov', 'out/lcov.info');
    expect(read('out/lcov.info').split('\n')).toEqual([
      ...['TN:', `SF:${path.join(cwd, 'P.Asm')}`],
      ...'BRDA:3,0,0,18 BRDA:3,0,1,2 BRDA:9,0,0,2 BRDA:9,0,1,0 BRDA:17,0,0,- BRDA:17,0,1,- BRF:6 BRH:3'.split(' '),
      ...'2,20 3,20 7,2 8,2 9,2 10,0 11,2 12,2 14,2 15,2 17,0 18,0 20,0 22,0'
        .split(' ')
        .map((counts) => `DA:${counts}`),
      ...['LF:14', 'LH:9', 'end_of_record', ''],
    ]);
  });

  test('the profile has the data sheet’s cycles, and the stack', async () => {
    const { stdout } = await project({ 'a.transcript': MAIN }).run('--profile');
    const [small, large] = stdout.replace(/ +/g, ' ').split('PASS').slice(1);
    // Delay: 10 DEC, 9 BRNE taken at 2, 1 not taken, RET. Main: LDI, RCALL, SBIC skipping, STS, RET.
    expect(small).toMatch(/ 33 73.3% 1 Delay\n 12 26.7% 1 Main\n/);
    expect(small).toContain(' 19 42.2% 10 P.Asm:3 BRNE 1b');
    expect(large).toMatch(/ 34 \S+ 1 Delay\n 14 \S+ 1 Main\n/);
    const depth = async (call) =>
      Number(
        /stack: (\d+)/.exec(
          (await project({ 'a.transcript': `program: P.Asm\ncall: ${call}` }).run('--profile')).stdout,
        )![1],
      );
    expect((await depth('Main')) - (await depth('Delay'))).toBe(2);
  });

  test('JUnit has a case for each chip, and text stays text', async () => {
    const { run, read } = project({ 'a&b.transcript': MAIN, 'c.transcript': '>$\n<x a="\x01">\n' });
    await run('--junit', 'junit.xml');
    const xml = read('junit.xml');
    expect(xml).toContain('<testsuites name="mirtos" tests="3" failures="1" errors="0" skipped="0"');
    expect(xml).toContain('<testcase name="a&#38;b.transcript [2560]"');
    expect(xml).toMatch(
      /<failure message="The reply to &#34;\$&#34; differs.">[^<]*- &#60;x a=&#34;\ufffd&#34;&#62;<\/failure>/,
    );
  });
});

describeWith(['socat'], '--port', () => {
  async function onBoard(setup, cwd, ...args) {
    const wired = new WiredBoard(setup);
    const port = await wired.plugIn();
    onTestFinished(() => wired.unplug());
    return { wired, ...(await mirtos(['test', ...args, '--port', port, '--backups', temporaryFolder()], { cwd })) };
  }

  test('uploads an example, runs it on the board’s chip, and puts the pointer back', async () => {
    const { wired, status, stdout } = await onBoard({ mcu: 1284 }, examplesFolder, 'Lamp.transcript');
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/verified.*PASS Lamp.transcript \[1284\].*need the emulator/s),
    ]);
    expect([wired.hook(), wired.loggedIn, wired.lines.includes('LAMP 1')]).toEqual([0xee00, false, true]);
  });

  test('installs a task for the test where the vendor’s file gives its pointer', async () => {
    const cwd = temporaryFolder({
      ...vendorFiles(),
      'T.Asm': '.ORG 0x2000\nTask: LDI R24, 0x41\nSTS 0x280, R24\nRET\n',
      'a.transcript': 'program: T.Asm\neach-main: Task\n\n>DS+ 0x280 1\nSRAM contents:\n0280:  41{*}\n',
    });
    const { wired, status } = await onBoard({ definitions: new Map([['EEfptrEachMain', EACH_MAIN_POINTER]]) }, cwd);
    expect([status, wired.hook(EACH_MAIN_POINTER)]).toEqual([0, 0xffff]);
  });

  test('passes, fails and skips as the emulator would, and never sends stand-ins', async () => {
    const { cwd } = project({
      'a.transcript':
        'program: P.Asm\ncall: Main\n\n>$DS+ 0x280 1\nSRAM contents:\n0280:  00{*}\n;wait 50ms\nm>DE 0x46 2\nEEPROM contents:\n0040: {*}00 36{*}\n',
      'b.transcript': '>$\nwrong\n',
      'c.transcript': ';set PD2 = 1\n',
      'd.transcript': `program: ${path.join(examplesFolder, 'Hello.Asm')}\n`,
    });
    const { wired, status, stdout, stderr } = await onBoard({}, cwd);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/PASS a.*FAIL b.*SKIP c.*FAIL d.*1 passed, 2 failed, 1 skipped/s),
    ]);
    expect(stderr).toMatch(/- wrong.*Addresses328.Def/s);
    expect(wired.loggedIn).toBe(false);
  });
});

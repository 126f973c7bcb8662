import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { parseIntelHex } from '../../core/image/intel-hex';
import { mirtosBundle } from '../../scripts/project';
import { mirtos, productNode } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { describeWith } from '../support/tools';
import { run } from '../core/assembler/support/gnu';

vi.setConfig({ testTimeout: 60_000 });

const PROGRAM = `
.INCLUDE "Main.Ptr"
Count = 3
.ORG 0x1000
Start:  LDI  R24, AText & 0xFF
        LDI  R25, AText >> 8
Again:  CALL AAgain
        BRNE AStart
Text:   .STRING "Hello"
`;
const ALL = ['Main.Asm', 'Main.Dmp', 'Main.Elf', 'Main.Hex', 'Main.Ptr', 'Main.Sym', 'Main.Trm'];

const build = (cwd: string, ...args: string[]) => mirtos(['build', 'Main.Asm', ...args], { cwd });
const read = (folder: string, name: string) => fs.readFileSync(path.join(folder, name), 'latin1');
const listing = (folder: string) => fs.readdirSync(folder).sort();

test('a clean build prints nothing and writes six files', async () => {
  const folder = temporaryFolder({ 'Main.Asm': PROGRAM });
  expect(await build(folder)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(listing(folder)).toEqual(ALL);
  expect(read(folder, 'Main.Trm')).toMatch(/^:101000008AE090E10E940208D9F748656C6C6F00..\r\n:00000001FF\r\n$/);
  expect(read(folder, 'Main.Ptr')).toBe('AStart = 0x1000\r\nAAgain = 0x1004\r\nAText = 0x100A\r\n');
  expect(read(folder, 'Main.Sym')).toContain('00000003 a Count\r\n00001000 t Start\r\n');
  expect(read(folder, 'Main.Dmp')).toMatch(/Again:\r\n +01004: +0E 94 02 08 +CALL Again +; Main\.Asm:7\r\n/);
});

test('--summary gives the size, the addresses and the files, but only after a success', async () => {
  const folder = temporaryFolder({ 'Main.Asm': `${PROGRAM}.ORG 0x2000\nRET` });
  expect((await build(folder, '--summary')).stdout).toBe(
    'Built Main.Asm for the ATmega328P: 18 bytes of FLASH at 0x1000-0x100F, 0x2000-0x2001.\n' +
      `Wrote Main.Trm, Main.Hex, Main.Elf, Main.Dmp, Main.Sym, Main.Ptr in ${folder}\n`,
  );
  fs.appendFileSync(path.join(folder, 'Main.Asm'), ' R1');
  expect(await build(folder, '--summary')).toMatchObject({ status: 1, stdout: '' });
});

describeWith(['socat'], 'at a terminal', () => {
  test('a build gives its summary unasked, whatever letters the folder has', () => {
    for (const out of ['plain', 'Größe']) {
      const cwd = temporaryFolder({ 'Main.Asm': PROGRAM });
      const env = { ...process.env, NODE: productNode, MIRTOS: mirtosBundle, OUT: out };
      fs.writeFileSync(path.join(cwd, 'build.sh'), '"$NODE" "$MIRTOS" build Main.Asm --out "$OUT"');
      const shown = execFileSync('socat', ['-u', 'EXEC:sh build.sh,pty', '-'], { cwd, env, encoding: 'utf8' });
      expect(shown).toMatch(new RegExp(`^Built Main.Asm for .*\\r\\nWrote .* in .*${out}\\r\\n$`));
    }
  });
});

test.each(['--summary', '--help'])('%s for a reader that has gone is no error', async (flag) => {
  const cwd = temporaryFolder({ 'Main.Asm': PROGRAM });
  const child = spawn(productNode, [mirtosBundle, 'build', 'Main.Asm', flag], { cwd });
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test('--out, -I and --mcu are followed, and there is no filler, above 64 KB either', async () => {
  const folder = temporaryFolder({
    'Main.Asm': 'PROCESSOR = 328\n.org 0x200\nRET\n.include "Far.Inc"',
    'lib/far.inc': '.org 0x20100\nEICALL',
  });
  expect((await build(folder, '--out', 'a/b', '-I', 'lib', '--mcu', '2560')).stderr).toBe('');
  for (const name of ['a/b/Main.Hex', 'a/b/Main.Trm']) {
    expect(parseIntelHex(read(folder, name)).map(({ address, bytes }) => [address, ...bytes])).toEqual([
      [0x200, 8, 0x95],
      [0x20100, 0x19, 0x95],
    ]);
  }
});

test('a failed build names the place, and leaves no image', async () => {
  const folder = temporaryFolder({ 'Main.Asm': PROGRAM, 'Main.TRM': 'old' });
  await build(folder);
  fs.appendFileSync(path.join(folder, 'Main.Asm'), '  RJMP AStrat');
  expect(await build(folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Main\.Asm:10:8: error: 'AStrat' is not defined\./),
  });
  expect(listing(folder)).toEqual(['Main.Asm', 'Main.Dmp', 'Main.Ptr', 'Main.Sym']);
});

test("stand-ins are refused until the vendor's file is there", async () => {
  const folder = temporaryFolder({
    'Main.Asm': '.include "Addresses328.Def"\n.org 0x1000\nJMP APopAll',
    'Main.Trm': 'old',
    'Main.Hex': 'old',
  });
  expect(await build(folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Main\.Asm:3:1: error: .*Addresses328\.Def for APopAll/),
  });
  expect(listing(folder)).toEqual(['Main.Asm', 'Main.Dmp', 'Main.Ptr', 'Main.Sym']);
  fs.writeFileSync(path.join(folder, 'Addresses328.Def'), 'APopAll = 0x6000');
  expect((await build(folder)).status).toBe(0);
  expect(read(folder, 'Main.Trm')).toContain('0C940030');
});

test('ExtraRoutines.Asm is checked with its program, and never built', async () => {
  const cwd = temporaryFolder({
    'Main.Asm': '.include "Addresses328.Def"\n.org 0x1000\nJMP AMine',
    'ExtraRoutines.Asm': '; Passed: Nothing.\n; Returns: Nothing.\nMine: LDI R1, 1\nRET',
  });
  expect((await build(cwd)).stderr).toMatch(/^Main\.Asm:3:1: error: .*stand-in.*AMine/);
  expect((await mirtos(['check', 'Main.Asm'], { cwd })).stderr).toMatch(/^ExtraRoutines\.Asm:3:11: error: LDI/m);
  expect(await mirtos(['build', 'ExtraRoutines.Asm'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('never built'),
  });
});

test('a warning does not fail the build', async () => {
  const folder = temporaryFolder({ 'Main.Asm': '.org 0x1000\n.warning "Mind"\nRET' });
  expect(await build(folder)).toEqual({ status: 0, stdout: '', stderr: 'Main.Asm:2:1: warning: Mind\n' });
});

test.for([
  ['', 0, /warning: The program emits no bytes/],
  ['RET\n.section .eeprom\n.byte 1', 0, /warning: The \.eeprom section is written to the \.Elf only/],
  ['.org 0x7FFE\nRET\nRET', 1, /^Main\.Asm:3:1: error: .*past the end of the ATmega328P's FLASH/],
] as const)('the outputs cannot hold %j as written', async ([source, status, message]) => {
  const folder = temporaryFolder({ 'Main.Asm': source });
  expect(await build(folder)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(listing(folder).includes('Main.Trm')).toBe(status === 0);
});

test('an output that cannot be written leaves no .Trm and no temporary file', async () => {
  const folder = temporaryFolder({ 'Main.Asm': PROGRAM, 'Main.Trm': 'old', 'Main.Dmp/inside': '' });
  expect(await build(folder)).toMatchObject({ status: 1, stderr: expect.stringMatching(/Cannot write .*Main\.Dmp/) });
  expect(listing(folder)).toEqual(['Main.Asm', 'Main.Dmp', 'Main.Ptr', 'Main.Sym']);
});

test('a source is never overwritten or removed', async () => {
  const folder = temporaryFolder({ 'Main.Asm': '.incbin "Main.Hex"', 'Main.Hex': 'mine' });
  expect(await build(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('one of its sources') });
  expect(read(folder, 'Main.Hex')).toBe('mine');
});

test.each(['build', 'check', 'run'])('%s says so when it is given a folder', async (command) => {
  const result = await mirtos([command, '.'], { cwd: temporaryFolder({ 'Main.Asm': 'NOP' }) });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('it is a folder') });
});

test('a missing source is an error, and a missing argument is wrong usage', async () => {
  expect(await build(temporaryFolder())).toMatchObject({ status: 1, stderr: expect.stringContaining('no such file') });
  expect((await mirtos(['build'])).status).toBe(2);
});

describeWith(['avr-as'], 'with the GNU tools', () => {
  test('avr-objdump and avr-objcopy read the .Elf', async () => {
    const folder = temporaryFolder({ 'Main.Asm': `${PROGRAM}.org 0x20000\nFar: EIJMP` });
    await build(folder, '--mcu', '2560');
    const { stdout, stderr } = run(folder, 'avr-objdump', '-d', 'Main.Elf');
    expect(stderr).toBe('');
    expect(stdout).toMatch(/00001004 <Again>:\s+1004:.*call\s+0x1004[^]*00020000 <Far>:\s+20000:.*eijmp/);
    run(folder, 'avr-objcopy', '-O', 'ihex', 'Main.Elf', 'copy.hex');
    expect(parseIntelHex(read(folder, 'copy.hex'))).toEqual(parseIntelHex(read(folder, 'Main.Hex')));
  });

  test("the .Ptr works in the vendor's flow, which has no linker", async () => {
    const folder = temporaryFolder({ 'Main.Asm': PROGRAM });
    await build(folder);
    expect(run(folder, 'avr-as', '-mmcu=atmega328p', '-o', 'v.o', 'Main.Asm')).toMatchObject({ ok: true, stderr: '' });
    expect(run(folder, 'avr-objdump', '-r', '-j', '.text', 'v.o').stdout).not.toContain('R_AVR');
    expect(run(folder, 'avr-nm', 'v.o').stdout).toContain('0000100a t Text');
    run(folder, 'avr-objcopy', '-O', 'ihex', 'v.o', 'v.hex');
    expect(read(folder, 'v.hex').endsWith(read(folder, 'Main.Trm'))).toBe(true);
  });
});

// Each folder of test-fixtures/released was made by that release, and is never changed.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ExitStatus } from '../cli/exit-status';
import { DIAGNOSTIC_CODES } from '../core/analysis';
import { builtInFile } from '../core/mirtos';
import manifest from '../package.json';
import { examplesFolder, projectPath } from '../scripts/project';
import { Method } from '../server/protocol';
import snippets from '../snippets/mirtos-asm.json';
import { DebuggerClient } from './drivers/debug-client';
import { mirtos } from './support/cli';
import { temporaryFolder } from './support/folders';
import { describeWith } from './support/tools';
import { WiredBoard } from './support/wired-board';

const RELEASES = projectPath('test-fixtures', 'released');

describe.each(fs.readdirSync(RELEASES))('release %s', (release) => {
  const cwd = path.join(RELEASES, release);
  const json = (name) => JSON.parse(fs.readFileSync(path.join(cwd, name), 'utf8'));
  const names = json('names.json');
  const { contributes } = manifest;

  test.each([
    ['editorCommands', contributes.commands.map(({ command }) => command)],
    ['languages', contributes.languages.map(({ id }) => id)],
    ['launchAttributes', Object.keys(contributes.debuggers[0].configurationAttributes.launch.properties)],
    ['taskProperties', Object.keys(contributes.taskDefinitions[0].properties)],
    ['snippetPrefixes', Object.values(snippets).flatMap(({ prefix }) => prefix)],
    ['diagnosticCodes', DIAGNOSTIC_CODES],
    ['languageRequests', Object.values(Method)],
  ])('its %s are all there', (kind, present) => {
    expect(names[kind].filter((name) => !present.includes(name))).toEqual([]);
  });

  test('its settings take the same values, and its exit statuses mean the same', () => {
    expect(contributes.configuration.properties).toMatchObject(names.settings);
    expect(ExitStatus).toMatchObject(names.exitStatuses);
  });

  test.each(Object.entries<string[]>(names.commands))('mirtos %s keeps its flags', async (command, flags) => {
    const { stdout } = await mirtos([command, '--help']);
    expect(stdout).toContain(`Usage: mirtos ${command}`);
    expect(stdout.split(/[\s,]+/)).toEqual(expect.arrayContaining(flags));
  });

  test('the debug adapter takes its fault filters and its requests', async () => {
    const client = new DebuggerClient().spawn();
    onTestFinished(() => void client.process!.kill());
    await client.ask('initialize', { adapterID: 'mirtos' });
    const program = path.join(examplesFolder, 'Hello.Asm');
    await client.ask('launch', { program, call: 'Hello', stopOnEntry: true });
    const answer = await client.ask('setExceptionBreakpoints', { filters: names.faultFilters });
    expect(answer.breakpoints.map(({ verified }) => verified)).toEqual(names.faultFilters.map(() => true));
    await client.go('configurationDone');
    const [frame] = (await client.ask('stackTrace', { threadId: 1 })).stackFrames;
    const args = {
      'mirtos/input': { text: '\r' },
      'mirtos/setPin': { pin: 'PD2', level: true },
      'mirtos/setAnalog': { channel: 0, value: 512 },
      'mirtos/setCircuit': { path: path.join(cwd, 'diagram.json') },
      'mirtos/setPart': { id: 'bell', value: 'pressed' },
      'mirtos/sourceEdited': { path: program },
      'mirtos/lineValues': { frameId: frame.id },
      'mirtos/expressionAt': { path: program, line: 0, column: 0 },
    };
    for (const request of names.debugRequests) {
      await expect(
        client.ask(request, args[request] ?? {}).then(() => 'taken'),
        request,
      ).resolves.toBe('taken');
    }
  });

  test('every stand-in that a saved image may hold has the same number', () => {
    for (const [file, numbers] of Object.entries<Record<string, number>>(json('stand-ins.json'))) {
      const { definitions } = builtInFile(file)!;
      const present = Object.keys(numbers).map((name) => [name, definitions.get(name)?.value]);
      expect(Object.fromEntries(present), file).toEqual(numbers);
    }
  });

  test('its transcripts pass, with the diagrams and the ExtraRoutines.Asm that they use', async () => {
    const { status, stdout } = await mirtos(['test'], { cwd });
    const transcripts = fs.readdirSync(cwd).filter((name) => name.endsWith('.transcript'));
    expect([status, [...new Set(stdout.match(/(?<=^PASS )\S+/gm))].sort()]).toEqual([0, transcripts.sort()]);
  });

  test.each(['328', '1284', '2560'])('its saved FLASH and EEPROM run on the %s', async (mcu) => {
    const memories = ['--flash', `flash-${mcu}.hex`, '--eeprom', `eeprom-${mcu}.hex`];
    const { status, stdout } = await mirtos(['run', '--mcu', mcu, ...memories], { cwd, input: 'yes\nDE+ 0x300 1\n' });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/By address\s+By index[^]*0300: +12 /)]);
  });

  describeWith(['socat'], 'its backup', () => {
    test('is restored, with the pointer to the code that it holds', async () => {
      // The upload left an extension that declines every command: SEZ, NOPs and RET.
      const bytes = Uint8Array.from([0x18, 0x94, ...Array(44).fill(0), 0x08, 0x95]);
      const wired = new WiredBoard({ flash: [{ address: 0x2200, bytes }], extension: 0x2200 });
      const port = await wired.plugIn();
      onTestFinished(() => wired.unplug());
      const args = ['restore', 'Lamp.backup.hex', '--yes', '--port', port];
      const copy = temporaryFolder({ 'Lamp.backup.hex': fs.readFileSync(path.join(cwd, 'Lamp.backup.hex')) });
      expect(await mirtos(args, { cwd: copy })).toMatchObject({ status: 0 });
      expect([...wired.flash(0x2200, 48)]).toEqual([0x18, 0x94, 0x08, 0x95, 1, 2, 3, 4, ...Array(40).fill(0xff)]);
      expect(wired.hook()).toBe(0x2200);
    });
  });
});

// Random debug runs of MIRTOS programs over the protocol, with edits, Apply Changes and console commands. What each call
// must work out comes from the program's description, and who wrote a byte from its value.
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { type FileSource, memoryFiles } from '../../../core/assembler';
import { MCUS } from '../../../core/avr/chips';
import { LOGIN_SECONDS } from '../../../core/mirtos';
import { POSIX_PATHS } from '../../../core/paths';
import { serveDebugSession } from '../../../debugger/adapter';
import { DebuggerClient } from '../../drivers/debug-client';
import { seededRandom } from '../machine/random';
import { type Build, CELLS, KEPT, Programs, RESULT, type Role } from './random-mirtos-program';

const MAIN = '/Main.Asm';
const SEEDS = Number(process.env.DEBUG_RUNS ?? 9);
const ACTIONS = 80;
/** Commands store values from here up, and the program's lines those below. */
const FIRST_TYPED = 0x80;
const ROLE_OF_CALLER: Record<string, Role> = {
  'MIRTOS Task List': 'Task',
  'MIRTOS EachMain': 'Each',
  'MIRTOS command extension': 'Ext',
};
const USUAL_WATCHES = [...[RESULT, ...CELLS].map((address) => `[${address}]`), 'byte(ulRandomValue2)'];

test.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
  'random MIRTOS run %i tells the truth',
  async (seed) => {
    const pick = seededRandom(seed * 7919);
    const programs = new Programs(pick, MCUS[seed % MCUS.length]);
    let saved = programs.first();
    let [running, requested] = [saved, saved];
    /** Builds that were replaced in the middle of the call that ends at `until`. */
    let replaced: { builds: Build[]; until?: number } = { builds: [] };
    /** The calls that have ended since the changes began to wait. */
    let waitedFor: number | undefined;
    const typed = new Map<number, string>();

    const disk = () => memoryFiles({ [MAIN]: programs.sourceOf(saved).join('\n') }, POSIX_PATHS);
    const files: FileSource = {
      paths: POSIX_PATHS,
      readText: (path) => disk().readText(path),
      readBytes: (path) => disk().readBytes(path),
      list: (folder) => disk().list(folder),
    };
    const [toAdapter, fromAdapter] = [new PassThrough(), new PassThrough()];
    const served = serveDebugSession(toAdapter, fromAdapter, files);
    const client = new DebuggerClient().over(fromAdapter, toAdapter);
    client.on('mirtos/applied', () => ([running, waitedFor] = [requested, undefined]));

    const lineOf = (name: string, line: number) =>
      programs.sourceOf(name.includes('running') ? running : saved)[line - 1];
    const cells = async () => [...(await client.memory(String(0x800000 + CELLS[0]), 6))].filter((_, n) => n % 2 === 0);
    const watch = (places: string[], condition?: string) =>
      client.ask('setFunctionBreakpoints', {
        breakpoints: places.map((each) => ({ name: `write ${each}`, condition })),
      });

    async function checkResult(value: number) {
      const role = ROLE_OF_CALLER[(await client.frames()).at(-1).name];
      const [cycles, pointer] = [await client.number('cycles'), await client.number(`word(${KEPT})`)];
      const builds = [running, ...(cycles <= (replaced.until ??= cycles) ? replaced.builds : [])];
      expect(
        builds.map((build) => programs.resultOf(build, role, pointer !== 0)),
        role,
      ).toContain(value);
      if (pointer !== 0) waitedFor &&= 0;
      if (waitedFor === undefined || ++waitedFor < 3) return;
      // A cell's value can look like an address by chance.
      const reasons = client.output('console').match(/.*The changes go in.*/g)!;
      expect(reasons.at(-1)).toMatch(/^SRAM 0x0(4F|50|51[^F]).* seems to point/);
    }

    /** Gives the test of the frame that a step back from this stop must show. */
    async function checkWriter(description: string) {
      const [, shownValue, address, writer] = /^(\w+) was written to SRAM (\w+) by ([^;]+)$/.exec(description)!;
      const value = await client.number(`[${address}]`);
      expect(Number(shownValue)).toBe(value);
      const isAt = async (name: string) => (await client.number(`${name} + 0`)) === Number(address);
      const [top] = await client.frames();
      if (await isAt('ulRandomValue2')) return void expect(writer).toBe('the routine PseudoRandom');
      const system = (await isAt('bSysModeTimer'))
        ? `MIRTOS's ${value === LOGIN_SECONDS ? 'serial input' : 'clock'}`
        : (await isAt('ulT0_Millis'))
          ? "MIRTOS's clock"
          : CELLS.includes(Number(address)) && value >= FIRST_TYPED && `the command ${typed.get(value)}`;
      if (system) {
        expect([writer, top.name, top.source.path]).toEqual([system, 'MIRTOS', undefined]);
        return async (frame) => {
          expect(frame.name).toBe('MIRTOS');
          if (!system.includes('serial')) expect(await client.number(`[${address}]`)).not.toBe(value);
        };
      }
      const code =
        Number(address) === RESULT ? ` STS ${RESULT}, R24` : ` LDI R25, ${value} $ STS ${Number(address)}, R25`;
      const [name, line] = writer.split(':');
      expect(lineOf(name, Number(line)), writer).toBe(code);
      if (Number(address) === RESULT) await checkResult(value);
      return (frame) => expect(lineOf(frame.source.name, frame.line)).toBe(code);
    }

    async function move(command: string, args = {}, watchesCells = true) {
      const isForward = command !== 'stepBack' && command !== 'reverseContinue';
      const before = await cells();
      const stop = await client
        .go(command, args)
        .catch((error) => void expect(error.message).toMatch(/nothing to step out/));
      if (!stop) return;
      expect(stop.text).toBeUndefined();
      if (!isForward) waitedFor &&= 0;
      const isDataStop = / was written to /.test(stop.description ?? '');
      const unnoticed = (await cells()).filter(
        (value, n) => value !== before[n] && !stop.description?.includes(`0x0${CELLS[n].toString(16)}`),
      );
      if (isForward && watchesCells) expect(unnoticed).toEqual([]);
      const checkFrame = isDataStop && (await checkWriter(stop.description));
      if (!checkFrame || !/continue/i.test(command) || pick(3) > 0) return;
      await client.go('stepBack');
      waitedFor &&= 0;
      await checkFrame((await client.frames())[0]);
    }

    function typeStore() {
      const [cell, value] = [CELLS[pick(CELLS.length)], FIRST_TYPED + typed.size];
      typed.set(value, `ES ${cell} = ${value}`);
      return client.ask('evaluate', { expression: `>${typed.get(value)}` }).then(() => ({ cell, value }));
    }

    async function runTo(place: string, condition?: string, moves = ['continue']) {
      await watch([place], condition);
      for (const command of moves) await move(command, {}, false);
      await watch(USUAL_WATCHES);
    }

    async function apply() {
      const before = running;
      requested = saved;
      waitedFor = 0;
      const { outcome } = await client.ask('mirtos/applyChanges');
      await client.ask('threads');
      if (outcome === 'applied') replaced = { builds: [before, ...(replaced.until ? [] : replaced.builds)] };
    }

    const granularity = () => ({ granularity: pick(4) === 0 ? 'instruction' : 'line' });
    const actions = [
      ...['next', 'stepIn', 'stepIn', 'stepBack'].map((command) => () => move(command, granularity())),
      ...['continue', 'continue', 'continue', 'stepOut', 'reverseContinue'].map((command) => () => move(command)),
      async () => {
        for (let count = pick(10); count > 0; count--) await move('stepIn');
      },
      () => (saved = programs.edited(saved)),
      ...Array(2).fill(async () => {
        await runTo(`[${RESULT}]`);
        for (let count = 4 + pick(8); count > 0; count--) await move(pick(4) > 0 ? 'next' : 'stepIn');
        saved = pick(3) > 0 ? programs.retuned(saved) : programs.edited(saved);
        await apply();
        await runTo(`[${RESULT}]`);
      }),
      ...Array(2).fill(async () => {
        saved = programs.edited(saved);
        await apply();
        await move('continue');
      }),
      async () => {
        const { cell, value } = await typeStore();
        if (pick(3) > 0) await runTo(`[${cell}]`, `[${cell}] == ${value}`);
      },
      async () => {
        await typeStore();
        await client.ask('setFunctionBreakpoints', {
          breakpoints: [{ name: 'Ext', condition: 'X == bParseBufferCount' }],
        });
        await move('continue', {}, false);
        await watch(USUAL_WATCHES);
      },
      () => pick(4) === 0 && client.ask('evaluate', { expression: `>EWS ${KEPT} = 0` }),
      () => runTo('byte(ulT0_Millis)', undefined, ['continue', 'continue', 'reverseContinue']),
      async () => {
        if (pick(4) > 0) return;
        await typeStore();
        await runTo('bSysModeTimer');
        await runTo('bSysModeTimer', `[bSysModeTimer] != ${LOGIN_SECONDS}`);
        await runTo('bSysModeTimer', undefined, ['reverseContinue']);
      },
      async () => {
        if (pick(8) > 0) return;
        [running, replaced, waitedFor] = [saved, { builds: [] }, undefined];
        await client.go('restart');
      },
    ];

    const entries = { extension: 'Ext', tasks: ['Task=1ms'], eachMain: pick(2) ? 'Each' : undefined };
    await client.ask('initialize');
    await client.ask('launch', {
      program: MAIN,
      stopOnEntry: true,
      speed: 0,
      call: pick(2) ? 'Init' : undefined,
      ...entries,
    });
    await watch(USUAL_WATCHES);
    await client.go('configurationDone');
    try {
      for (let count = 0; count < ACTIONS; count++) await actions[pick(actions.length)]();
    } finally {
      await client.ask('disconnect');
      await served;
    }
  },
);

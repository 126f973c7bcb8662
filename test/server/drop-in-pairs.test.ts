// Inserts two drop-ins into each new program, as a user would, and runs the result.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { describe, expect, test } from 'vitest';
import { entryPoints } from '../../core/analysis';
import { MCUS } from '../../core/avr/chips';
import {
  allDropIns,
  expandSnippet,
  newProgramText,
  parsePeriod,
  PROGRAM_KINDS,
  timerChoices,
  USUAL,
  workLineOf,
} from '../../core/dropins';
import { UserError } from '../../core/errors';
import { Emulator } from '../../debugger/system';
import { fit } from '../../server/dropins/fit';
import { Sites } from '../../server/dropins/sites';
import { SourceText } from '../../server/text/source-text';
import { assembleSource, faultsOf, MAIN } from '../support/lint-fixture';

const RUN_MS = 2300;
const WORK = /; What follows runs once(?: each period)?$/m;

/** `typed` is what the user puts in tab stop 2, so that a long period fits in the run. */
const TIMERS = {
  'Timed task': { ms: 500 },
  'Repeating timer': { ms: 500 },
  'One-shot timer': { ms: 500, fires: 1 },
  'Initially stopped timer': { ms: 500, fires: 0 },
  CheckIndexAndTimer: { ms: 300, typed: 300 },
  msTimerBYTE: { ms: 100 },
  msTimerWORD: { ms: 500 },
  msTimerULONG: { ms: 700, typed: 700 },
  SecTimerBYTE: { ms: 1000, typed: 1 },
  SecTimerWORD: { ms: 1000, typed: 1 },
};

const chosen = (period, label, ms, fires?) => ({
  ...timerChoices(parsePeriod(period)).find((each) => each.label === label)!,
  name: `${label} (${period})`,
  timer: { ms, fires },
});

const DROP_INS = [
  ...allDropIns()
    .filter(({ form }) => form !== 'preamble' && form !== 'pop-all')
    .map((each) => ({ ...each, timer: TIMERS[each.name] })),
  chosen('1 s', 'Repeating', 1000),
  chosen('200ms', 'One-shot', 200, 1),
  chosen('400ms', 'Repeating, inside this routine', 400),
  chosen('250ms', 'Timer1', 250),
  chosen('16ms', 'Timer2', 16),
];

/** All that have a name, storage or a timer of their own. The others are only loads and a call. */
const SHARING = DROP_INS.filter(
  ({ form, write, name }) => form !== 'inline' || name === 'PWM' || /^\S+:$/m.test(expandSnippet(write(USUAL))),
);

const PLAIN = DROP_INS.filter((each) => !SHARING.includes(each));

/** The plain ones take turns with the others, unless EVERY_PAIR is set, which makes ten times as many programs. */
function partnersOf({ name }) {
  if (process.env.EVERY_PAIR) return DROP_INS;
  const [sharing, plain] = [SHARING, PLAIN].map((list) => list.findIndex((each) => each.name === name));
  if (sharing < 0) return [PLAIN[plain], SHARING[plain % SHARING.length]];
  return [...SHARING, ...PLAIN.filter((_, index) => index % SHARING.length === sharing)];
}

function programOf(text, cursor, mcu) {
  const assembly = assembleSource(text, mcu, { raw: true });
  return {
    text,
    cursor,
    assembly,
    sites: new Sites({ assembly, path: MAIN, text: SourceText.of(text.split('\n')) }, cursor),
  };
}

/** The text with the drop-in, its work marked, and the cursor where the last Tab leaves it. */
function insert({ text, sites }, dropIn, mark) {
  const { code, others } = fit(dropIn, sites);
  let snippet = code.newText.includes('$0') ? code.newText.replace('$0', '‸') : `${code.newText}‸`;
  if (dropIn.timer?.typed) snippet = snippet.replace(/\$\{2:\d+\}/, dropIn.timer.typed);
  if (dropIn.name === 'Delay') snippet = snippet.replaceAll('${1:100}', '2');
  // It would call whatever the word at FLASH address 0 points to.
  if (dropIn.name === 'ICALL_IfValid_PGM') snippet = snippet.replaceAll('${1:0}', '0x3000');
  const edits = [...others, { ...code, newText: snippet.replace(WORK, `NOP ; ${mark}`) }];
  const document = (content) => TextDocument.create('', '', 0, content);
  const marked = TextDocument.applyEdits(
    document(text),
    edits.map((edit) => ({ ...edit, newText: expandSnippet(edit.newText) })),
  );
  return [marked.replace('‸', ''), document(marked).positionAt(marked.indexOf('‸'))] as const;
}

/** What is wrong with a program whose marked lines should run at these timers' periods. */
function faultsInRun(text, mcu, timers) {
  const assembly = assembleSource(text, mcu, { raw: true });
  const findings = faultsOf(assembly).map(({ code, message }) => `${code}: ${message}`);
  if (findings.length > 0) return findings;
  const entries = entryPoints(assembly);
  const hooks = entries.filter(({ kind }, index) => kind !== 'call' || index === 0);
  if (new Set(hooks.map(({ kind }) => kind)).size < hooks.length) return ['Two routines want one hook.'];

  const emulator = new Emulator({
    mcu,
    flash: assembly.image,
    ...Object.fromEntries(hooks.map(({ kind, address }) => [kind, address])),
  });
  const lines = text.split('\n');
  const watched = Object.entries<any>(timers).flatMap(([mark, timer]) => {
    const statement = assembly.statements.find(({ place }) => lines[place.line].includes(mark));
    return timer ? { mark, ...timer, address: statement!.address, times: [] } : [];
  });
  emulator.machine.setBreakpoints(watched.map(({ address }) => address));
  if (hooks.some(({ kind }) => kind === 'extension')) ['K 5', 'J 6', 'G'].forEach((line) => emulator.typeLine(line));
  for (;;) {
    const stop = emulator.run({ untilCycle: emulator.cyclesIn(watched.length > 0 ? RUN_MS : 200) });
    if (stop.kind === 'limit') break;
    if (stop.kind !== 'breakpoint') return [JSON.stringify(stop)];
    watched.find(({ address }) => address === emulator.machine.pc).times.push(emulator.seconds * 1000);
  }
  return watched.flatMap(({ mark, ms, fires, times }) => {
    // Another drop-in's printing may hold up a pass, so it is the usual gap that counts.
    const gaps = times.map((time, index) => time - (times[index - 1] ?? 0)).sort((a, b) => a - b);
    const gap = gaps[gaps.length >> 1];
    const isOften = fires === undefined ? Math.abs(times.length - RUN_MS / ms) <= 1 + 200 / ms : times.length === fires;
    return isOften && (fires === 0 || Math.abs(gap - ms) < 0.05 * ms)
      ? []
      : `${mark}: ${times.length} times, ${gap} ms apart`;
  });
}

describe.each(PROGRAM_KINDS)('in a new $label', (kind) => {
  test.each(DROP_INS.map((dropIn, index) => ({ ...dropIn, mcu: MCUS[index % MCUS.length] })))(
    '$name fits with the others on the $mcu',
    ({ mcu, ...first }) => {
      const text = newProgramText(kind, 'Program', mcu);
      const line = workLineOf(kind);
      const start = programOf(text, { line, character: text.split('\n')[line].length }, mcu);
      const withFirst = programOf(...insert(start, first, 'first work'), mcu);
      const seconds = partnersOf(first);
      const faults = seconds.flatMap((second) => {
        const timers = {
          'first work': first.timer,
          'second work': second.timer,
          'Writing to PINB': kind.label === 'Timed task' && { ms: 500 },
        };
        try {
          return faultsInRun(insert(withFirst, second, 'second work')[0], mcu, timers).map(
            (each) => `${second.name}: ${each}`,
          );
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          return `${second.name}: ${error.message}`;
        }
      });
      const taken = first.name === 'PWM' ? 'Timer1' : /^Timer\d/.exec(first.name)?.[0];
      const refused = seconds.filter(({ name }) => taken && name.startsWith(taken));
      expect(faults).toEqual(refused.map(({ name }) => `${name}: This program already uses ${taken}.`));
    },
  );
});

// The strip under the source: where the chip is, its flags, and the rows that DumpRegs would print.
import { SREG_FLAGS } from '../../core/mirtos/contracts';
import { hex, withThousands } from '../../core/numbers';
import { html, setChildren, setText, withArrowKeys } from './dom';
import { DumpGrid } from './dump-grid';
import { bitButton, valueButton } from './editing';
import { foldDumpRegs, markDumpRegs, type MarkedLine } from './marked-text';
import type { Compared, RunState, Status } from './messages';
import { on, send, startPage } from './page';

const STATE_NAMES: Record<RunState, string> = { running: 'Running', paused: 'Paused', ended: 'Ended' };
const FLAG_NAMES = ['Carry', 'Zero', 'Negative', 'Overflow', 'Sign', 'Half carry', 'Transfer bit', 'Interrupts on'];

/** Of a character of a dump's smallest font, in pixels. */
const LEAST_CHARACTER_WIDTH = 6.05;
const SIDE_PADDING = 16;

const state = html('span', { class: 'state' });
const pc = html('span', { class: 'pc' });
const time = html('span', { class: 'time' });
const flags = html('span', { class: 'flags', role: 'toolbar', 'aria-label': 'Flags' });
const copy = html('button', { class: 'tool', title: 'Copy the rows as DumpRegs prints them' }, 'Copy');
const grid = new DumpGrid('DumpRegs');
const keepTabStop = withArrowKeys(flags);
let printed = '';
let lines: MarkedLine[] = [];

const faint = (text: string): HTMLElement => html('span', { class: 'faint' }, text);

function clock({ seconds, replayUntil }: Status): HTMLElement {
  const text = `${seconds.toFixed(6)} s`;
  return replayUntil === undefined
    ? html('span', { class: 'faint', title: 'Emulated time since the start' }, text)
    : html('span', { class: 'past', title: `A replay, up to ${replayUntil.toFixed(6)} s` }, `↺ ${text}`);
}

function showStatus({ now, before }: Compared<Status>): void {
  setChildren(pc, [faint('PC '), valueButton('PC', hex(now.pc, 4)), faint(` ${now.pcLabel ?? ''}`)]);
  const runState = document.body.dataset.state as RunState;
  setText(state, runState === 'running' && now.replayUntil !== undefined ? 'Replay' : STATE_NAMES[runState]);
  const passed = now.cycles - before.cycles;
  const isStep = runState === 'paused' && passed !== 0 && Math.abs(passed) < 100_000;
  setChildren(time, [
    html('span', { class: 'cycles' }, withThousands(now.cycles)),
    faint(' cycles '),
    html('span', { title: 'Since the last stop' }, isStep ? `(${passed > 0 ? '+' : '−'}${Math.abs(passed)}) ` : ''),
    clock(now),
  ]);
  const buttons = SREG_FLAGS.map((name, bit) =>
    bitButton({
      name,
      title: FLAG_NAMES[bit],
      isSet: Boolean((now.sreg >> bit) & 1),
      isChanged: Boolean(((now.sreg ^ before.sreg) >> bit) & 1),
      flip: { expression: `SREG.${name}`, value: `SREG.${name} ^ 1` },
    }),
  );
  setChildren(flags, buttons.reverse());
  keepTabStop();
}

function showRows(): void {
  const folded = foldDumpRegs(lines, Math.floor((innerWidth - SIDE_PADDING) / LEAST_CHARACTER_WIDTH));
  grid.element.style.setProperty('--columns', String(Math.max(...folded.map((line) => line.text.length))));
  grid.show(folded);
}

window.addEventListener('resize', showRows);
on('state', (message) => setText(state, STATE_NAMES[message.state]));
on('registers', ({ text, status }) => {
  lines = markDumpRegs(text);
  printed = text.now;
  showRows();
  showStatus(status);
});
on('breakpoints', () => grid.show());
on('reveal', () => grid.element.focus());
copy.addEventListener('click', () => send({ type: 'copy', text: printed }));

startPage(
  html(
    'main',
    { id: 'dump-regs' },
    html('header', {}, state, pc, time, flags, copy),
    html('div', { class: 'dump-regs' }, grid.element),
  ),
  'Press F5 in an .Asm file to see its registers here.',
  { asksForHeight: true },
);

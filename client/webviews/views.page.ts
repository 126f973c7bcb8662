// The tab beside the source, which shows one of the Board, Memory and Watch views.
import { CHIPS } from '../../core/avr/chips';
import { BoardView } from './board/board-view';
import { html, onEvent, setText, withArrowKeys } from './dom';
import { MemoryView } from './memory/memory-view';
import type { ViewName } from './messages';
import { on, send, startPage } from './page';
import { WatchView } from './watch-view';

const views: Record<ViewName, { title: string; element: HTMLElement }> = {
  board: { title: 'Board', element: new BoardView().element },
  watch: { title: 'Watch', element: new WatchView().element },
  memory: { title: 'Memory', element: new MemoryView().element },
};
const names = Object.keys(views) as ViewName[];

const tabs = names.map((name) =>
  html('button', { role: 'tab', 'data-view': name, 'aria-controls': name }, views[name].title),
);
const panels = names.map((name) =>
  html('section', { id: name, role: 'tabpanel', 'aria-label': views[name].title }, views[name].element),
);
const tabList = html('div', { class: 'tabs', role: 'tablist' }, ...tabs);
const subject = html('span', { class: 'subject' });
const replay = html('p', { class: 'replay', title: 'Typing or setting anything drops the rest.' });

function select(view: ViewName): void {
  names.forEach((name, index) => {
    tabs[index].ariaSelected = String(name === view);
    tabs[index].tabIndex = name === view ? 0 : -1;
    panels[index].classList.toggle('selected', name === view);
  });
}

function choose(view: ViewName): void {
  select(view);
  send({ type: 'choose', choices: { view } });
}

withArrowKeys(tabList);
for (const action of ['focusin', 'click'] as const) {
  onEvent(tabList, action, '[data-view]', ({ dataset }) => choose(dataset.view as ViewName));
}
on('choices', ({ choices }) => select(choices.view));
on('loaded', ({ program, mcu }) => setText(subject, (subject.title = `${program} · ${CHIPS[mcu].name}`)));
on('board', ({ board: { seconds, replayUntil } }) =>
  setText(replay, replayUntil === undefined ? '' : `Replay: at ${seconds.toFixed(6)} s of ${replayUntil.toFixed(6)} s`),
);
on('reveal', ({ view = 'board' }) => {
  choose(view);
  const index = names.indexOf(view);
  (panels[index].querySelector<HTMLElement>('[data-first-focus]') ?? tabs[index]).focus();
});

startPage(
  html('main', { id: 'views' }, html('header', {}, tabList, subject), ...panels, replay),
  'Press F5 in an .Asm file to see its board and memory here.',
);

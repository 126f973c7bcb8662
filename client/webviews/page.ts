// What both pages are made of: their link to the extension, a welcome, and a place for errors.
import { html, setText } from './dom';
import type { FromPage, ToPage } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const api = acquireVsCodeApi();
const problem = html('p', { class: 'failure', role: 'alert' });

export function send(message: FromPage): void {
  api.postMessage(message);
}

type MessageOf<Type> = Extract<ToPage, { type: Type }>;

/** Each view listens for what it shows. */
export function on<Type extends ToPage['type']>(type: Type, listener: (message: MessageOf<Type>) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
    if (data.type === type) listener(data as MessageOf<Type>);
  });
}

/** It lies over the page, so that nothing moves, until the next key or click. */
export function showProblem(message: string): void {
  setText(problem, message);
}

/** Behind a maximized group or panel, a page has no size, or the one that browsers give a frame by default. */
const isHidden = (): boolean => innerWidth === 0 || (innerWidth === 300 && innerHeight === 150);

/** Tells the extension the page's width, and the height of `whole`, which is to be in sight without scrolling. */
function reportSize(whole?: HTMLElement): void {
  const observer = new ResizeObserver(() => {
    if (isHidden()) return;
    send({ type: 'resized', size: { width: innerWidth, neededHeight: whole?.offsetHeight || undefined } });
  });
  for (const element of [document.documentElement, whole]) if (element) observer.observe(element);
}

/** Shows `main` once there is a program, and `welcome` until then. */
export function startPage(main: HTMLElement, welcome: string, { asksForHeight = false } = {}): void {
  const placeholder = html('p', { class: 'welcome' }, welcome);
  main.hidden = true;
  document.body.append(placeholder, main, problem);
  on('state', ({ state }) => {
    placeholder.hidden = true;
    main.hidden = false;
    if (state === 'ended') showProblem('');
    document.body.dataset.state = state;
  });
  on('blank', () => ([placeholder.hidden, main.hidden] = [false, true]));
  on('failed', ({ message }) => showProblem(message));
  for (const action of ['keydown', 'pointerdown']) window.addEventListener(action, () => showProblem(''), true);
  send({ type: 'ready' });
  reportSize(asksForHeight ? main : undefined);
}

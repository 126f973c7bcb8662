import { expect, test } from 'vitest';
import { LineEditor } from '../../../client/consoles/line-editor';

const [UP, DOWN] = ['\x1b[A', '\x1b[B'];
const editorWith = (history: string[] = []) => new LineEditor(history, () => {});

test.each([
  ['Enter', 'R\r', 'R\r'],
  ['pasted line ends', 'A\r\nB\nC\r', 'A\rB\rC\r'],
  ['Backspace, even on an empty line', '\x7f', '\b'],
  ['keys that MIRTOS has no use for', 'a\x1b[D\x1b[3~\x1bOH\x1bbc', 'ac'],
  ['characters that are not one byte', 'é€😀!', 'é!'],
  ['Enter with Alt, which is neither Escape nor Enter', 'DE\x1b\r', 'DE'],
  ['Escape', 'DE\x1b', 'DE\b\b'],
  ['Ctrl+U', 'DE\x15', 'DE\b\b'],
  ['Ctrl+C', 'DE\x03', 'DE\b\b\b'],
])('sends %s', (_, pressed, sent) => {
  expect(editorWith().press(pressed)).toBe(sent);
});

test('Up and Down rub out the line and type another, and come back to the draft', () => {
  const editor = editorWith(['DE 0', 'R']);
  editor.press('ab');
  expect([UP, UP, UP, DOWN, DOWN, DOWN].map((key) => editor.press(key))).toEqual([
    '\b\bR',
    '\bDE 0',
    '',
    '\b\b\b\bR',
    '\bab',
    '',
  ]);
});

test('the history has edited lines, without blanks, repeats or keys that act at once', () => {
  const history: string[] = [];
  editorWith(history).press('DX\x7fE\rDE\r \r}R\rE 0 = "}"\r');
  expect(history).toEqual(['DE', 'R', 'E 0 = "}"']);
});

test('the history keeps the latest 200 lines', () => {
  const history: string[] = [];
  editorWith(history).press(Array.from({ length: 250 }, (_, line) => `? ${line}\r`).join(''));
  expect([history.length, history[0], history.at(-1)]).toEqual([200, '? 50', '? 249']);
});

test('reports each line with its first-character keys', () => {
  const entered: string[] = [];
  new LineEditor([], (keys) => entered.push(keys)).press('}X\x7fR\r\r#\r');
  expect(entered).toEqual(['}R', '', '#']);
});

test('Escape also rubs out what the line held at the moment gone back to, once', () => {
  const editor = editorWith();
  editor.press('a');
  editor.allowFor(2);
  expect([editor.press('\x1b'), editor.press('\x1b')]).toEqual(['\b\b\b', '']);
});

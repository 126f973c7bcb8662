import { expect, test } from 'vitest';
import {
  columnCount,
  extentOf,
  groupCount,
  showsMaximized,
  withGroupAt,
} from '../../../../client/debugging/views/editor-layout';

const shape = ({ groups }: { groups?: object[] }) => groups?.map(shape) ?? 0;
const columns = (...sizes: number[]) => ({ orientation: 0, groups: sizes.map((size) => ({ size })) });

test.each([
  ['one editor', columns(900), [[0, 0], 0]],
  ['two editors side by side', columns(400, 500), [[[0, 0], 0], 0]],
  ['one above another', { ...columns(200, 300), orientation: 1 }, [[0, 0, 0], 0]],
  ['a grid that has lost a column', { orientation: 0, groups: [{ size: 900, groups: [{}, {}] }] }, [[0, 0, 0], 0]],
])('a strip and a side are added after %s', (_, layout, expected) => {
  const result = withGroupAt('right', withGroupAt('bottom', layout));
  expect(shape(result)).toEqual(expected);
  const count = groupCount(layout);
  expect(extentOf(count + 1, 'bottom', result)).toBeDefined();
  expect(extentOf(count + 2, 'right', result)).toBeDefined();
});

test('a group is resized at the cost of its neighbours, which keep their proportions', () => {
  const layout = columns(200, 400, 400);
  const extent = extentOf(3, 'right', layout)!;
  expect(extent).toMatchObject({ size: 400, total: 1000 });
  extent.resize(100);
  expect(layout).toEqual(columns(300, 600, 100));
});

test('a group that has been moved from its edge is left alone', () => {
  const found = [
    extentOf(1, 'right', columns(1, 1)),
    extentOf(2, 'bottom', columns(1, 1)),
    extentOf(1, 'right', columns(1)),
  ];
  expect(found).toEqual([undefined, undefined, undefined]);
});

test.each([
  ['the source is maximized', { size: 108, total: 555 }, true],
  ['the panel then closes', { size: 108, total: 807 }, true],
  ['the strip is maximized', { size: 447, total: 786 }, true],
  ['a whole column is hidden', { size: 447, total: 447 }, true],
  ['the panel closes', { size: 169, total: 699 }, false],
  ['the window grows by too little to show', { size: 108, total: 449 }, false],
  ['the edge is dragged', { size: 200, total: 447 }, false],
  ['nothing changes', { size: 108, total: 447 }, false],
])('a maximized group is told from the sizes when %s', (_, now, expected) => {
  expect(showsMaximized(now, { size: 108, total: 447 })).toBe(expected);
});

test('groups count as columns only where they stand side by side', () => {
  const layouts = [columns(900), columns(400, 500), { ...columns(200, 300), orientation: 1 }];
  expect(layouts.map((layout) => columnCount(withGroupAt('right', withGroupAt('bottom', layout))))).toEqual([2, 3, 2]);
});

import { describe, expect, test } from 'vitest';
import { entryPoints } from '../../../core/analysis';
import { MCUS } from '../../../core/avr/chips';
import { allDropIns, dropInThatGave, expandSnippet, staticSnippet, USUAL } from '../../../core/dropins';
import { allRoutines } from '../../../core/mirtos';
import { Emulator, converse } from '../../../debugger/system';
import { assembleDropIn, snippet } from '../../support/drop-ins';
import { faultsOf } from '../../support/lint-fixture';

const allSnippets = () => allDropIns().map((each) => ({ ...each, body: staticSnippet(each) }));

test('a static snippet is known by its text, but neither fitted code nor an edited copy is', () => {
  for (const each of allDropIns()) {
    const text = expandSnippet(staticSnippet(each));
    expect(dropInThatGave(text.replaceAll('\n', '\r\n   '))).toBe(each);
    expect([dropInThatGave(`${text}NOP`), dropInThatGave(expandSnippet(each.write(USUAL)))]).toEqual([
      undefined,
      undefined,
    ]);
  }
});

test('every routine whose arguments are known has a drop-in, and no prefix is used twice', () => {
  const prefixes = allSnippets().flatMap(({ prefix }) => prefix);
  expect(allRoutines().filter(({ passed, name }) => passed && !prefixes.includes(name))).toEqual([]);
  expect(new Set(prefixes).size).toBe(prefixes.length);
});

describe.each(MCUS)('on the %i', (mcu) => {
  test.each(allSnippets().filter(({ name }) => name !== 'Preamble'))(
    '$name assembles with no diagnostic',
    ({ body }) => {
      expect(faultsOf(assembleDropIn(body, mcu))).toEqual([]);
    },
  );

  test('all the routine drop-ins fit in one routine', () => {
    const bodies = allRoutines()
      .filter(({ passed, enteredBy }) => passed && !enteredBy)
      .map(({ name }) => snippet(name));
    expect(faultsOf(assembleDropIn(bodies.join(''), mcu))).toEqual([]);
  });

  test('the extension handles its letter, and passes other commands on', () => {
    const assembly = assembleDropIn(snippet('extension'), mcu, "LDI R24, '!'\nCALL ACOM1_Write1CHAR");
    const [{ kind, address }] = entryPoints(assembly);
    expect(kind).toBe('extension');
    const emulator = new Emulator({ mcu, flash: assembly.image, extension: address });
    converse(emulator);
    expect(converse(emulator, 'k')).toEqual({ output: 'k\n!>', stop: { kind: 'settled' } });
    expect(converse(emulator, '? 16').output).toContain('0x10');
  });
});

test('stops with one number have one default, and nothing else looks like a stop', () => {
  for (const { name, body } of allSnippets()) {
    const stops = new Set(body.match(/\$\{\d+:[^}]*\}/g));
    expect(new Set([...stops].map((stop) => parseInt(stop.slice(2)))).size, name).toBe(stops.size);
    expect(expandSnippet(body), name).not.toMatch(/[$\\]|undefined|[^ -~\n]/);
  }
});

test('expanding takes defaults and first choices, and undoes escapes', () => {
  expect(expandSnippet('${1:a\\}b} ${2|x,y|} \\$3 $0${TM_FILENAME_BASE:P}')).toBe('a}b x $3 P');
});

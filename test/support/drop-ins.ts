import type { Mcu } from '../../core/avr/chips';
import { allDropIns, expandSnippet, USUAL } from '../../core/dropins';
import { assembleSource } from './lint-fixture';

export function snippet(prefix: string) {
  return allDropIns()
    .find((each) => each.prefix.includes(prefix))!
    .write(USUAL);
}

/** After the preamble drop-in, with `work` at the cursor. One that is not a whole routine is put in one, `Main`. */
export function assembleDropIn(body: string, mcu: Mcu, work = '') {
  let text = expandSnippet(body.replaceAll('$0', work));
  if (!text.includes('; Purpose:')) {
    const saves = text.includes('APopAll') && !text.includes('APushAll') ? 'CALL APushAll\n' : '';
    text = `Main:\n${saves}${text}${text.includes('APopAll') ? '' : 'RET\n'}`;
  }
  return assembleSource(expandSnippet(snippet('preamble')) + text, mcu, { raw: true });
}

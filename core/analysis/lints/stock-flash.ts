/**
 * Code or data lies on something that a new board has in its user area.
 *
 * ```asm
 * .ORG 0x3B50
 *    RET                               ; On a 328P, the system's strings are here
 * ```
 *
 * MIRTOS reads its strings, so keep off them. The sequencer's blocks, the stock command extension and their text are
 * the vendor's examples: if you mean to replace one, turn the warning off for that line. Only the parts that the manual
 * shows are known, and each may be longer, so dump the FLASH of your board before you choose an address.
 *
 * There is no quick fix, because only your board can tell which address is free.
 */
import { STOCK_FLASH } from '../../mirtos';
import { hex } from '../../numbers';
import { runsIn } from '../flow/graph';
import { reportAt } from '../source';
import type { Lint } from './lint';

export const stockFlash: Lint = {
  code: 'stock-flash',
  severity: 'warning',
  mirtosOnly: true,
  *check({ assembly: { mcu, image }, graph }) {
    for (const range of STOCK_FLASH[mcu]) {
      const { start, holds, evidence, neededBySystem } = range;
      const loss = neededBySystem
        ? 'MIRTOS needs them, so move this with .ORG.'
        : 'An upload overwrites what is there.';
      for (const { address, statement } of runsIn(image, graph, range)) {
        yield {
          message: `Address ${hex(address, 4)} is in FLASH that holds ${holds}, from ${hex(start, 4)} on (${evidence}). ${loss}`,
          ...reportAt(statement),
          topic: holds,
        };
      }
    }
  },
};

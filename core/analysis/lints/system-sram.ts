/**
 * A variable in `.bss` or `.data` lies on MIRTOS's own, or has a first value that nothing copies to it.
 *
 * ```asm
 *    .SECTION .bss
 * Buffer:
 *    .SPACE  64                        ; This is at the start of SRAM, where the system keeps its variables
 * ```
 *
 * These sections are laid out from the start of SRAM, as for a C program that has the chip to itself, and MIRTOS has no
 * start-up code that fills them. Keep variables in uVars, where Y points (`LDD R24, Y + 0`), or give them a free
 * address yourself (`Buffer = 0x700`), and store their first values with code. Constants belong in FLASH.
 *
 * There is no quick fix, because the code that uses the variable must change with it.
 */
import { hex } from '../../numbers';
import { uVarsAddress } from '../flow';
import type { Lint } from './lint';

export const systemSram: Lint = {
  code: 'system-sram',
  severity: 'warning',
  mirtosOnly: true,
  *check({ assembly: { mcu, sram, symbols } }) {
    const uVars = uVarsAddress(mcu);
    const copiesThem = symbols.get('__data_load_start')?.used === true;
    // Room that is only skipped, to start the variables higher up, has no label.
    const labelled = new Set(
      sram.length === 0
        ? []
        : [...symbols.values()].flatMap(({ memory, value = 0 }) => (memory === 'sram' ? value & 0xffff : [])),
    );
    for (const { place, section, address, initialized } of sram) {
      if (!labelled.has(address)) continue;
      const faults = [
        address < uVars &&
          `This lies at ${hex(address, 4)}, among MIRTOS’s own variables, so writing to it changes the system’s state.`,
        initialized && !copiesThem && `Nothing under MIRTOS copies the first values of ${section} to SRAM.`,
      ].filter((fault) => fault !== false);
      if (faults.length === 0) continue;
      const message = `${faults.join(' ')} Use uVars, at ${hex(uVars, 4)} and in Y, or assign a free address to the name.`;
      yield { message, place, topic: `${initialized} ${faults.length}` };
    }
  },
};

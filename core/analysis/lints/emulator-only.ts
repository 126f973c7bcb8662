/**
 * The program uses a stand-in number, so it runs in the emulator but cannot go to a board.
 *
 * ```asm
 *    CALL    APrintNewLine             ; The real address is in the vendor's Addresses328.Def
 *    RET
 * ```
 *
 * Get the files that the message names from <https://homescada.com/Downloads/DefFiles>, and put them beside the source
 * or on an include path. It is said once for a program, at the first line that depends on a stand-in. In VS Code, the
 * quick fix asks for the folder that has the files.
 */
import { standInRefusal, VENDOR_FILES_URL } from '../../assembler';
import { isExtraRoutines } from '../../routines';
import type { Lint } from './lint';

export const emulatorOnly: Lint = {
  code: 'emulator-only',
  severity: 'info',
  *check({ assembly }) {
    const refusal = standInRefusal(assembly);
    if (refusal === undefined || isExtraRoutines(assembly.path)) return;
    yield { message: `For the emulator only. ${refusal}`, place: assembly.standIns[0].place, link: VENDOR_FILES_URL };
  },
};

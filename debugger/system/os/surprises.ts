import { byteAt } from '../../../core/image/sparse-image';
import { hex } from '../../../core/numbers';
import { softVectorIntact } from './factory';
import { EEPROM_POINTERS } from './hook-pointers';
import { isCallable } from './hooks';
import type { Os } from './os';

/** In EEbSystemMode. It is inferred, and its name is unknown. */
const SEQUENCER_MODE = 0x40;

/** The reasons why code that the user expects to run will not. */
export function surprisesOf(os: Os): string[] {
  const { at, setup, bindings } = os;
  const surprises: string[] = [];
  const modelled = [at['command extension'], at.EEfptrWS2812Exts, bindings.eachMainPointer];
  if (!softVectorIntact(os)) {
    surprises.push(
      'Address 0 no longer holds SoftVector, so calls through it will fail, as on a board. ' +
        'Give the program an .ORG above page 0, load a .Trm rather than a .Hex with filler, or run it with --bare.',
    );
  }
  const stored = modelled
    .flatMap((pointer) => (pointer === undefined ? [] : os.eepromWord(pointer)))
    .filter(
      (address) => address !== os.flashMap.stockExtension && address > 0 && byteAt(setup.flash ?? [], address) === 0,
    );
  const tasks = (setup.tasks ?? []).map((task) => task.address);
  for (const address of new Set([setup.extension, setup.eachMain, ...tasks, ...stored])) {
    if (address === undefined || isCallable(os, address)) continue;
    surprises.push(
      `MIRTOS will not call ${hex(address, 4)}: it takes a first word of 0xFFFF, or 0x0000 (NOP), for no code.`,
    );
  }
  if (setup.extension !== undefined && !os.modeHas(os.masks.BIT_SM_SCRIPT)) {
    surprises.push('The command extension will not run while BIT_SM_SCRIPT is clear. "E 1 |= 0x20" sets it.');
  }
  if (os.modeHas(SEQUENCER_MODE))
    surprises.push('EEbSystemMode has the sequencer on, but the sequencer is not modelled.');
  for (const pointer of EEPROM_POINTERS) {
    if (modelled.includes(pointer) || !isCallable(os, os.eepromWord(pointer))) continue;
    const what = pointer === at.EEfptrSequence1 ? 'the sequencer' : 'that hook';
    surprises.push(`EEPROM ${hex(pointer)} points into FLASH that is in use, but ${what} is not modelled.`);
  }
  return surprises;
}

import type { Mcu } from '../avr/chips';
import { messageOf } from '../errors';
import { counted, hex } from '../numbers';
import type { Backup } from './backup';
import { CancelledError, InterruptedError } from './errors';
import {
  describeHookChange,
  HOOK_OFF,
  type HookChange,
  HOOK_NOUNS,
  kindOfHook,
  hookCommand,
  hookName,
  type Hooks,
  inSafeOrder,
  writeHook,
} from './hooks';
import { chipMismatch, identify } from './identify';
import { describeRange, imageSize, rangeOf, type SparseImage } from '../image/sparse-image';
import { warnIfExtensionsAreOff } from './install';
import { type Entry, imagePayload, type Payload } from './payload';
import type { Session } from './session';
import { hooksAfterRestore, hooksAfterUpload, hooksAtRisk, type Survey, survey, usedBytes } from './survey';
import { writeFlash } from './write-flash';

export interface Question {
  /**
   * `mismatch`: the board is not the chip, or the very board, that the bytes are for. `probe`: a comparison would like
   * to write, and goes on without if it may not.
   */
  readonly kind: 'overwrite' | 'entry' | 'mismatch' | 'probe';
  /** States the risk. The caller asks whether to go on. */
  readonly message: string;
}

export interface UploadOptions {
  confirm(question: Question): Promise<boolean>;
  /** Stores the backup where it replaces nothing, and gives its path. */
  saveBackup(backup: Backup): string;
}

export interface UploadResult {
  readonly image: SparseImage;
  readonly backup: string;
  readonly hookChanges: readonly HookChange[];
}

const LIVE_NAMES = {
  extension: 'the live Command Extension',
  eachMain: 'the live EachMain task',
  other: 'code that a hook leads to',
};

function describeImage(image: SparseImage): string {
  const ranges = image.slice(0, 4).map((segment) => describeRange(rangeOf(segment)));
  return (
    ranges.join(', ') +
    (image.length > ranges.length ? ` and ${counted(image.length - ranges.length, 'more range')}` : '')
  );
}

async function ask(
  options: Pick<UploadOptions, 'confirm'>,
  kind: Question['kind'],
  message: string | undefined,
): Promise<void> {
  if (message !== undefined && !(await options.confirm({ kind, message }))) throw new CancelledError('Cancelled.');
}

/** Asks before a label is installed as what it does not look like. Of a HEX file nothing is known. */
export async function confirmEntries(
  payload: Payload,
  entries: readonly Entry[],
  options: Pick<UploadOptions, 'confirm'>,
): Promise<void> {
  for (const { kind, address } of entries) {
    if (payload.labels.size === 0 || payload.entries[kind].includes(address)) continue;
    const risk = 'If it is none, the console may never take a command again.';
    await ask(options, 'entry', `The code at ${hex(address, 4)} does not look like ${HOOK_NOUNS[kind]}. ${risk}`);
  }
}

/** Gives the board's fingerprint. */
async function checkBoard(session: Session, mcu: Mcu, options: UploadOptions, expected?: string): Promise<string> {
  const board = await identify(session);
  const isOther = expected !== undefined && board.fingerprint !== expected;
  const otherBoard = isOther ? 'The backup is of another board: their page 0 differs.' : undefined;
  await ask(options, 'mismatch', chipMismatch(board, mcu) ?? otherBoard);
  return board.fingerprint;
}

/** `settings` are the hooks to set once the image is verified. Any other that was switched off gets its value back. */
async function write(
  session: Session,
  { image, mcu }: Payload,
  found: Survey & { fingerprint: string },
  settings: Hooks,
  options: UploadOptions,
): Promise<UploadResult> {
  await session.setLogin(true);
  session.progress('Saving the backup');
  const { fingerprint, hooks, hookCode, eachMainPointer, target } = found;
  const backup = options.saveBackup({ mcu, fingerprint, hooks, hookCode, eachMainPointer, image: target });

  let flashState = 'FLASH is unchanged.';
  const hookStates = new Map<number, string>();
  const setHook = async (hook: number, to: number): Promise<boolean> => {
    const before = found.hooks.get(hook)!;
    const was = `It was ${hex(before, 4)}`;
    hookStates.set(hook, `"${hookCommand(hook, to)}" may or may not have changed ${hookName(hook, found)}. ${was}.`);
    const confirmed = await writeHook(session, hook, to);
    const now = to === HOOK_OFF ? 'switched off, so that no half-written code runs' : hex(to, 4);
    hookStates.set(hook, `For now ${hookName(hook, found)} is ${now}. ${was}.`);
    return confirmed;
  };

  try {
    const parked = hooksAtRisk(found);
    for (const hook of parked) await setHook(hook, HOOK_OFF);
    flashState = `FLASH ${describeImage(image)} may be partly written: do not run it.`;
    await writeFlash(session, image, found.pages);
    flashState = `FLASH ${describeImage(image)} is written and verified.`;

    session.ignoreCancellation();
    const hookChanges: HookChange[] = [];
    const resumed = parked.map((hook) => [hook, found.hooks.get(hook)!] as const);
    for (const [hook, to] of inSafeOrder(new Map([...resumed, ...settings]))) {
      const alreadySet = to === (parked.includes(hook) ? HOOK_OFF : found.hooks.get(hook));
      const confirmed = alreadySet || (await setHook(hook, to));
      hookChanges.push({ hook, name: hookName(hook, found), from: found.hooks.get(hook)!, to, confirmed });
    }
    return { image, backup, hookChanges };
  } catch (error) {
    throw new InterruptedError([messageOf(error), flashState, ...hookStates.values()].join(' '), backup, error);
  }
}

/** Writes and verifies the payload, and only then installs the `entries`. */
export async function upload(
  session: Session,
  payload: Payload,
  options: UploadOptions & { entries?: readonly Entry[] },
): Promise<UploadResult> {
  const fingerprint = await checkBoard(session, payload.mcu, options);
  const found = await survey(session, payload);
  if (payload.hasEepromData) session.warn('The .eeprom section is not uploaded. Set its bytes with E commands.');
  const used = usedBytes(found.target);
  if (used > 0) {
    const names = [...found.arrivals.keys()].flatMap((hook) => LIVE_NAMES[kindOfHook(hook, found) ?? 'other']);
    const live = names.length > 0 ? `, ${[...new Set(names)].join(' and ')} among them` : '';
    const size = imageSize(found.target);
    const message = `FLASH ${describeImage(found.target)} is not blank: ${used} of its ${counted(size, 'byte')} ${used === 1 ? 'is' : 'are'} in use${live}.`;
    await ask(options, 'overwrite', message);
  }
  const settings = hooksAfterUpload(found, payload);
  for (const { kind, hook, address } of options.entries ?? []) {
    if (kind === 'extension') await warnIfExtensionsAreOff(session);
    settings.set(hook, address);
  }
  return write(session, payload, { ...found, fingerprint }, settings, options);
}

/** Puts back the FLASH of a backup, and each hook that has to do with it. What it replaces is backed up in turn. */
export async function restore(session: Session, backup: Backup, options: UploadOptions): Promise<UploadResult> {
  const payload = { ...imagePayload(backup.image, backup.mcu), eachMainPointer: backup.eachMainPointer };
  const fingerprint = await checkBoard(session, backup.mcu, options, backup.fingerprint);
  const found = await survey(session, payload);
  return write(session, payload, { ...found, fingerprint }, await hooksAfterRestore(session, found, backup), options);
}

/** What a verified upload or restore did, a sentence a line. */
export function describeUpload({ image, hookChanges }: UploadResult): string[] {
  return [
    `Wrote and verified ${counted(imageSize(image), 'byte')} at ${describeImage(image)}.`,
    ...hookChanges.map((change) =>
      describeHookChange(change, change.to === HOOK_OFF ? ', because the code that it led to was replaced' : ''),
    ),
  ];
}

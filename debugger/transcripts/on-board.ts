import { CHIPS, type Mcu } from '../../core/avr/chips';
import {
  CancelledError,
  differenceOnBoard,
  converse,
  entriesOf,
  entryAddress,
  identify,
  type Payload,
  type Session,
  splitPrompt,
  withInstalled,
  withoutEcho,
} from '../../core/board';
import { isHexFile } from '../../core/image/intel-hex';
import { UserError } from '../../core/errors';
import { PROMPT } from '../../core/mirtos';
import { counted, hex } from '../../core/numbers';
import { assembleFile } from '../../host/files';
import { payloadOfAssembly, payloadOfHexFile } from '../../host/board';
import { BuildError } from '../load';
import { play } from './play';
import { resultOf } from './run';
import type { Header, Result, RunOptions, Target, Transcript } from './types';

interface BoardRunOptions extends RunOptions {
  /** The board's chip, where it cannot be told. */
  mcu?: Mcu;
  /** Called if the board does not hold the program yet. */
  upload(program: string, payload: Payload): Promise<void>;
}

const CANCEL_CHECK_MS = 200;

function whyNotOnBoard({ header, steps }: Transcript): string | undefined {
  if (header.bare) return 'A bare program runs only in the emulator.';
  if (header.flash ?? header.eeprom) return 'Only the emulator can start from saved memories.';
  if (!header.paced) return 'With "paced: false" it needs the emulator’s exact timing.';
  if (header.tasks.length > 0) return 'Where a board keeps its Task List is undocumented.';
  if (steps.some(({ action }) => action.kind === 'set')) return ';set cannot drive the pins or the parts of a board.';
  return undefined;
}

function caveats({ header, steps }: Transcript, installsTask: boolean): string[] {
  const unchecked = steps.filter(({ action }) => action.kind === 'expect').length;
  return [
    ...(unchecked > 0
      ? [
          `Only the console was checked: ${counted(unchecked, ';expect line needs', ';expect lines need')} the emulator.`,
        ]
      : []),
    ...(header.eachMain && !installsTask
      ? ['The EachMain pointer was left as it is: no SystemEEPROM.Def gives its place.']
      : []),
  ];
}

function payloadOf(program: string, header: Header, mcu: Mcu, options: RunOptions): Payload {
  const settings = { mcu, includePaths: [...header.includePaths, ...(options.includePaths ?? [])] };
  if (isHexFile(program)) return payloadOfHexFile(program, settings);
  const assembly = assembleFile(program, settings);
  if (!assembly.ok) throw new BuildError(assembly);
  return payloadOfAssembly(assembly);
}

function boardTarget(session: Session, { timeoutMs }: Header, call: number | undefined, signal?: AbortSignal): Target {
  const stopIfCancelled = (): void => {
    if (signal?.aborted) throw new CancelledError('Cancelled.');
  };
  const start = async (): Promise<string> => {
    let text = '';
    if (call !== undefined) {
      await session.setLogin(true);
      const line = `@ ${hex(call, 4)}`;
      text = splitPrompt(withoutEcho(await converse(session.wire, line, timeoutMs), line)).text;
    }
    await session.setLogin(false);
    return text + PROMPT;
  };
  const wait = async (milliseconds: number): Promise<string> => {
    let text = '';
    for (let left = milliseconds; left > 0; left -= CANCEL_CHECK_MS) {
      stopIfCancelled();
      text += await session.wire.listen(Math.min(left, CANCEL_CHECK_MS));
    }
    return text;
  };
  return {
    perform(action) {
      stopIfCancelled();
      if (action.kind === 'type') return converse(session.wire, action.text, timeoutMs);
      return action.kind === 'wait' ? wait(action.milliseconds) : start();
    },
    check: () => undefined,
  };
}

/** Runs the transcript on a real board, which goes on from whatever state it is in. */
export function runOnBoard(transcript: Transcript, session: Session, options: BoardRunOptions): Promise<Result> {
  return resultOf(transcript.path, options.mcu, async () => {
    const { header } = transcript;
    const obstacle = whyNotOnBoard(transcript);
    if (obstacle) return { mcu: options.mcu, status: 'skipped', notes: [obstacle] };
    await session.recover();
    const mcu = options.mcu ?? (await identify(session)).mcu;
    if (mcu === undefined) throw new UserError('The board’s chip cannot be told. Name it with --mcu.');
    if (header.mcus.length > 0 && !header.mcus.includes(mcu)) {
      return { mcu, status: 'skipped', notes: [`It is not for the ${CHIPS[mcu].name}.`] };
    }

    const { program } = header;
    const payload = program === undefined ? undefined : payloadOf(program, header, mcu, options);
    const entry = header.call ?? header.extension;
    if (entry !== undefined && !payload) throw new UserError(`On a board, "${entry}" needs a program to be part of.`);
    const call = header.call === undefined ? undefined : entryAddress(payload!, header.call);
    const eachMain = payload?.eachMainPointer === undefined ? undefined : header.eachMain;
    const entries = payload ? entriesOf(payload, { extension: header.extension, eachMain }) : [];
    if (payload && (await differenceOnBoard(session, payload))) await options.upload(program!, payload);

    const run = (): ReturnType<typeof play> => play(transcript, boardTarget(session, header, call, options.signal));
    const failures = await (payload ? withInstalled(session, payload, entries, run) : run());
    return { mcu, failures, notes: caveats(transcript, eachMain !== undefined) };
  });
}

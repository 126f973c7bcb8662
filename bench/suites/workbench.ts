// The installed .vsix in a real VS Code, by turns with the first release and with an extension that does nothing.
import fs from 'node:fs';
import path from 'node:path';
import { runQuietly } from '../../scripts/commands';
import { projectPath, projectRoot } from '../../scripts/project';
import { tools } from '../../scripts/tools';
import { packVsix } from '../../scripts/vsix';
import { type Measurement, median } from '../measurement';
import { inScratchFolder } from '../scratch';
import type { Timings } from '../workbench/probe';
import { startWindows, type Windows, writePeer } from '../workbench/windows';

const ROUNDS = 6;
const RELEASE = { version: '0.1.0', commit: 'd828cbb' };
const TIMES_LESS = 2;

interface Round {
  ours: Timings;
  release: Timings;
  peer: Pick<Timings, 'diagnostics'>;
}

/** Builds it from the history, with today's dependencies. */
function packRelease(folder: string): string {
  const archive = `${folder}.tar`;
  fs.mkdirSync(folder);
  runQuietly('git', ['archive', '--output', archive, RELEASE.commit], { cwd: projectRoot });
  runQuietly('tar', ['-xf', archive], { cwd: folder });
  fs.symlinkSync(projectPath('node_modules'), path.join(folder, 'node_modules'), 'junction');
  runQuietly('npm', ['run', 'package'], { cwd: folder });
  return path.join(folder, `mirtos-${RELEASE.version}.vsix`);
}

async function timeRounds(folder: string): Promise<Round[]> {
  const [peer, vsix] = [path.join(folder, 'peer'), path.join(folder, 'mirtos.vsix')];
  await writePeer(peer);
  packVsix(vsix);
  const started: Windows[] = [];
  try {
    for (const each of [vsix, packRelease(path.join(folder, 'release'))]) started.push(await startWindows(each, peer));
    const [ours, release] = started;
    const rounds: Round[] = [];
    while (rounds.length < ROUNDS) {
      rounds.push({ ours: await ours.timeBuild(), release: await release.timeBuild(), peer: await ours.timePeer() });
    }
    return rounds;
  } finally {
    for (const windows of started) await windows.stop();
  }
}

/** A build's share is its time less the peer's. The first round is apart, since it fills every cache. */
function row(
  work: string,
  [first, ...later]: Round[],
  time: (timings: Timings) => number,
  peerTime: (timings: Timings, round: Round) => number,
): Measurement {
  const [ours, release] = (['ours', 'release'] as const).map((build) => {
    const whole = median(later.map((round) => time(round[build])));
    const share = whole - median(later.map((round) => peerTime(round[build], round)));
    const text = `${whole.toFixed(0)} ms, of which ${share.toFixed(0)} are its own (first window ${time(first[build]).toFixed(0)})`;
    return { share, text };
  });
  return {
    work,
    ours: ours.text,
    peer: `release ${RELEASE.version}, ${release.text}`,
    ratio: release.share / ours.share,
    target: `At least ${TIMES_LESS}, for the shares`,
    met: release.share >= TIMES_LESS * ours.share,
  };
}

export async function measure(): Promise<Measurement[]> {
  if (!tools.chromium.find()) {
    return [{ work: 'Workbench', ours: 'left out', peer: `needs Chromium: ${tools.chromium.howToGet}`, target: '' }];
  }
  const rounds = await inScratchFolder(timeRounds);
  return [
    row(
      'From activation to the first diagnostics',
      rounds,
      ({ diagnostics }) => diagnostics,
      (_, { peer }) => peer.diagnostics,
    ),
    row(
      'From F5 to the first stop',
      rounds,
      ({ firstStop }) => firstStop,
      ({ peerStop }) => peerStop,
    ),
  ];
}

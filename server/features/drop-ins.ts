import { parsePeriod, timerChoices } from '../../core/dropins';
import { fitter } from '../dropins';
import { dropInsFor } from '../dropins/offered';
import type { Feature } from '../feature';
import { type DocumentParams, type DropInInfo, type DropInParams, Method } from '../protocol';
import { isForeign } from '../workspace/foreign';

/** Every way to insert a drop-in in VS Code ends here. */
export const dropIns: Feature = ({ connection, workspace, settled }) => {
  connection.onRequest(
    Method.dropIns,
    settled(({ uri }: DocumentParams): DropInInfo[] =>
      dropInsFor(workspace.view(uri).assembly).map(({ name, prefix, description }) => ({ name, prefix, description })),
    ),
  );
  connection.onRequest(
    Method.fitDropIn,
    settled(({ uri, position, name, timer }: DropInParams) => {
      const view = workspace.view(uri);
      if (isForeign(view.assembly)) return { refusal: 'This file is not AVR source.' };
      const dropIn = timer
        ? timerChoices(parsePeriod(timer.period), timer.clockMHz).find(({ label }) => label === name)
        : dropInsFor(view.assembly).find((each) => each.name === name);
      return dropIn ? fitter(workspace, view, position)(dropIn) : { refusal: 'There is no drop-in of that name.' };
    }),
  );
  return {};
};

import { includesNeededBy } from '../completion/includes';
import { Scope } from '../describe/scope';
import type { Feature } from '../feature';
import { Method, type MissingIncludesParams } from '../protocol';

/** The includes that some code will need, for a command that is about to insert it. */
export const missingIncludes: Feature = ({ connection, workspace, settled }) => {
  connection.onRequest(
    Method.missingIncludes,
    settled(({ uri, code, position }: MissingIncludesParams) => {
      const view = workspace.view(uri);
      return includesNeededBy(view, new Scope(workspace, view.assembly), code, position.line);
    }),
  );
  return {};
};

import type { Feature } from '../feature';
import { builtInFiles } from './built-in-files';
import { callHierarchy } from './call-hierarchy';
import { codeActions } from './code-actions';
import { codeLenses } from './code-lenses';
import { completion } from './completion';
import { configuration } from './configuration';
import { definition } from './definition';
import { diagnostics } from './diagnostics';
import { documentLinks } from './document-links';
import { dropIns } from './drop-ins';
import { fileRenames } from './file-renames';
import { folding } from './folding';
import { formatting } from './formatting';
import { heapGrowth } from './heap-growth';
import { highlights } from './highlights';
import { hover } from './hover';
import { inlayHints } from './inlay-hints';
import { missingIncludes } from './missing-includes';
import { outline } from './outline';
import { programInfo } from './program-info';
import { references } from './references';
import { refresh } from './refresh';
import { rename } from './rename';
import { semanticTokens } from './semantic-tokens';
import { signatureHelp } from './signature-help';
import { synchronization } from './synchronization';
import { workspaceSymbols } from './workspace-symbols';

/** `diagnostics` is first, so that nothing holds up the problems after an edit. */
export const FEATURES: readonly Feature[] = [
  diagnostics,
  builtInFiles,
  callHierarchy,
  codeActions,
  codeLenses,
  completion,
  configuration,
  definition,
  documentLinks,
  dropIns,
  fileRenames,
  folding,
  formatting,
  heapGrowth,
  highlights,
  hover,
  inlayHints,
  missingIncludes,
  outline,
  programInfo,
  references,
  refresh,
  rename,
  semanticTokens,
  signatureHelp,
  synchronization,
  workspaceSymbols,
];

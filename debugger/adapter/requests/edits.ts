// Requests about the source as the editor has it.
import { hoverExpression } from '../program/operand-expressions';
import { lineOperands } from '../variables/operands';
import type { CustomHandlers, Feature } from './feature';

const handlers = {
  'mirtos/sourceEdited'(adapter, args) {
    adapter.lookAtFiles();
    adapter.documents.edit(args.text('path'), args.has('text') ? args.text('text') : undefined);
    adapter.breakpoints.followEdits();
    return args.flag('redraw') ? { redrawn: adapter.debuggee.redrawFrames() } : {};
  },

  'mirtos/lineValues'({ debuggee, client }, args) {
    const index = args.integer('frameId', { min: 1 }) - 1;
    const { source, line = 0 } = debuggee.frames().at(index) ?? {};
    if (!source?.path) return { values: [] };
    const operands = index === 0 ? lineOperands(debuggee.program, debuggee.controller.halt) : [];
    return {
      place: { path: source.path, line: line - client.firstLine },
      values: operands.map(({ name, value }) => ({ expression: name, value })),
    };
  },

  'mirtos/expressionAt'({ debuggee }, args) {
    const [path, wanted, column] = [args.text('path'), args.integer('line'), args.integer('column')];
    debuggee.lookAtFiles();
    const { sources, lines, assemblies, emulator } = debuggee.program;
    if (!lines.fileAt(path)) return {};
    const { file, lines: shown, changes } = sources.find({ path, reference: 0 });
    const text = shown[wanted] ?? '';
    const assembly = assemblies.find(({ files }) => files.includes(file));
    // The operands of an edited line are not where they were, but its registers and symbols still have values.
    const old = changes.before(wanted);
    const line = old !== undefined && text.startsWith(file.lines[old]?.split(';')[0].trimEnd()) ? old : -1;
    return (assembly && hoverExpression(assembly, { file: file.path, line, column, text }, emulator.machine.pc)) ?? {};
  },

  'mirtos/applyChanges': ({ debuggee }) => debuggee.updater.request(),
} satisfies CustomHandlers;

export const editRequests: Feature = { capabilities: {}, handlers };

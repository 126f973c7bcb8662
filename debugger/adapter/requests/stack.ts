import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Arguments } from '../arguments';
import { THREAD_ID } from '../dap-client';
import type { SourceName } from '../edits/documents';
import { errors } from '../errors';
import type { Feature } from './feature';

export function readSourceName(source: Arguments): SourceName {
  const reference = source.integer('sourceReference', { min: 0, absent: 0 });
  return reference > 0 ? { reference } : { reference, path: source.text('path') };
}

export const stackRequests: Feature = {
  // With delayed loading, VS Code takes the top frame alone at first, and offers to load more even if that was all.
  capabilities: {
    supportsExceptionInfoRequest: true,
    supportsLoadedSourcesRequest: true,
  },
  handlers: {
    threads: (adapter) => ({ threads: [{ id: THREAD_ID, name: adapter.chipName }] }),

    stackTrace({ debuggee }, args): DebugProtocol.StackTraceResponse['body'] {
      const frames = debuggee.showFrames();
      const first = args.integer('startFrame', { min: 0, absent: 0 });
      const count = args.integer('levels', { min: 0, absent: 0 }) || Infinity;
      const stackFrames = frames
        .slice(first, first + count)
        .map((frame, index) => ({ id: first + index + 1, ...frame }));
      return { stackFrames, totalFrames: frames.length };
    },

    exceptionInfo({ debuggee }): DebugProtocol.ExceptionInfoResponse['body'] {
      const { fault } = debuggee.controller.requireHalt();
      if (!fault) throw errors.noFault();
      return { exceptionId: fault.kind, description: fault.message, breakMode: 'always' };
    },

    source({ debuggee, documents }, args): DebugProtocol.SourceResponse['body'] {
      const name = readSourceName(args.has('source') && !args.values.sourceReference ? args.object('source') : args);
      return {
        content: (documents.servedFile(name.reference) ?? debuggee.program.sources.find(name)).lines.join('\n'),
      };
    },

    loadedSources({ debuggee: { program } }): DebugProtocol.LoadedSourcesResponse['body'] {
      return { sources: program.lines.files.map((file) => program.sources.of(file)) };
    },
  },
};

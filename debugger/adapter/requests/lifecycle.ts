import { THREAD_ID } from '../dap-client';
import { errors } from '../errors';
import type { Feature } from './feature';

export const lifecycleRequests: Feature = {
  capabilities: { supportsConfigurationDoneRequest: true, supportsRestartRequest: true },
  handlers: {
    launch: (adapter, args) => adapter.launch(args),
    attach() {
      throw errors.cannotAttach();
    },
    configurationDone: (adapter) => adapter.finishConfiguration(),
    restart(adapter, args) {
      adapter.restart(args.has('arguments') ? args.object('arguments') : undefined);
      adapter.client.send('continued', { threadId: THREAD_ID, allThreadsContinued: true });
    },
    terminate(adapter) {
      adapter.endRun();
      adapter.client.send('terminated', undefined);
    },
    disconnect: (adapter, args) => (args.flag('__keep') ? adapter.keepLastState() : adapter.close()),
  },
};

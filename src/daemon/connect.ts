import { createHost } from '../../adapters/printers/index.js';
import type { Log } from '../common/log.js';
import type { Connect } from '../farm/printers/roster.js';

/** Reaches a printer through its adapter. A simulated one is started on loopback, and ends with its adapter. */
export function connectThroughAdapters(log: Log): Connect {
  return async ({ host, simulated }) => {
    if (host) return createHost(host, { log });
    if (!simulated) return null;
    const { startSimulatedPrinter } = await import('../../adapters/printers/simulated/index.js');
    const printer = await startSimulatedPrinter(simulated);
    const adapter = createHost(printer.host, { log });
    const close = async (): Promise<void> => {
      await adapter.close();
      await printer.close();
    };
    return { ...adapter, close };
  };
}

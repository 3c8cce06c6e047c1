import { deliver } from '../../adapters/notifiers/index.js';
import { probeHost } from '../../adapters/printers/probe.js';
import { listModels } from '../../adapters/slicers/index.js';
import { createAccess } from '../access/access.js';
import { newSecret } from '../access/secrets.js';
import { addPrinterToFile } from '../config/add-printer.js';
import { type Address, listen } from '../http/server.js';
import type { Services } from '../http/services.js';
import { startNotifier } from '../notify/notifier.js';
import { leaveContact } from './contact.js';
import { type Core, type CoreOptions, startCore } from './core.js';

export interface DaemonOptions extends CoreOptions, Address {
  /** An administrator's token. Without it the first start makes one. */
  token?: string;
  trustProxy?: boolean;
}

export interface Daemon extends Core {
  url: string;
  /** Set while there is neither an account nor a given token. */
  signInUrl: string | null;
}

/** Starts the whole daemon. */
export async function startDaemon(options: DaemonOptions): Promise<Daemon> {
  const { log, token, trustProxy = false } = options;
  const core = await startCore(options);
  const { farm, farmFile } = core;
  try {
    const local = newSecret();
    const access = createAccess(farm.context.store, farm.context.clock.now, {
      administrator: token,
      'command line': local,
    });
    const setup: Services['setup'] = {
      models: listModels,
      probe: probeHost,
      async addPrinter(printer) {
        addPrinterToFile(farmFile.path, printer, farmFile.parse);
        await core.reload();
      },
    };
    core.onClose(startNotifier(farm, deliver).close);
    const { url, close } = await listen(options, { farm, access, log, trustProxy, setup });
    core.onClose(close);
    core.onClose(leaveContact(core.data, { url, token: local }));
    const secret = token ? null : access.firstSecret();
    // After the "#", the secret reaches no proxy and no log.
    return { ...core, url, signInUrl: secret && `${url}#token=${secret}` };
  } catch (error) {
    await core.close();
    throw error;
  }
}

import { createReadStream } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import {
  createKlipper,
  type Objects,
  selectFields,
  type Wanted,
} from '../../../adapters/printers/simulated/klipper.js';
import type { PrinterModel } from '../../../adapters/printers/simulated/printer.js';
import { scanGcode } from '../../../adapters/printers/simulated/scan-gcode.js';
import { messageOf } from '../../../src/common/errors.js';

const END_OF_MESSAGE = '\x03';
const HEATERS = ['extruder', 'heater_bed'];

type Params = { objects?: Wanted; script?: string; response_template?: object };

/** Speaks Klippy's socket protocol to a real Moonraker, for the same Klipper that the simulation uses. */
export function startKlippy(printer: PrinterModel, { socketPath, folder }: { socketPath: string; folder: string }) {
  const klipper = createKlipper(printer);
  const gcodes = join(folder, 'gcodes');
  // Moonraker refuses to write anywhere under Klipper's own folder.
  const home = join(folder, 'klipper');
  const clients = new Set<Socket>();
  const objects = (): Objects => ({
    ...klipper.objects(),
    heaters: { available_heaters: HEATERS, available_sensors: HEATERS, available_monitors: [] },
    configfile: { config: { virtual_sdcard: { path: gcodes } }, settings: {} },
  });

  async function runScript(script: string) {
    const file = /^SDCARD_PRINT_FILE FILENAME="(.*)"/.exec(script)?.[1];
    if (!file) return klipper.run(script);
    klipper.startFile(file, await scanGcode(createReadStream(join(gcodes, file))).catch(() => undefined), 'api');
  }

  function serve(socket: Socket) {
    let subscription: { wanted: Wanted; template?: object; sent: Objects } | undefined;
    let unread = '';
    const send = (message: object) => socket.write(JSON.stringify(message) + END_OF_MESSAGE);
    const report = (status: Objects) => ({ eventtime: process.uptime(), status });

    function sendChanges() {
      if (!subscription) return;
      const now = objects();
      const changes = selectFields(now, subscription.wanted, subscription.sent);
      subscription.sent = now;
      if (Object.keys(changes).length > 0) send({ ...subscription.template, params: report(changes) });
    }

    const endpoints: Record<string, (params: Params) => unknown> = {
      info: () => ({ ...objects().webhooks, klipper_path: home, python_path: home, software_version: 'stand-in' }),
      list_endpoints: () => ({ endpoints: Object.keys(endpoints) }),
      'objects/list': () => ({ objects: Object.keys(objects()) }),
      'objects/query': (params) => report(selectFields(objects(), params.objects ?? {})),
      'objects/subscribe': (params) => {
        sendChanges();
        subscription = { wanted: params.objects ?? {}, template: params.response_template, sent: objects() };
        return report(selectFields(subscription.sent, subscription.wanted));
      },
      'gcode/script': ({ script = '' }) => runScript(script),
      'gcode/subscribe_output': () => ({}),
      register_remote_method: () => ({}),
      'pause_resume/pause': () => klipper.run('PAUSE'),
      'pause_resume/resume': () => klipper.run('RESUME'),
      'pause_resume/cancel': () => klipper.run('CANCEL_PRINT'),
    };

    async function answer(text: string) {
      const { id, method, params } = JSON.parse(text);
      try {
        send({ id, result: (await endpoints[method](params ?? {})) ?? {} });
      } catch (error) {
        send({ id, error: { error: 'WebRequestError', message: messageOf(error) } });
      }
    }

    clients.add(socket);
    printer.events.on('changed', sendChanges).on('measured', sendChanges);
    socket.setEncoding('utf8').on('data', (chunk) => {
      const messages = (unread + chunk).split(END_OF_MESSAGE);
      unread = messages.pop() ?? '';
      for (const message of messages) void answer(message);
    });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      clients.delete(socket);
      printer.events.off('changed', sendChanges).off('measured', sendChanges);
    });
  }

  const server = createServer(serve).listen(socketPath);
  const hangUp = () => {
    for (const client of clients) client.destroy();
  };
  return {
    klipper,
    /** As FIRMWARE_RESTART does. */
    restart() {
      hangUp();
      klipper.reset('ready');
    },
    close() {
      server.close();
      hangUp();
    },
  };
}

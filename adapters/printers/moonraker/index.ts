import type { Client } from '../shared/client.js';
import { answered, nullOn } from '../shared/errors.js';
import { encodePath, type Protocol } from '../shared/protocol.js';
import { isActive, requireIdle } from '../shared/status.js';
import { damagedUpload, describeFile, postFile } from '../shared/upload.js';
import { createFeed } from './feed.js';
import { queryObjects, runScript } from './objects.js';
import { readActivityMark, readOutcome } from './records.js';
import { readBed, readCameraUrl } from './settings.js';
import { readKlipperStatus, readStatus } from './status.js';

const CHECKSUM_MISMATCH = 422;

/** Moonraker's HTTP and JSON-RPC interfaces. */
export function createMoonraker(client: Client, apiKey: string | undefined): Protocol {
  const fileRoute = (name: string): string => `server/files/gcodes/${encodePath(name)}`;
  const post = async (path: string, body: object = {}): Promise<void> => {
    await client.send({ method: 'POST', path, body });
  };

  async function exists(name: string): Promise<boolean> {
    return (await client.send({ method: 'HEAD', path: fileRoute(name) }).catch(nullOn(404))) !== null;
  }

  async function remove(name: string): Promise<void> {
    try {
      await client.send({ method: 'DELETE', path: fileRoute(name) });
    } catch (error) {
      // Moonraker answers a plain 400 for a file that is already gone.
      if (!answered(error, 400, 404) || (await exists(name))) throw error;
    }
  }

  async function upload(name: string, path: string): Promise<string> {
    const file = await describeFile(path, 'sha256');
    // Never `print`: Moonraker may queue a file that it cannot start, and start it hours later.
    const form = { path: 'server/files/upload', name, file, fields: { root: 'gcodes', checksum: file.digest } };
    type Stored = { item?: { path?: string } };
    const reply = await postFile<Stored & { result?: Stored }>(client, form).catch(nullOn(CHECKSUM_MISMATCH));
    if (!reply) throw damagedUpload(name);
    const stored = (reply.result ?? reply).item?.path;
    if (!stored) throw new Error(`${client.address} did not say where it stored ${name}`);
    return stored;
  }

  async function prepareStart(name: string): Promise<void> {
    // Starting a missing file would wipe Klipper's result of the print before.
    if (!(await exists(name))) throw new Error(`${name} is no longer on ${client.address}`);
    // A pause pressed while idle stays set, and the next print could then not be paused.
    const objects = await queryObjects(client, { pause_resume: ['is_paused'], print_stats: ['state'] });
    if (objects?.pause_resume?.is_paused && !isActive(objects.print_stats?.state ?? '')) {
      await runScript(client, 'CLEAR_PAUSE');
    }
    // Once more, because Klipper would throw away a print that was begun and paused meanwhile.
    requireIdle(await readKlipperStatus(client));
  }

  async function cancelObject({ label }: { label: string }): Promise<void> {
    const known = (await queryObjects(client, { exclude_object: ['objects'] }))?.exclude_object?.objects;
    if (!known) throw new Error('Klipper cannot cancel one copy; add [exclude_object] to printer.cfg');
    // Klipper would accept any name and cancel nothing.
    if (!known.some(({ name }) => name === label.toUpperCase())) {
      throw new Error(`The running print has no object named ${label}; its G-code needs Klipper's object labels`);
    }
    await runScript(client, `EXCLUDE_OBJECT NAME=${label}`);
  }

  return {
    socketPath: 'websocket',
    socketLags: false,
    createFeed: (link) => createFeed(client, link, apiKey),
    readStatus: () => readStatus(client),
    activityMark: () => readActivityMark(client),
    upload,
    prepareStart,
    sendStart: (name) => post('printer/print/start', { filename: name }),
    outcome: (name) => readOutcome(client, name),
    sendCommand: (command) => post(`printer/print/${command}`),
    cancelObject,
    remove,
    cameraUrl: () => readCameraUrl(client),
    proposeBed: () => readBed(client),
  };
}

import type { PrintOutcome } from '../../../src/farm/ports/printer-host.js';
import type { Client } from '../shared/client.js';
import type { Protocol } from '../shared/protocol.js';
import { createFeed } from './feed.js';
import { fileRoute, removeFile, uploadFile } from './files.js';
import { readActivityMark, readOutcome } from './records.js';
import { readBed, readCameraUrl } from './settings.js';
import { readStatus } from './status.js';

/** Ends are asked about soon after they happen, so few need keeping. */
const REMEMBERED_ENDS = 20;

/** OctoPrint's REST and push interfaces. */
export function createOctoPrint(client: Client): Protocol {
  const ends = new Map<string, PrintOutcome>();
  const post = async (path: string, body: object): Promise<void> => {
    await client.send({ method: 'POST', path, body });
  };

  function remember(name: string, outcome: PrintOutcome): void {
    ends.set(name, outcome);
    if (ends.size > REMEMBERED_ENDS) ends.delete([...ends.keys()][0]);
  }

  return {
    socketPath: 'sockjs/websocket',
    socketLags: true,
    createFeed: (link) => createFeed(client, link, remember),
    readStatus: () => readStatus(client),
    activityMark: () => readActivityMark(client),
    upload: (name, path) => uploadFile(client, name, path),
    // The job command `start` would print whatever happens to be selected.
    sendStart: (name) => post(fileRoute(name), { command: 'select', print: true }),
    outcome: (name) => readOutcome(client, name, () => ends.get(name)),
    // Without an action, `pause` toggles.
    sendCommand: (command) =>
      post('api/job', command === 'cancel' ? { command } : { command: 'pause', action: command }),
    cancelObject: ({ index }) => post('api/printer/command', { command: `M486 P${index}` }),
    remove: (name) => removeFile(client, name),
    cameraUrl: () => readCameraUrl(client),
    proposeBed: () => readBed(client),
  };
}

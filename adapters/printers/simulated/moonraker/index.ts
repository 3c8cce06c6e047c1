import { messageOf } from '../../../../src/common/errors.js';
import { selectFields } from '../klipper.js';
import { receiveUpload, type Upload } from '../receive-upload.js';
import { type Reply, type Request, type Scene, type SimulatedHost, troubledStart } from '../scene.js';
import { createRpc } from './socket.js';
import { createState } from './state.js';

const refuse = (code: number, message: string): Reply => ({ status: code, body: { error: { code, message } } });
const give = (result: unknown): Reply => ({ status: 200, body: { result } });
const OK = give('ok');
const NO_KLIPPER = refuse(503, 'Klippy Host not connected');
const DEFAULT_HISTORY_LIMIT = 50;

/** The part of Moonraker that a farm uses, on a simulated Klipper. */
export function simulateMoonraker(scene: Scene): SimulatedHost {
  const { printer, faults, files } = scene;
  const moonraker = createState(scene);
  const { klipper } = moonraker;

  function askKlipper(action: () => void): Reply {
    if (!moonraker.isLinked()) return NO_KLIPPER;
    try {
      action();
      return OK;
    } catch (error) {
      return refuse(400, messageOf(error));
    }
  }

  const start = (name: string): Reply => askKlipper(() => klipper.startFile(name, files.get(name), 'api'));

  async function run(command: string): Promise<Reply> {
    if (printer.print) await faults.healed('commands-wait');
    return askKlipper(() => klipper.run(command));
  }

  function store({ name: given, gcode, fields }: Upload): Reply {
    const name = given.trim();
    if (fields.checksum && fields.checksum !== gcode.sha256) return refuse(422, 'File checksum mismatch');
    if (printer.print?.file === name) return refuse(403, 'File is loaded, upload not permitted');
    files.set(name, gcode);
    const started = fields.print === 'true' && !printer.print && start(name) === OK;
    const item = { path: name, root: 'gcodes', size: gcode.size };
    return { status: 201, body: { action: 'create_file', item, print_started: started, print_queued: false } };
  }

  function query({ query: asked }: Request): Reply {
    const wanted = Object.fromEntries([...asked].map(([name, fields]) => [name, fields ? fields.split(',') : null]));
    return give({ eventtime: process.uptime(), status: selectFields(moonraker.objects(), wanted) });
  }

  const routes: Partial<Record<string, (request: Request) => Reply | Promise<Reply>>> = {
    'GET /server/info': () => give({ klippy_state: moonraker.isLinked() ? klipper.state : 'disconnected' }),
    'GET /server/job_queue/status': () => give({ queued_jobs: moonraker.queue(), queue_state: 'ready' }),
    'GET /server/history/list': ({ query: asked }) =>
      give({ jobs: moonraker.history.slice(-Number(asked.get('limit') ?? DEFAULT_HISTORY_LIMIT)).reverse() }),
    'GET /server/webcams/list': () =>
      give({ webcams: scene.cameraUrl ? [{ name: 'bed', enabled: true, snapshot_url: scene.cameraUrl }] : [] }),
    'POST /server/files/upload': (request) => receiveUpload(scene, request, store),
    'GET /printer/objects/query': query,
    'POST /printer/print/start': ({ body, query: asked }) =>
      troubledStart(scene, OK, () => start(String(body.filename ?? asked.get('filename')))),
    'POST /printer/print/pause': () => run('PAUSE'),
    'POST /printer/print/resume': () => run('RESUME'),
    'POST /printer/print/cancel': () => run('CANCEL_PRINT'),
    'POST /printer/gcode/script': ({ body }) => run(String(body.script)),
  };

  return {
    socketPath: '/websocket',
    connect: createRpc(scene, moonraker),
    canStart: () => !printer.print && klipper.state === 'ready' && !faults.has('power-cut', 'klipper-absent'),
    answer: async (request) => {
      const handler = routes[request.route];
      const [, method, name] = /^(\w+) \/server\/files\/gcodes\/(.+)$/.exec(request.route) ?? [];
      const needsKlipper = request.route.includes(' /printer/');
      if ((!handler && !name) || (needsKlipper && faults.has('klipper-absent'))) return refuse(404, 'Not Found');
      if (!scene.acceptsKey(request.raw.headers['x-api-key'])) return refuse(401, 'Unauthorized');
      if (needsKlipper && !moonraker.isLinked()) return NO_KLIPPER;
      if (handler) return handler(request);
      if (!files.has(name)) return method === 'DELETE' ? refuse(400, 'Bad Request') : refuse(404, 'Not Found');
      if (method === 'HEAD') return { status: 200 };
      if (method !== 'DELETE') return refuse(405, 'A simulated printer does not keep what is in its files');
      if (printer.print?.file === name) return refuse(403, 'File currently in use');
      files.delete(name);
      return give({ action: 'delete_file', item: { path: name, root: 'gcodes' } });
    },
  };
}

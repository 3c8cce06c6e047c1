import { randomUUID } from 'node:crypto';
import { receiveUpload, type Upload } from '../receive-upload.js';
import { type Reply, type Request, type Scene, type SimulatedHost, troubledStart } from '../scene.js';
import { createPush } from './socket.js';
import { createState } from './state.js';

const DONE: Reply = { status: 204 };
const VOLUME = { width: 235, depth: 235, height: 250, formFactor: 'rectangular', origin: 'lowerleft' };
const refuse = (status: number, error: string): Reply => ({ status, body: { error } });
const give = (body: object): Reply => ({ status: 200, body });

/** The part of OctoPrint 1.11 that a farm uses. */
export function simulateOctoPrint(scene: Scene): SimulatedHost {
  const { printer, faults, files } = scene;
  const octoPrint = createState(scene);
  const session = { name: 'simulated', session: randomUUID() };

  function describe(path: string): object {
    const { size, sha1 } = files.get(path) ?? {};
    const hash = faults.has('no-file-hash') ? undefined : sha1;
    return { name: path, path, origin: 'local', size, hash, prints: octoPrint.prints.get(path) };
  }

  function select(name: string): Reply {
    const gcode = files.get(name);
    if (!gcode) return refuse(404, 'No such file');
    if (!octoPrint.isReady()) return refuse(409, 'The printer is not ready');
    printer.begin(name, gcode, 'api');
    return DONE;
  }

  function store({ name: given, gcode, fields }: Upload): Reply {
    const name = given.replace(/^\.+/, '');
    if (!/\.(gcode|gco|g)$/i.test(name)) return refuse(415, 'Not a type of file that can be printed');
    if (printer.print?.file === name) return refuse(409, 'That file is being printed');
    if (files.get(name)?.sha1 !== gcode.sha1) octoPrint.prints.delete(name);
    files.set(name, gcode);
    const effectivePrint = fields.print === 'true' && select(name) === DONE;
    return { status: 201, body: { done: true, effectivePrint, files: { local: { name, path: name } } } };
  }

  function remove(name: string): Reply {
    if (printer.print?.file === name) return refuse(409, 'That file is being printed');
    if (octoPrint.selected?.file === name) octoPrint.selected = null;
    files.delete(name);
    octoPrint.prints.delete(name);
    return DONE;
  }

  function jobCommand({ command, action }: Request['body']): Reply {
    if (command === 'start') return octoPrint.selected ? select(octoPrint.selected.file) : DONE;
    if (!printer.print) return refuse(409, 'There is no print');
    if (command === 'cancel') printer.end('cancelled');
    else printer.setPaused(action === 'pause' || (action !== 'resume' && !printer.print.paused));
    return DONE;
  }

  function whenConnected(reply: () => Reply): Reply {
    return octoPrint.isConnected() ? reply() : refuse(409, 'Printer is not operational');
  }

  const routes: Partial<Record<string, (request: Request) => Reply | Promise<Reply>>> = {
    'GET /api/version': () => give({ api: '0.1', server: '1.11.8', text: 'OctoPrint 1.11.8 (simulated)' }),
    'POST /api/login': () => give(session),
    'GET /api/job': () => {
      const { text, error } = octoPrint.state();
      return give({ ...octoPrint.job(), state: text, error: error || undefined });
    },
    'POST /api/job': ({ body }) => whenConnected(() => jobCommand(body)),
    'GET /api/printer': () =>
      whenConnected(() => give({ state: octoPrint.state(), temperature: octoPrint.temperatures() })),
    'POST /api/printer/command': ({ body }) =>
      whenConnected(() => {
        printer.cancelObject(printer.print?.gcode.objects[Number(/^M486 P(\d+)$/.exec(String(body.command))?.[1])]);
        return DONE;
      }),
    'GET /api/files/local': () => give({ files: [...files.keys()].map(describe) }),
    'POST /api/files/local': (request) => receiveUpload(scene, request, store),
    'GET /api/printerprofiles': () => give({ profiles: { _default: { current: true, volume: VOLUME } } }),
    'GET /api/settings': () => {
      const webcams = [{ name: 'classic', compat: { snapshot: scene.cameraUrl } }];
      return give({ webcam: { webcamEnabled: true, snapshotWebcam: 'classic', webcams } });
    },
    'GET /plugin/achievements/': () =>
      faults.has('no-print-counter')
        ? refuse(404, 'Not found')
        : give({ stats: { prints_started: octoPrint.printsStarted } }),
  };

  faults.on(['files-deleted'], () => [...files.keys()].map(remove));
  return {
    socketPath: '/sockjs/websocket',
    connect: createPush(scene, octoPrint, session),
    canStart: octoPrint.isReady,
    answer: async (request) => {
      const handler = routes[request.route];
      const [, method, name] = /^(\w+) \/api\/files\/local\/(.+)$/.exec(request.route) ?? [];
      if (!handler && !name) return refuse(404, 'Not found');
      if (!scene.acceptsKey(request.raw.headers['x-api-key'])) return refuse(403, 'No permission');
      if (handler) return handler(request);
      if (!files.has(name)) return refuse(404, 'No such file');
      if (method === 'DELETE') return remove(name);
      if (method !== 'POST') return give(describe(name));
      return request.body.print === true ? troubledStart(scene, DONE, () => select(name)) : DONE;
    },
  };
}

import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { type WebSocket, WebSocketServer } from 'ws';
import { parseObject } from '../shared/client.js';
import { CAMERA_PATH, drawCameraPicture } from './camera.js';
import type { FaultName } from './faults.js';
import { HOST_STOPPED, type Peer, type Reply, type Request, type Scene, type SimulatedHost } from './scene.js';

export interface ServerOptions {
  port?: number;
  /** Serves under a sub-path such as `/printers/left`, as behind a proxy. */
  basePath?: string;
  /** Serves HTTPS with this key and certificate, as PEM. */
  tls?: { key: string; cert: string };
}

export interface SimulatedServer {
  url: string;
  /** How many requests and websockets have arrived so far, and how many websockets are open. */
  traffic(): { requests: number; sockets: number; openSockets: number };
  close(): Promise<void>;
}

const UNREACHABLE: FaultName[] = [...HOST_STOPPED, 'network-down'];

/** Puts a simulated host on loopback, with the faults that lie in the network. */
export async function serve(scene: Scene, host: SimulatedHost, options: ServerOptions): Promise<SimulatedServer> {
  const { faults } = scene;
  const basePath = options.basePath?.replace(/\/$/, '') ?? '';
  const server = options.tls ? createSecureServer(options.tls) : createServer();
  const websockets = new WebSocketServer({ noServer: true });
  const connections = new Set<Socket>();
  const muted = new WeakSet<WebSocket>();
  const counts = { requests: 0, sockets: 0 };

  async function answer(raw: IncomingMessage, response: ServerResponse): Promise<void> {
    counts.requests++;
    if (faults.has('host-hangs')) return;
    const { pathname, searchParams: query } = new URL(raw.url ?? '/', 'http://simulated');
    if (pathname === CAMERA_PATH) {
      response.writeHead(200, { 'Content-Type': 'image/png' }).end(drawCameraPicture(scene.printer));
      return;
    }
    let reply: Reply = { status: 404 };
    if (pathname.startsWith(`${basePath}/`)) {
      const isJson = raw.headers['content-type']?.includes('json');
      const body = (isJson && parseObject<Request['body']>(await buffer(raw))) || {};
      const route = `${raw.method} ${decodeURIComponent(pathname.slice(basePath.length))}`;
      reply = await host.answer({ route, query, body, raw });
    }
    if (reply === 'cut') raw.socket.destroy();
    else if (reply !== 'hang') {
      response.writeHead(reply.status, { 'Content-Type': 'application/json' }).end(JSON.stringify(reply.body));
    }
  }

  function peerOf(socket: WebSocket, trusted: boolean): Peer {
    socket.on('error', () => socket.terminate());
    if (faults.has('socket-silent', 'host-hangs')) muted.add(socket);
    return {
      trusted,
      send: (message) => muted.has(socket) || socket.send(JSON.stringify(message), () => {}),
      onMessage: (listener) => socket.on('message', (data: Buffer) => listener(parseObject(data) ?? {})),
      onClose: (listener) => socket.on('close', listener),
    };
  }

  function cutAll(): void {
    for (const connection of connections) connection.destroy();
  }

  // The port stays taken while the host is down, or another printer might be given it.
  server.on('connection', (connection: Socket) => {
    connections.add(connection);
    connection.on('close', () => connections.delete(connection));
    if (faults.has(...UNREACHABLE)) connection.destroy();
  });
  server.on('request', (raw, response) => answer(raw, response).catch(() => response.writeHead(400).end()));
  server.on('upgrade', (raw, connection, head) => {
    counts.sockets++;
    if (faults.has('socket-refused') || raw.url !== basePath + host.socketPath) {
      connection.on('error', () => {}).end('HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n');
      return;
    }
    const trusted = scene.acceptsKey(raw.headers['x-api-key']);
    websockets.handleUpgrade(raw, connection, head, (socket) => host.connect(peerOf(socket, trusted)));
  });
  faults.on([...UNREACHABLE, 'host-restart'], cutAll);
  faults.on(['socket-dropped', 'socket-refused'], () => {
    for (const socket of websockets.clients) socket.terminate();
  });
  faults.on(['socket-silent', 'host-hangs'], () => {
    for (const socket of websockets.clients) muted.add(socket);
  });

  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  return {
    url: `${options.tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}${basePath}`,
    traffic: () => ({ ...counts, openSockets: websockets.clients.size }),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        cutAll();
      }),
  };
}

import type WebSocket from 'ws';
import { messageOf } from '../../../src/common/errors.js';
import type { HostStatus } from '../../../src/farm/ports/printer-host.js';
import type { Client } from './client.js';
import type { Protocol } from './protocol.js';

/** A host that has been away for long is still tried about this often. */
const MAX_RETRY_MS = 60_000;
/** A socket that lasted this long was sound, so the waits begin anew. One that keeps dropping does not reset them. */
const SOUND_MS = 30_000;

/** The wait before another try: doubling, and spread so that a farm does not reconnect all at once. */
export function retryDelay(failures: number, firstMs: number, random: number): number {
  return Math.min(MAX_RETRY_MS, firstMs * 2 ** failures) * (0.5 + random / 2);
}

export interface SocketOptions {
  client: Client;
  protocol: Protocol;
  firstRetryMs: number;
  onStatus(status: HostStatus): void;
  onRefresh(): void;
  /** `wasLive`: it had delivered a status. */
  onLost(reason: string, wasLive: boolean): void;
}

export interface KeptSocket {
  /** Whether the present socket has delivered a status. */
  isLive(): boolean;
  /** Drops the present socket for a new one. */
  replace(reason: string): void;
  /** Cuts the wait for the next try short. */
  hurry(): void;
  close(): void;
}

/** Keeps one websocket to a host open until `close`. */
export function keepSocket({ client, protocol, firstRetryMs, onStatus, onRefresh, onLost }: SocketOptions): KeptSocket {
  let current: WebSocket | null = null;
  let liveSince: number | null = null;
  let failures = 0;
  let timer: NodeJS.Timeout | undefined;

  function release(): void {
    clearTimeout(timer);
    const socket = current;
    current = null;
    liveSince = null;
    socket?.terminate();
  }

  function lose(reason: string): void {
    const wasLive = liveSince !== null;
    if (liveSince !== null && performance.now() - liveSince > SOUND_MS) failures = 0;
    release();
    retry();
    onLost(client.quote(reason), wasLive);
  }

  function retry(): void {
    clearTimeout(timer);
    timer = setTimeout(connect, retryDelay(failures++, firstRetryMs, Math.random()));
  }

  function connect(): void {
    let socket: WebSocket;
    try {
      socket = client.openSocket(protocol.socketPath);
    } catch (error) {
      lose(messageOf(error));
      return;
    }
    current = socket;
    const fail = (reason: unknown): void => {
      if (current === socket) lose(messageOf(reason));
    };
    const feed = protocol.createFeed({
      send: (message) => socket.send(JSON.stringify(message), () => {}),
      publish: (status) => {
        if (current !== socket) return;
        if (liveSince === null) clearTimeout(timer);
        liveSince ??= performance.now();
        onStatus(status);
      },
      refresh: onRefresh,
      fail,
    });
    // An open socket proves nothing: both hosts accept one from a caller to whom they will never say a word.
    timer = setTimeout(() => fail('it gave no status in time'), 2 * client.timeoutMs);
    socket.on('open', () => feed.open().catch(fail));
    socket.on('message', (data: Buffer) => {
      try {
        if (current === socket) feed.receive(data);
      } catch (error) {
        fail(error);
      }
    });
    socket.on('error', fail);
    socket.on('close', () => fail('the host closed it'));
  }

  timer = setTimeout(connect, 0);
  return {
    isLive: () => liveSince !== null,
    replace: (reason) => {
      if (current) lose(reason);
    },
    hurry: () => {
      failures = 0;
      if (!current) retry();
    },
    close: release,
  };
}

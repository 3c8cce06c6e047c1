import type { IncomingMessage } from 'node:http';
import type { FaultBoard, FaultName } from './faults.js';
import type { PrinterModel } from './printer.js';
import type { Gcode } from './scan-gcode.js';

/** What the parts of one simulated host share. */
export interface Scene {
  printer: PrinterModel;
  faults: FaultBoard;
  files: Map<string, Gcode>;
  /** The snapshot address that the host gives out; null for no camera. */
  cameraUrl: string | null;
  acceptsKey(key: unknown): boolean;
}

export interface Request {
  /** Method and decoded path, without any sub-path: `GET /api/job`. */
  route: string;
  query: URLSearchParams;
  /** A JSON body; a form is left in `raw`. */
  body: Record<string, unknown>;
  raw: IncomingMessage;
}

/** `cut` ends the connection without a word; `hang` leaves it waiting. */
export type Reply = { status: number; body?: object } | 'cut' | 'hang';

/** One websocket, as a host sees it. */
export interface Peer {
  /** Whether it brought a valid key when it was opened. */
  trusted: boolean;
  send(message: object): void;
  onMessage(listener: (message: Record<string, unknown>) => void): void;
  onClose(listener: () => void): void;
}

/** One of the two protocols, on a scene. */
export interface SimulatedHost {
  socketPath: string;
  answer(request: Request): Promise<Reply>;
  connect(peer: Peer): void;
  /** Whether a person could start a print now. */
  canStart(): boolean;
}

/** The faults during which the host's program is not running. */
export const HOST_STOPPED: FaultName[] = ['host-down', 'power-cut'];

/** Carries out a start, or not, as the faults in force have it. */
export async function troubledStart({ faults }: Scene, accepted: Reply, start: () => Reply): Promise<Reply> {
  if (faults.take('start-lost')) return 'cut';
  if (faults.take('start-ignored')) return accepted;
  await faults.healed('start-late');
  if (faults.has(...HOST_STOPPED)) return 'cut';
  const reply = start();
  if (faults.take('start-reply-lost')) return 'cut';
  return faults.take('start-gateway-timeout') ? { status: 504 } : reply;
}

import type { HostStatus, PrinterHost } from '../../../src/farm/ports/printer-host.js';

/** What a feed may do with its websocket. */
export interface Link {
  send(message: object): void;
  /** Passes on the printer's status. */
  publish(status: HostStatus): void;
  /** Says that something changed which is better read over HTTP. */
  refresh(): void;
  /** Gives the socket up; another is opened later. */
  fail(reason: string): void;
}

/** The conversation on one websocket. */
export interface Feed {
  /** Signs in and subscribes. */
  open(): Promise<void>;
  receive(data: Buffer): void;
}

/** The bed as the host describes it, in millimetres: a proposal for a person to confirm. */
export interface ProposedBed {
  shape: 'rectangle' | 'round';
  width: number;
  depth: number;
  height: number;
  /** Why the figures may be wrong. */
  note: string;
}

/** What differs between kinds of host. The rules that they share are applied round it, in `createHost`. */
export interface Protocol extends Pick<PrinterHost, 'activityMark' | 'upload' | 'outcome' | 'cancelObject' | 'remove'> {
  socketPath: string;
  /** True if what the socket says can be older than what HTTP said before it. */
  socketLags: boolean;
  createFeed(link: Link): Feed;
  readStatus(): Promise<HostStatus>;
  /** For a host that does not itself refuse a wrong start. It rejects if the file must not be started. */
  prepareStart?(name: string): Promise<void>;
  sendStart(name: string): Promise<void>;
  sendCommand(command: 'pause' | 'resume' | 'cancel'): Promise<void>;
  /** The camera's snapshot address as the host has it, or null. */
  cameraUrl(): Promise<string | null>;
  proposeBed(): Promise<ProposedBed | null>;
}

/** A file's name as part of a URL, with its folders kept. */
export function encodePath(name: string): string {
  const parts = name.split('/');
  if (parts.some((part) => /^\.{0,2}$/.test(part))) throw new Error(`"${name}" is not the name of a file on a host`);
  return parts.map(encodeURIComponent).join('/');
}

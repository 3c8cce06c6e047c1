import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../src/common/errors.js';
import type { Log } from '../../../src/common/log.js';
import type { HostStatus } from '../../../src/farm/ports/printer-host.js';
import type { Client } from './client.js';
import type { Protocol } from './protocol.js';
import { createReporter } from './reporter.js';
import { keepSocket } from './socket.js';
import { sameSituation, statusAfter } from './status.js';

/** A socket that says nothing for this many poll intervals is checked over HTTP. */
const QUIET_POLLS = 3;
/** So is a talkative one, this seldom: a socket outlives a revoked key, and a lost change is never sent again. */
const AUDIT_POLLS = 24;
/** How long a socket may trail behind HTTP before it is given up: twice OctoPrint's throttle. */
const GRACE_MS = 4000;
const FIRST_RETRY_MS = 1000;

export interface FollowOptions {
  client: Client;
  protocol: Protocol;
  pollMs: number;
  log: Log;
  listener(status: HostStatus): void;
}

/** Follows a printer by websocket, and by polling whenever the socket is absent or in doubt. Gives the way to stop. */
export function follow({ client, protocol, pollMs, log, listener }: FollowOptions): () => void {
  const host = client.address;
  let stopped = false;
  let polling = false;
  let pollAgain = false;
  let heard: HostStatus | null = null;
  let heardChanges = 0;
  let doubtedSince: number | null = null;
  let quietTicks = 0;
  let ticksToAudit = Math.ceil(AUDIT_POLLS * Math.random());

  const reporter = createReporter((status) => {
    try {
      listener(status);
    } catch (error) {
      log.error({ host, reason: messageOf(error) }, 'A status could not be handled');
    }
  });

  const socket = keepSocket({
    client,
    protocol,
    firstRetryMs: Math.min(FIRST_RETRY_MS, pollMs),
    onStatus: (status) => {
      const latest = reporter.latest();
      const news = !latest || !sameSituation(status, latest);
      const changed = !heard || !sameSituation(status, heard);
      if (changed) heardChanges++;
      if (!news) doubtedSince = null;
      heard = status;
      quietTicks = 0;
      // An old word from the socket must not undo a newer one from HTTP, so news that may be old is checked.
      if (news && (protocol.socketLags || !changed || latest?.state === 'unauthorised')) refresh();
      else reporter.offer(status);
    },
    onRefresh: refresh,
    onLost: (reason, wasLive) => {
      log[wasLive ? 'info' : 'debug']({ host, reason }, 'No websocket to the host; polling instead');
      doubtedSince = null;
      if (wasLive) refresh();
    },
  });

  function refresh(): void {
    if (polling) pollAgain = true;
    else void poll();
  }

  async function poll(): Promise<void> {
    const changesBefore = heardChanges;
    polling = true;
    const status = await protocol.readStatus().catch(statusAfter);
    if (stopped) return;
    const overtaken = !protocol.socketLags && heardChanges !== changesBefore && !isAway(status);
    if (!overtaken) {
      if (isAway(reporter.latest()) && !isAway(status)) socket.hurry();
      if (socket.isLive()) judgeSocket(status);
      reporter.offer(status);
    }
    polling = false;
    if (pollAgain && !stopped) {
      pollAgain = false;
      void poll();
    }
  }

  /** Silence alone is no fault, for an idle printer has nothing to say. Missing what HTTP shows is. */
  function judgeSocket(status: HostStatus): void {
    doubtedSince = isDeepStrictEqual(status, heard) ? null : (doubtedSince ?? performance.now());
    const overdue = doubtedSince !== null && performance.now() - doubtedSince > GRACE_MS;
    if (overdue || isAway(status)) socket.replace('it fell silent or disagrees with the host');
  }

  function tick(): void {
    quietTicks++;
    ticksToAudit--;
    const trusted = socket.isLive() && doubtedSince === null;
    if (polling || (trusted && quietTicks % QUIET_POLLS !== 0 && ticksToAudit > 0)) return;
    ticksToAudit = AUDIT_POLLS;
    void poll();
  }

  // Printers that were added together would otherwise be polled together for ever.
  const ticker = setInterval(tick, pollMs * (0.9 + 0.2 * Math.random()));
  refresh();
  return () => {
    stopped = true;
    clearInterval(ticker);
    socket.close();
    reporter.close();
  };
}

function isAway(status: HostStatus | null): boolean {
  return status?.state === 'offline' || status?.state === 'unauthorised';
}

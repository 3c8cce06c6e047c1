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
  let heardCount = 0;
  let heardChanges = 0;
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
      if (!heard || !sameSituation(status, heard)) heardChanges++;
      heard = status;
      heardCount++;
      quietTicks = 0;
      if (news && (protocol.socketLags || latest?.state === 'unauthorised')) refresh();
      else reporter.offer(status);
    },
    onRefresh: refresh,
    onLost: (reason, wasLive) => {
      log[wasLive ? 'info' : 'debug']({ host, reason }, 'No websocket to the host; polling instead');
      if (wasLive) refresh();
    },
  });

  function refresh(): void {
    if (polling) pollAgain = true;
    else void poll(false);
  }

  /** With `judge`, a socket that has missed what HTTP shows is replaced. */
  async function poll(judge: boolean): Promise<void> {
    const before = { heardCount, heardChanges };
    polling = true;
    const status = await protocol.readStatus().catch(statusAfter);
    polling = false;
    if (stopped) return;
    const wasAway = isAway(reporter.latest());
    const overtaken = !protocol.socketLags && heardChanges !== before.heardChanges && !isAway(status);
    if (!overtaken) reporter.offer(status);
    if (stopped) return;
    if (wasAway && !isAway(status)) socket.hurry();
    if (socket.isLive() && heard && !overtaken) {
      const stuck = quietTicks >= QUIET_POLLS && status.progress !== heard.progress;
      const missed = heardCount === before.heardCount && (stuck || !sameSituation(status, heard));
      if (isAway(status) || (judge && missed)) socket.replace('it fell silent or disagrees with the host');
    }
    if (pollAgain && !polling) {
      pollAgain = false;
      void poll(false);
    }
  }

  function tick(): void {
    quietTicks++;
    ticksToAudit--;
    if (polling || (socket.isLive() && quietTicks % QUIET_POLLS !== 0 && ticksToAudit > 0)) return;
    ticksToAudit = AUDIT_POLLS;
    void poll(true);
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

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { Card } from '../controls/page.js';
import { request } from '../state/api.js';
import { connection } from '../state/live.js';
import type { PrinterView } from '../types.js';

const REFRESH_MS = 5000;

/** The host's camera, through the daemon. It asks again only while pictures keep coming. */
export function Camera({ printer: { id, state, hostType } }: { printer: PrinterView }): VNode {
  const [shot, setShot] = useState<{ url?: string; at?: Date; note?: string }>({ note: 'Loading…' });
  const [attempt, setAttempt] = useState(0);
  const reachable = hostType !== null && state !== 'offline' && state !== 'unauthorised';
  const live = connection.value === 'live';

  useEffect(() => () => URL.revokeObjectURL(shot.url ?? ''), [shot.url]);
  useEffect(() => {
    if (!reachable || !live) return undefined;
    const stop = new AbortController();
    let timer: number | undefined;
    const take = async (): Promise<void> => {
      try {
        const response = await request(`printers/${id}/snapshot`, { signal: stop.signal });
        if (response.status === 204) return setShot({ note: 'Its host has no camera.' });
        setShot({ url: URL.createObjectURL(await response.blob()), at: new Date() });
        if (!stop.signal.aborted) timer = window.setTimeout(take, REFRESH_MS);
      } catch (error) {
        if (!stop.signal.aborted) setShot({ note: messageOf(error) });
      }
    };
    void take();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [id, reachable, live, attempt]);

  const actions = shot.at ? (
    <small>{shot.at.toLocaleTimeString()}</small>
  ) : (
    <button type="button" class="quiet" disabled={!live} onClick={() => setAttempt(attempt + 1)}>
      Look again
    </button>
  );
  return (
    <Card title="Camera" actions={reachable && actions}>
      {reachable && shot.url ? (
        <img class="camera" src={shot.url} alt={`What the camera of ${id} sees`} />
      ) : (
        <p class="muted">{reachable ? shot.note : 'Its host cannot be reached.'}</p>
      )}
    </Card>
  );
}

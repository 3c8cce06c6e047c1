import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { read, revision } from './api.js';

/** A route's answer. After a failure the last good one stays. */
export interface Resource<Data> {
  data?: Data;
  error?: string;
}

/**
 * Fetches a route, and again whenever the farm changes; with `once`, only until it has succeeded. A null path waits.
 * One request is under way at a time, however fast the changes come, and `restMs` passes before the next.
 */
export function useResource<Data>(path: string | null, { once = false, restMs = 0 } = {}): Resource<Data> {
  const [state, setState] = useState<Resource<Data> & { path?: string }>({});
  useEffect(() => {
    if (path === null) return undefined;
    const stop = new AbortController();
    const flags = { busy: false, stale: false, loaded: false };
    const load = async (): Promise<void> => {
      flags.stale = true;
      if (flags.busy) return;
      flags.busy = true;
      while (flags.stale && !stop.signal.aborted && !(once && flags.loaded)) {
        flags.stale = false;
        const answer: Resource<Data> = await read<Data>(path, stop.signal).then(
          (data) => ({ data }),
          (error) => ({ error: messageOf(error) }),
        );
        flags.loaded = answer.error === undefined;
        if (!stop.signal.aborted)
          setState((old) => ({ path, data: old.path === path ? old.data : undefined, ...answer }));
        if (restMs > 0) await new Promise((resolve) => setTimeout(resolve, restMs));
      }
      flags.busy = false;
    };
    const unsubscribe = revision.subscribe(() => void load());
    return () => {
      unsubscribe();
      stop.abort();
    };
  }, [path, once, restMs]);
  return state.path === path ? state : {};
}

/** The materials and qualities that the farm knows; undefined until they are here. */
export function usePresets(): Resource<{ materials: string[]; qualities: string[] }> {
  return useResource('presets', { once: true });
}

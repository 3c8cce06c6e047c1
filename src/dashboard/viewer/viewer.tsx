import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../common/errors.js';
import { request } from '../state/api.js';
import type { Scene } from './scene.js';

const NO_WEBGL =
  'This browser has no WebGL 2, so it cannot show the part in 3D. You can still choose a pose by its figures.';

/** A part to turn and zoom. `path` is the route of its STL. The 3D library is fetched only from here. */
export function Viewer({ path, name }: { path: string; name: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [scene, setScene] = useState<Scene | null>(null);
  const [shown, setShown] = useState<{ path: string; overhangs: boolean } | null>(null);
  const [problem, setProblem] = useState<string | null>(null);

  useEffect(() => {
    const context = canvas.current?.getContext('webgl2', { antialias: true });
    if (!context) return setProblem(NO_WEBGL);
    const made = import('./scene.js').then(({ createScene }) => createScene(context));
    made.then(setScene, () => setProblem('The 3D viewer could not be loaded. Reload the page to try again.'));
    return () => void made.then((old) => old.close()).catch(() => {});
  }, []);

  useEffect(() => {
    if (!scene) return undefined;
    const stop = new AbortController();
    setProblem(null);
    request(path, { signal: stop.signal })
      .then((response) => response.arrayBuffer())
      .then((stl) => setShown({ path, ...scene.show(stl) }))
      .catch((error) => stop.signal.aborted || setProblem(messageOf(error)));
    return () => stop.abort();
  }, [scene, path]);

  const ready = shown?.path === path;
  return (
    <>
      {problem && <p class="callout warning">{problem}</p>}
      <div class="stack" hidden={problem !== null}>
        <canvas
          ref={canvas}
          class="viewer"
          tabIndex={0}
          aria-busy={!ready}
          aria-label={`${name} in 3D. Turn it with the arrow keys, and zoom with plus and minus.`}
          onKeyDown={(event) => scene?.press(event.key) && event.preventDefault()}
        />
        <div class="line">
          <small class="grow" role="status">
            {ready && shown.overhangs && <span class="swatch overhang" />}
            {!ready ? 'Loading…' : shown.overhangs ? 'Overhangs that need support' : 'No overhang needs support'}
          </small>
          <div class="buttons">
            {' '}
            <button type="button" onClick={() => scene?.look('above')}>
              From above
            </button>
            <button type="button" onClick={() => scene?.look('below')}>
              From below
            </button>
          </div>
        </div>
      </div>
    </>
  );
}

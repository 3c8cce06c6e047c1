import {
  AmbientLight,
  BufferAttribute,
  BufferGeometry,
  Color,
  DirectionalLight,
  DoubleSide,
  GridHelper,
  Group,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  Sphere,
  Spherical,
  Vector3,
  WebGLRenderer,
  Scene as World,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { readPreview } from './read-preview.js';

/** A part on a grid. It draws only when something has changed. */
export interface Scene {
  /** Shows a preview STL, from below if it has overhangs. */
  show(stl: ArrayBuffer): { overhangs: boolean };
  look(from: 'above' | 'below'): void;
  /** Turns or zooms, and gives whether the key means anything here. */
  press(key: string): boolean;
  close(): void;
}

const COLOURS = { part: new Color('#6fb5c4'), overhang: new Color('#f0502d'), grid: new Color('#8794a1') };
const FIELD_DEGREES = 30;
/** From straight above, in radians. */
const TILT = { above: 1.05, below: 2.05 };
const KEYS: Record<string, [turn: number, tilt: number, zoom: number]> = {
  ArrowLeft: [0.2, 0, 1],
  ArrowRight: [-0.2, 0, 1],
  ArrowUp: [0, 0.2, 1],
  ArrowDown: [0, -0.2, 1],
  '+': [0, 0, 0.85],
  '-': [0, 0, 1 / 0.85],
};

function geometryOf({ positions, overhangs }: ReturnType<typeof readPreview>): BufferGeometry {
  const colours = new Float32Array(positions.length);
  for (let corner = 0; corner < positions.length / 3; corner++) {
    (overhangs[Math.floor(corner / 3)] ? COLOURS.overhang : COLOURS.part).toArray(colours, corner * 3);
  }
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  geometry.setAttribute('color', new BufferAttribute(colours, 3));
  // A printer's up is z, and the library's is y.
  geometry.rotateX(-Math.PI / 2).computeBoundingSphere();
  return geometry;
}

/** Takes over a canvas by its context. */
export function createScene(context: WebGL2RenderingContext): Scene {
  const canvas = context.canvas as HTMLCanvasElement;
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  const camera = new PerspectiveCamera(FIELD_DEGREES);
  const lamp = new DirectionalLight('white', 2.2);
  lamp.position.set(0.6, 0.8, 1);
  camera.add(lamp, lamp.target);
  const material = new MeshLambertMaterial({ vertexColors: true, flatShading: true, side: DoubleSide });
  const mesh = new Mesh(new BufferGeometry(), material);
  const grid = new GridHelper(1, 12, COLOURS.grid, COLOURS.grid);
  Object.assign(grid.material, { transparent: true, opacity: 0.35 });
  const stage = new Group().add(mesh, grid);
  stage.visible = false;
  const world = new World().add(camera, stage, new AmbientLight('white', 0.9));
  const controls = new OrbitControls(camera, canvas);
  const draw = (): void => renderer.render(world, camera);
  controls.addEventListener('change', draw);
  const watcher = new ResizeObserver(
    ([
      {
        contentRect: { width, height },
      },
    ]) => {
      if (width === 0 || height === 0) return;
      renderer.setPixelRatio(Math.min(2, devicePixelRatio));
      renderer.setSize(width, height, false);
      camera.aspect = width / height;
      camera.updateProjectionMatrix();
      draw();
    },
  );
  watcher.observe(canvas);

  function moveTo(place: Spherical): void {
    camera.position.setFromSpherical(place.makeSafe()).add(controls.target);
    controls.update();
    draw();
  }

  function look(from: 'above' | 'below'): void {
    const { center, radius } = mesh.geometry.boundingSphere ?? new Sphere(new Vector3(), 1);
    const distance = (1.1 * radius) / Math.sin((FIELD_DEGREES * Math.PI) / 360) / Math.min(1, camera.aspect);
    Object.assign(camera, { near: distance / 100, far: distance * 10 }).updateProjectionMatrix();
    Object.assign(controls, { minDistance: distance / 10, maxDistance: distance * 4 }).target.copy(center);
    grid.scale.setScalar(2.4 * radius);
    // Just under the part, or the two would flicker through each other.
    grid.position.y = -radius / 200;
    moveTo(new Spherical(distance, TILT[from], 0.6));
  }

  return {
    look,
    show(stl) {
      const preview = readPreview(stl);
      const overhangs = preview.overhangs.includes(1);
      mesh.geometry.dispose();
      mesh.geometry = geometryOf(preview);
      stage.visible = true;
      look(overhangs ? 'below' : 'above');
      return { overhangs };
    },
    press(key) {
      if (!(key in KEYS)) return false;
      const [turn, tilt, zoom] = KEYS[key];
      const { radius, phi, theta } = new Spherical().setFromVector3(camera.position.clone().sub(controls.target));
      moveTo(new Spherical(radius * zoom, phi + tilt, theta + turn));
      return true;
    },
    close() {
      watcher.disconnect();
      for (const used of [controls, mesh.geometry, material, grid, renderer]) used.dispose();
      // A browser keeps only a few contexts, and is slow to collect them.
      context.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  // Relative addresses work under any sub-path.
  base: './',
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  build: {
    outDir: '../../dist/dashboard',
    emptyOutDir: true,
    // The bundles hold other people's code, so their licences go with them.
    license: { fileName: 'licences.md' },
    // The 3D viewer is large, and is loaded only when a part is opened.
    chunkSizeWarningLimit: 700,
  },
});

import { resolve } from 'node:path';
import { defineConfig } from 'vite';

const root = resolve(import.meta.dirname, 'src/web');

export default defineConfig({
  root,
  worker: { format: 'es' },
  build: {
    outDir: resolve(import.meta.dirname, 'dist/web'),
    emptyOutDir: true,
    reportCompressedSize: false,
    rolldownOptions: { input: [resolve(root, 'index.html'), resolve(root, 'playground.html')] },
  },
});

import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import { dependencies } from './package.json'

/** WebAssembly packages stay beside their files. The other two serve only the command line and the browser host. */
const UNBUNDLED = ['manifold-3d', 'occt-import-js', 'replicad-opencascadejs', 'commander', 'ws']

/** The licences of the packages that a bundle holds are written beside it. */
const license = { fileName: 'third-party-notices.md' }

/** The command line and the browser host run the same bundle under plain Node. */
const main = {
  build: {
    target: 'node20',
    license,
    // One file loads faster than hundreds, and the desktop app ships no other packages.
    externalizeDeps: { exclude: Object.keys(dependencies).filter((name) => !UNBUNDLED.includes(name)) },
    rolldownOptions: {
      input: {
        electron: 'src-main/electron/main.ts',
        'engine-utility': 'src-main/electron/engine-utility.ts',
        cli: 'src-main/cli/main.ts',
        thread: 'src-worker/jobs/thread.ts',
        'engine-process': 'src-main/browser/engine-process.ts',
      },
      // All in one folder: modules find the entries beside them through import.meta.url.
      output: { format: 'es', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
}

/** A sandboxed preload script must be one CommonJS file. */
const preload = {
  build: {
    rolldownOptions: {
      input: { preload: 'src-main/electron/preload.ts' },
      output: { format: 'cjs', entryFileNames: '[name].cjs' },
    },
  },
}

const renderer = {
  root: 'src-renderer',
  publicDir: '../resources',
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    // The browser host also meets browsers older than Electron's own.
    target: 'es2023',
    minify: true,
    license,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: 'src-renderer/index.html' },
  },
}

// The quick build leaves old chunks in place, so that a command that is running still finds its own.
export default defineConfig(({ mode }) =>
  mode === 'cli' ? { main: { build: { ...main.build, emptyOutDir: false } } } : { main, preload, renderer },
)

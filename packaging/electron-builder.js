// electron-builder's configuration. Paths count from the project's root. docs/installing.md gives the layout.
import { cpSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** CAD files belong to the user's CAD program: Moldwright is only offered under "Open with". */
export const CAD_TYPES = [
  { name: 'STEP model', ext: ['step', 'stp'], mimeType: 'model/step' },
  { name: 'Zipped STEP model', ext: ['stpz'], mimeType: 'model/step+zip' },
  { name: 'IGES model', ext: ['iges', 'igs'], mimeType: 'model/iges' },
  { name: 'STL mesh', ext: ['stl'], mimeType: 'model/stl' },
  { name: 'OBJ mesh', ext: ['obj'], mimeType: 'model/obj' },
  { name: '3MF model', ext: ['3mf'], mimeType: 'model/3mf' },
  { name: 'PLY or OFF mesh', ext: ['ply', 'off'] },
]

const PROJECT = {
  ext: 'moldwright',
  name: 'Moldwright.Project',
  description: 'Moldwright project',
  mimeType: 'application/x-moldwright-project',
}

/** Of the WebAssembly packages, only what runs. Their own dependencies serve tools that we do not use. */
const KERNELS = {
  'manifold-3d': ['package.json', 'manifold.js', 'manifold.wasm'],
  'occt-import-js': ['package.json', 'dist/occt-import-js.js', 'dist/occt-import-js.wasm'],
  'replicad-opencascadejs': ['package.json', 'dist/replicad_single.js', 'dist/replicad_single.wasm'],
}

const LICENCES = {
  'NOTICES.md': 'NOTICES.md',
  'moldwright.txt': 'LICENSE',
  'opencascade.txt': 'node_modules/occt-import-js/dist/license.occt.txt',
  'occt-import-js.txt': 'node_modules/occt-import-js/dist/license.occt-import-js.txt',
  'replicad-opencascadejs.txt': 'node_modules/replicad-opencascadejs/LICENSE',
  'manifold.txt': 'node_modules/manifold-3d/LICENSE',
  'engine.md': 'out/main/third-party-notices.md',
  'window.md': 'out/renderer/third-party-notices.md',
}

/**
 * The engine is plain files beside the archive: its threads need nothing of Electron, and OpenCascade can be replaced.
 * `extraResources` would take the modules that it shares with the shell out of the archive.
 */
function copyEngine(project, resources) {
  const engine = join(resources, 'engine')
  const modules = readdirSync(join(project, 'out/main')).filter((name) => /^(?!(electron|cli)\.).*\.js$/.test(name))
  for (const name of modules) cpSync(join(project, 'out/main', name), join(engine, name))
  for (const [name, files] of Object.entries(KERNELS))
    for (const file of files)
      cpSync(join(project, 'node_modules', name, file), join(engine, 'node_modules', name, file))
  writeFileSync(join(engine, 'package.json'), '{ "type": "module" }\n')
}

export default {
  appId: 'app.moldwright.desktop',
  productName: 'Moldwright',
  extraMetadata: {
    author: { name: 'The Moldwright authors' },
    productName: 'Moldwright',
    desktopName: 'moldwright.desktop',
  },
  directories: { output: 'dist', buildResources: 'packaging' },
  artifactName: '${name}-${version}-${os}-${arch}.${ext}',
  publish: null,
  electronLanguages: ['en-US', 'en'],

  // The bundles hold all but the kernels, so electron-builder is told to leave node_modules alone.
  beforeBuild: async () => false,
  files: ['out/main/*.js', '!out/main/{thread,cli,engine-process,engine-utility}.js', 'out/preload', 'out/renderer'],

  extraResources: Object.entries(LICENCES).map(([name, from]) => ({ from, to: `licences/${name}` })),
  afterPack: ({ packager, appOutDir }) => copyEngine(packager.projectDir, packager.getResourcesDir(appOutDir)),

  // Cookie encryption stays off: there are no cookies, and macOS would ask for the keychain.
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    // Apple silicon does not start an unsigned binary whose fuses were changed.
    resetAdHocDarwinSignature: process.platform === 'darwin',
  },

  win: { target: 'nsis', icon: 'packaging/icons/icon.ico', fileAssociations: [PROJECT] },
  // electron-builder supports associations only for all users, and makes each the default. So CAD files have a script.
  nsis: { oneClick: false, perMachine: true, include: 'packaging/open-with.nsh' },

  mac: {
    target: 'dmg',
    icon: 'packaging/icons/icon.icns',
    category: 'public.app-category.graphics-design',
    fileAssociations: [
      { ext: PROJECT.ext, name: PROJECT.description, role: 'Editor', rank: 'Owner' },
      ...CAD_TYPES.map(({ name, ext }) => ({ name, ext, role: 'Viewer', rank: 'Alternate' })),
    ],
  },

  linux: {
    target: ['AppImage', 'tar.gz'],
    icon: 'resources/icons/icon.png',
    category: 'Graphics;Engineering',
    fileAssociations: [PROJECT],
    mimeTypes: CAD_TYPES.flatMap(({ mimeType }) => mimeType ?? []),
  },
  // By default the AppImage's desktop file starts the app with --no-sandbox.
  appImage: { executableArgs: [] },
}

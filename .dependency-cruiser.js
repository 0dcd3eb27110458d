// The import rules of docs/architecture.md, checked by `npm run lint`. Imports of types count like any others.

/** The layers of src-worker, top first. A file may import its own layer and those below. */
const LAYERS = [
  ['api.ts', 'jobs/'],
  ['methods/'],
  ['fabrication/'],
  ['design/'],
  ['result/', 'project/', 'formats/'],
  ['exact/', 'solid/', 'visibility/'],
  ['solvers/', 'spatial/', 'mesh/', 'geometry/', 'budget.ts', 'errors.ts', 'job.ts'],
]

const inEngine = (names) => `^src-worker/(${names.map((name) => name.replace('.', '\\.')).join('|')})`
/** A command's folder, as the first group. */
const COMMAND = '^src-worker/methods/(mold|(?:study|special-molds|mill|print)/[^/]+)/'

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to })

export default {
  forbidden: [
    ...LAYERS.slice(1).map((layer, i) =>
      rule(
        'layers',
        'Imports in src-worker point down the layers.',
        { path: inEngine(layer) },
        { path: inEngine(LAYERS.slice(0, i + 1).flat()) },
      ),
    ),
    rule(
      'known-layer',
      'Every file of src-worker belongs to a layer, or the rules would not hold for it.',
      {},
      { path: '^src-worker/', pathNot: inEngine(LAYERS.flat()) },
    ),
    rule(
      'known-command',
      'Every file of methods/ belongs to one command. What commands share lives in a lower layer.',
      {},
      { path: '^src-worker/methods/', pathNot: COMMAND },
    ),
    rule(
      'commands-apart',
      'No command imports another. What two share lives in a lower layer.',
      { path: COMMAND },
      { path: '^src-worker/methods/', pathNot: '^src-worker/methods/$1/' },
    ),
    rule(
      'engine-without-host',
      'The engine runs under every host, and so imports none.',
      { path: '^src-worker/' },
      { path: '^(src-main|src-renderer)/|node_modules/electron/' },
    ),
    rule(
      'engine-without-disk',
      'The engine takes and returns bytes. Of Node it uses only threads, memory figures and hashes.',
      { path: '^src-worker/' },
      { dependencyTypes: ['core'], pathNot: '^(node:)?(worker_threads|os|v8|crypto)$' },
    ),
    rule(
      'renderer-by-contract',
      'Of the engine, the renderer imports only api.ts and the schemas.',
      { path: '^src-renderer/' },
      { path: '^src-worker/', pathNot: '^src-worker/api\\.ts$|schema\\.ts$' },
    ),
    ...[{ path: '^src-main/|node_modules/electron/' }, { dependencyTypes: ['core'] }].map((to) =>
      rule('renderer-in-sandbox', 'The renderer has no Node and no Electron.', { path: '^src-renderer/' }, to),
    ),
    rule('resolvable', 'An import that cannot be followed cannot be checked.', {}, { couldNotResolve: true }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'types', 'default'] },
  },
}

import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import globals from 'globals'
import typescript from 'typescript-eslint'

// The layers of src-worker, top first. A folder may import its own layer and those below.
const LAYERS = [
  ['jobs'],
  ['mold', 'mill', 'print'],
  ['result', 'project', 'formats'],
  ['visibility', 'solid', 'solvers'],
  ['mesh', 'geometry'],
]

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
})

const layerRules = LAYERS.slice(1).map((layer, index) => {
  const above = LAYERS.slice(0, index + 1).flat()
  return forbid(
    layer.map((folder) => `src-worker/${folder}/**`),
    `^(\\.\\./)+((${above.join('|')})/|api$|src-main/|src-renderer/)`,
    'Imports in src-worker point down the layers: see docs/architecture.md.',
  )
})

export default typescript.config(
  { ignores: ['out', 'dist', 'scratch', 'test-results', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['src-renderer/**'], ...reactHooks.configs.flat.recommended },
  ...layerRules,
  forbid(
    ['src-renderer/**'],
    'src-worker/(?!api$|.*schema$)|src-main/|^node:|^electron$',
    'The renderer imports only the contract (src-worker/api) and the schemas.',
  ),
)

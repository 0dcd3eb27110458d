import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import globals from 'globals'
import typescript from 'typescript-eslint'

export default typescript.config(
  { ignores: ['out', 'dist', 'scratch', 'test-results', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src-worker/**'],
    ignores: ['src-worker/solid/manifold.ts'],
    rules: {
      'no-restricted-properties': ['error', { property: 'getMesh', message: 'Use toMesh, which checks the status.' }],
    },
  },
  { files: ['src-renderer/**'], ...reactHooks.configs.flat.recommended },
)

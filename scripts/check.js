// npm run lint, npm run typecheck
import { prepareSource } from './set-up.js'
import { runNode, toolPath } from './tools.js'

const [check, ...args] = process.argv.slice(2)
prepareSource()
if (check === 'lint') {
  runNode([toolPath('eslint'), '.', ...args])
  runNode([
    toolPath('dependency-cruiser', 'depcruise'),
    'src-main',
    'src-renderer',
    'src-worker',
    '--output-type',
    'err-long',
  ])
} else runNode([toolPath('typescript', 'tsc'), '--noEmit', ...args])

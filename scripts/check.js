// npm run lint, npm run typecheck
import { prepareSource } from './set-up.js'
import { runNode, toolPath } from './tools.js'

const [check, ...args] = process.argv.slice(2)
prepareSource()
runNode(check === 'lint' ? [toolPath('eslint'), '.', ...args] : [toolPath('typescript', 'tsc'), '--noEmit', ...args])

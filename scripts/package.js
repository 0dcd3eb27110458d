// npm run package [-- ARGUMENTS OF ELECTRON-BUILDER]: the desktop app's installer for this system, in dist/.
import { build, installPackagingTools } from './set-up.js'
import { runNode } from './tools.js'

build()
installPackagingTools()
const builder = 'packaging/node_modules/electron-builder/cli.js'
runNode([builder, '--config', 'packaging/electron-builder.js', '--publish', 'never', ...process.argv.slice(2)])

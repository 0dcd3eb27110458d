// npm test: the engine's and the hosts' tests, then the app's.
import { build } from './set-up.js'
import { obtainChromium } from './test-browser.js'
import { runNode, toolPath } from './tools.js'

build()
await obtainChromium()
runNode([toolPath('vitest'), 'run'])
runNode([toolPath('@playwright/test', 'playwright'), 'test'])

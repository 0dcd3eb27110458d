// npm run build [-- --cli]
import { build } from './set-up.js'

build(process.argv.includes('--cli') ? 'cli' : 'app')

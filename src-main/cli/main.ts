import { moldwright } from './program'

// A reader such as `head` may close the pipe early; the files must still be written.
process.stdout.on('error', () => {})

process.exitCode = await moldwright(process.argv.slice(2))

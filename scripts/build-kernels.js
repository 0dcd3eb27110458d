// Compiles the SIMD kernels into a TypeScript module, so that every host and bundler finds them without a file path.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const SOURCE = new URL('../src-worker/visibility/kernels/sweep.ts', import.meta.url)
const TARGET = new URL('../src-worker/visibility/sweep-wasm.generated.ts', import.meta.url)
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort=']

const source = readFileSync(SOURCE, 'utf8')
const hash = createHash('sha256')
  .update(source)
  .update(readFileSync(fileURLToPath(import.meta.url)))
const header = `// Written by scripts/build-kernels.js from sources with the hash ${hash.digest('hex')}\n`

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  const { default: asc } = await import('assemblyscript/asc')
  // The linter and the formatter read the kernels as TypeScript, which allows no decorator on a function.
  const text = source.replace(/^function /gm, '@inline function ')
  const { error, stderr, binary } = await compile(asc, text)
  if (error) {
    console.error(`The SIMD kernels did not compile:\n${stderr.toString() || error.message}`)
    process.exit(1)
  }
  // Another process may be importing the module, and must never see half of it.
  const draft = `${fileURLToPath(TARGET)}.${process.pid}.generated.ts`
  writeFileSync(draft, `${header}export const SWEEP_WASM = '${Buffer.from(binary).toString('base64')}'\n`)
  renameSync(draft, TARGET)
}

async function compile(asc, text) {
  let binary
  const { error, stderr } = await asc.main(['sweep.ts', '--outFile', 'sweep.wasm', ...FLAGS], {
    readFile: (name) => (name === 'sweep.ts' ? text : null),
    writeFile: (_name, bytes) => void (binary = bytes),
    listFiles: () => [],
  })
  return { error, stderr, binary }
}

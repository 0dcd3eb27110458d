// Timing and printing, for all sections.
import { parse, resolve } from 'node:path'
import { boundsOf, boxCentre, boxSize } from '../../src-worker/geometry/box'
import { sub } from '../../src-worker/geometry/vec3'
import { movedMesh } from '../../src-worker/mesh/mesh'
import { kernel, scoped, toMesh, toSolid } from '../../src-worker/solid/manifold'

/** The last `value` of `work` and its least wall time in `ms`. The least is the run that was disturbed least. */
export async function bestOf(runs, work) {
  let [ms, value] = [Infinity, undefined]
  for (let run = 0; run < runs; run++) {
    const start = performance.now()
    value = await work()
    ms = Math.min(ms, performance.now() - start)
  }
  return { ms, value }
}

/** The path of a module, bundled as the product is: tsx names every closure as it is made, which slows our code alone. */
export async function bundled(entry) {
  const { name } = parse(entry)
  const outDir = resolve('node_modules/.cache/bench', name)
  const { build } = await import('vite')
  const rollupOptions = { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' } }
  await build({ configFile: false, logLevel: 'error', build: { ssr: entry, outDir, emptyOutDir: true, rollupOptions } })
  return resolve(outDir, `${name}.mjs`)
}

export const geometricMean = (values) => Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length)

/** Prints the head of a Markdown table, and returns a function that prints a row as soon as it is measured. */
export function table(...heads) {
  const widths = heads.map((head, i) => Math.max(head.length, i === 0 ? 28 : 6))
  const row = (...cells) => {
    const padded = cells.map((cell, i) => String(cell)[i === 0 ? 'padEnd' : 'padStart'](widths[i]))
    console.log(`| ${padded.join(' | ')} |`)
  }
  row(...heads)
  row(...widths.map((width) => '-'.repeat(width)))
  return row
}

export const verdict = (met) => (met ? 'met' : 'NOT MET')

/** The same part as a new object, so that nothing remembered from an earlier run helps the next. */
export const fresh = (part) => ({ ...part, mesh: { ...part.mesh } })

export function centred(mesh) {
  const centre = boxCentre(boundsOf(mesh.positions))
  return movedMesh(mesh, (p) => sub(p, centre))
}

/** The floor for any boolean mold: a block minus the centred mesh, split by one plane, as meshes. */
export const bareBoolean = (mesh, pull = [0, 0, 1]) =>
  scoped((own) => {
    const size = boxSize(boundsOf(mesh.positions)).map((side) => side + 20)
    const hollow = own(own(kernel.Manifold.cube(size, true)).subtract(own(toSolid(mesh))))
    return hollow.splitByPlane(pull, 0).map(own).map(toMesh)
  })

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

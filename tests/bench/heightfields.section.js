import { pathToFileURL } from 'node:url'
import { boundsOf, boxDiagonal } from '../../src-worker/geometry/box'
import { triangleCount, vertexCount } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { toSolid } from '../../src-worker/solid/manifold'
import { toMesh } from '../shapes/build'
import { bareBoolean, bestOf, bundled, centred, table, verdict } from './measure'
import { fromProject, loadParts } from './parts'
import { timedRun } from './timed-run'

export const title = 'molds of height-field pieces within 1% of the diagonal, on one thread'

const { heightfields } = await import(
  pathToFileURL(await bundled('src-worker/methods/special-molds/heightfields/method.ts')).href
)

const VERTICES = 200_000

/** The shape, smoothly divided and rippled all over by a thousandth of its diagonal, as a dense scan is. */
function scanOf(mesh) {
  const size = boxDiagonal(boundsOf(mesh.positions))
  const wave = (a, b) => 0.001 * size * Math.sin((260 * a) / size + 1) * Math.sin((220 * b) / size + 2)
  const fine = toSolid(centred(mesh))
    .smoothOut(180)
    .refine(Math.ceil(Math.sqrt(VERTICES / vertexCount(mesh))))
  return toMesh(
    fine.warp((p) => {
      const [x, y, z] = p
      ;[p[0], p[1], p[2]] = [x + wave(y, z), y + wave(z, x), z + wave(x, y)]
    }),
  )
}

export async function run(parts) {
  const row = table('Part', 'Triangles', 'Pieces', 'Deviation, %', 'Seconds', 'Over a bare boolean')
  const measured = async (name, part) => {
    const { ms, figures } = await timedRun(heightfields, part)
    const bare = await bestOf(1, () => bareBoolean(centred(part.mesh)))
    const deviation = figures.deviationShare?.toFixed(2) ?? ''
    row(
      name,
      triangleCount(part.mesh),
      figures.pieces ?? 'refused',
      deviation,
      (ms / 1000).toFixed(1),
      (ms / bare.ms).toFixed(0),
    )
    return { ms, figures }
  }
  for (const { name, part } of parts) await measured(name, part)

  const [model] = [
    ...parts.filter(({ name }) => name.includes('bunny')),
    ...(await loadParts(fromProject('resources/samples'), 'duck.3mf')),
  ]
  const scan = scanOf(model.part.mesh)
  const { ms, figures } = await measured(`${model.name}, as a scan`, partOf(scan))
  console.log(
    `\n${vertexCount(scan)} vertices: ${(ms / 1000).toFixed(0)} s (under 120: ${verdict(figures.pieces > 0 && ms < 120_000)})`,
  )
}

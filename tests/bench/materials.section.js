import { existsSync, readFileSync } from 'node:fs'
import { importPart } from '../../src-worker/formats/import'
import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { materials } from '../../src-worker/methods/print/materials/method'
import { verified } from '../../src-worker/result/verify'
import { toMesh, toSolid } from '../../src-worker/solid/manifold'
import { CASES, FOUR_COLOURS, paintedFigure } from '../methods/print/materials/paintings'
import { bareBoolean, centred, table, verdict } from './measure'
import { fromProject } from './parts'

export const title = 'painted figures split and verified: seconds of one thread, and multiples of a bare boolean'

const [TRIANGLES, SECONDS] = [20_000, 60]

async function cpuTimed(work) {
  const before = process.cpuUsage()
  const value = await work()
  const { user, system } = process.cpuUsage(before)
  return { value, seconds: (user + system) / 1e6 }
}

/** Spot at about 100 mm if the corpus is beside the checkout, and else our duck; divided until it is large enough. */
async function figure() {
  const spot = fromProject('../shared/corpus/freeform/spot.obj')
  const [name, path, scale] = existsSync(spot)
    ? ['spot', spot, 40]
    : ['duck', fromProject('resources/samples/duck.3mf'), 1]
  const { mesh } = (await importPart(readFileSync(path), path, { scale })).part
  return { name, mesh: toMesh(toSolid(centred(mesh)).refine(Math.ceil(Math.sqrt(TRIANGLES / triangleCount(mesh))))) }
}

export async function run() {
  const { name, mesh } = await figure()
  const row = table('Painting', 'Triangles', 'Pieces', 'Stages', 'Seams, mm', 'Time, s', 'Ratio')
  async function measure(label, part) {
    const baseline = await cpuTimed(() => [1, 2, 3].map(() => bareBoolean(centred(part.mesh))))
    const { value, seconds } = await cpuTimed(async () => verified(await materials.run(part, materials.schema.parse({}), inlineJob))) // prettier-ignore
    const shown = (key) => value.figures.find((each) => each.key === key)?.value.toFixed(0) ?? 'none'
    row(label, triangleCount(part.mesh), ...['pieces', 'stages', 'seamLength'].map(shown), seconds.toFixed(1), ((3 * seconds) / baseline.seconds).toFixed(0)) // prettier-ignore
    return value.status === 'ok' && seconds < SECONDS
  }
  const met = []
  for (const way of Object.keys(FOUR_COLOURS)) met.push(await measure(`${name}, ${way}`, paintedFigure(mesh, way)))
  await measure('ball of 100 colours', CASES.patchwork())
  console.log(`\nFour colours on ${TRIANGLES} triangles in under ${SECONDS} s: ${verdict(met.every(Boolean))}`)
}

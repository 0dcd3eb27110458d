import { importPart } from '../../src-worker/formats/import'
import { bothWays } from '../../src-worker/geometry/sphere'
import { X, Y, Z } from '../../src-worker/geometry/vec3'
import { inlineJob } from '../../src-worker/job'
import { volumeOf } from '../../src-worker/mesh/measure'
import { meshInto } from '../../src-worker/mesh/mesh'
import { placingOf } from '../../src-worker/fabrication/printing/plate'
import { orient } from '../../src-worker/methods/print/orient/method'
import { split } from '../../src-worker/methods/print/split/method'
import { table, verdict } from './measure'
import { hasSlicer, slicedSupport } from './slicer'

export const title =
  'mm³ of support that PrusaSlicer prints, for the ten smallest parts that need some in every axis pose'

const [PARTS, ENOUGH] = [10, 0.8]
const isAxisPose = (direction) => direction.some((x) => Math.abs(x) > 1 - 1e-9)

export async function run(parts, judge = slicedSupport) {
  if (!hasSlicer()) return console.log('Skipped: prusa-slicer is not installed.')
  const row = table('Part', 'Best axis', 'orient', 'Pose'.padStart(12), 'split', 'Pieces')
  let [judged, oriented, lessAgain] = [0, 0, 0]
  for (const { name, part } of parts.toSorted((a, b) => volumeOf(a.part.mesh) - volumeOf(b.part.mesh))) {
    if (judged === PARTS) break
    // Placed as `orient` places a part, since the slicer's figure moves a little with the place on the plate.
    const byAxis = bothWays([X, Y, Z]).map(
      (up) => judge(meshInto(placingOf(part.mesh, up).frame, part.mesh)) ?? Infinity,
    )
    const best = Math.min(...byAxis)
    if (best === 0) continue

    const posed = await orient.run(part, orient.schema.parse({ mode: 'practical' }), inlineJob)
    const cut = await split.run(part, split.schema.parse({ searchDirection: true }), inlineJob)
    const plate = cut.files.find((file) => file.name === 'plate.3mf')
    const afterOrient = judge(posed.solids[0].mesh) ?? Infinity
    const afterSplit = (plate && judge((await importPart(plate.bytes, plate.name)).part.mesh)) ?? Infinity
    judged++
    oriented += afterOrient <= best
    lessAgain += afterSplit < afterOrient
    const pose = isAxisPose(posed.details.direction) ? posed.figures[0].value : 'askew'
    row(name, best.toFixed(0), afterOrient.toFixed(0), pose, afterSplit.toFixed(0), cut.details.pieces?.length ?? 0)
  }
  console.log(`\nNo more after orient on ${oriented} of ${judged}: ${verdict(oriented >= ENOUGH * judged)}`)
  console.log(`Less again after split on ${lessAgain} of ${judged}: ${verdict(lessAgain >= ENOUGH * judged)}`)
}

import { InputError } from '../../../errors'
import { boundsOf, boxCentre, boxDiagonal, boxSize } from '../../../geometry/box'
import { directionInto, directionOutOf, frameAlong, pointOutOf, type Frame } from '../../../geometry/frame'
import { radians, roundSize, significant } from '../../../geometry/scalar'
import { dot, length, unit, type Vec3 } from '../../../geometry/vec3'
import { phaseOf, type Job } from '../../../job'
import { meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { blankFrame } from '../../../design/pull/blank'
import { partAxis } from '../../../design/pull/seeds'
import { defineMethod } from '../../../result/method'
import { resultOf } from '../../../result/result'
import { verificationOf } from '../../../result/verify'
import { scoped } from '../../../solid/manifold'
import { halvesOf, hullOf } from './halves'
import { layerCount, layersOf, type Cutting } from './layers'
import { partingFor } from './parting'
import { reportOf, unpackingOf, type Block } from './report'
import { laminateSchema, type LaminateParameters } from './schema'
import { searchPartings } from './search'
import { isSquare, stackFindings } from './stack'
import { wasteOf } from './waste'
import { Workshop } from './workshop'

const USUAL_LAYERS = 40
const ATTEMPTS = 3
const MOST_LAYERS = 5000
/** Over all layers. */
const MOST_GRID_LINES = 2e6

export const laminate = defineMethod({
  name: 'laminate',
  title: 'Cut a part from stacked sheets',
  summary: 'Cuts the waste round a laminated part as two halves and a few plugs that pull out, instead of dicing it',
  keywords: 'laser lom paper plywood layers slices laminate decubing svg dxf',
  group: 'print',
  schema: laminateSchema,
  async run({ mesh }, parameters, job) {
    const frame = stackFrame(mesh, parameters)
    const part = meshInto(frame, mesh)
    const cutting = cuttingOf(part, parameters)
    const first = blockFor(part, frame, cutting, parameters, false, phaseOf(job, 0, 0.6))
    if (!first) {
      return resultOf(frame, {
        status: 'infeasible',
        reason:
          'The stock round the part does not part into two halves that open. A wider margin or another pull may help.',
        solids: [{ name: 'part', role: 'part', mesh: part }],
      })
    }
    // The steps of the sheets can catch only on a slanting move, so a design without such moves is tried next.
    const second = first.stack.catches.length
      ? blockFor(part, frame, cutting, parameters, true, phaseOf(job, 0.6, 1))
      : undefined
    const isBetter = second && !second.design.verification?.faults.length && !second.stack.catches.length
    if (!isBetter) return reportOf(frame, first, cutting)
    const result = reportOf(frame, second, cutting)
    if (second.plan.waste.diced.length > first.plan.waste.diced.length) {
      const message =
        "Waste that could leave on a slant is diced, as the sheets' steps would catch. Thinner sheets or more clearance may free it."
      result.warnings.push({ message, at: first.stack.catches[0].points[0] })
    }
    return result
  },
})

/** The waste, its sheets and what is wrong with their stack. Undefined if the stock does not part. */
function blockFor(
  part: Mesh,
  frame: Frame,
  cutting: Cutting,
  parameters: LaminateParameters,
  squareOnly: boolean,
  job: Job,
): Block | undefined {
  const { pull, clearance, merge, maxSplits } = parameters
  const cuts = parameters.cuts.map(({ normal, offset }) => ({
    normal: directionInto(frame, unit(normal)),
    offset: (offset - dot(normal, frame.origin)) / length(normal),
  }))

  const found = scoped((own) => {
    job.progress('Parting the stock', 0.02)
    const shop = new Workshop(part, own)
    const hull = hullOf(shop, cutting.half)
    const search = pull
      ? { partings: [partingFor(hull.stock, directionInto(frame, unit(pull)))], candidates: 1, approximate: false }
      : searchPartings(hull.stock, hull.mesh)
    const allowed = search.partings.filter((parting) => pull || !squareOnly || isSquare(parting.pull))
    const halves = halvesOf(shop, hull, allowed)
    if (!halves) return undefined
    // A split that leaves an unsound piece is tried along other directions, and at last dropped for dicing.
    for (let attempt = 0; ; attempt++) {
      const mostSplits = attempt < ATTEMPTS ? maxSplits : 0
      job.progress('Freeing the plugs', 0.2)
      const waste = wasteOf(shop, hull, halves, { clearance, cuts, mostSplits, merge, attempt, squareOnly })
      job.progress('Verifying', 0.5)
      const design = unpackingOf(part, waste, cutting.half)
      const verification = verificationOf(design)
      if (verification.faults.length && mostSplits > 0 && waste.undrawable > 0) continue
      const maps = waste.plugs.map((plug) => shop.mapOf(plug.mesh))
      return { design: { ...design, verification }, plan: { ...search, parting: halves.parting, waste, maps } }
    }
  })
  if (!found) return undefined
  const layers = layersOf(part, found.plan.waste, cutting, (done) => job.progress('Slicing', 0.6 + 0.2 * done))
  job.progress('Verifying the sheets', 0.8)
  return { ...found, layers, stack: stackFindings(found.design.solids, found.design.steps ?? [], layers, cutting) }
}

/** Centred on the part, with the sheets square to z. */
function stackFrame(mesh: Mesh, { up, tilt }: LaminateParameters): Frame {
  const upright = up ? frameAlong(up, partAxis(mesh, up)) : blankFrame(mesh)
  const leaning = directionOutOf(upright, [0, Math.sin(radians(tilt)), Math.cos(radians(tilt))])
  const frame = tilt ? frameAlong(leaning, upright.x) : upright
  return { ...frame, origin: pointOutOf(frame, boxCentre(boundsOf(meshInto(frame, mesh).positions))) }
}

function cuttingOf(part: Mesh, { block, margin, layer, clearance, beam, dice, burn }: LaminateParameters): Cutting {
  const bounds = boundsOf(part.positions)
  const size = boxSize(bounds)
  const wall = margin ?? Math.max(3, boxDiagonal(bounds) / 20)
  const half = size.map((side, k) => (block?.[k] ?? side + 2 * wall) / 2) as Vec3
  if (size.some((side, k) => side > 2 * half[k] + toleranceOf(part) / 100))
    throw new InputError(
      `The part, ${size.map((side) => significant(side, 4)).join(' × ')} mm, does not fit in the block.`,
    )
  const thickness = layer ?? roundSize((2 * half[2]) / USUAL_LAYERS)
  const layers = layerCount(half, thickness)
  if (layers > MOST_LAYERS)
    throw new InputError(`${layers} layers are more than ${MOST_LAYERS}: choose thicker sheets.`)
  if ((2 * layers * (half[0] + half[1])) / Math.min(dice, burn ?? dice) > MOST_GRID_LINES)
    throw new InputError('The dice size or the burn pitch is too fine for a block of this size and so many layers.')
  return { half, thickness, clearance, beam: beam ?? clearance, dice, burn }
}

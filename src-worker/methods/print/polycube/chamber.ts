// Cuts pieces again until each fits the chamber.
import { boundsOf, boxCentre } from '../../../geometry/box'
import { rangeAlong } from '../../../geometry/plane'
import { dot, type Vec3 } from '../../../geometry/vec3'
import { volumeOf } from '../../../mesh/measure'
import { extentAlong } from '../../../design/pull/seeds'
import type { Body } from './body'
import { rectangleOf } from './boxes'
import type { Cutter } from './cutter'
import type { Block } from './divide'
import { planeThrough } from './joint-plane'
import { LABEL_AXES } from './labels'
import { bestPose, type Workshop } from './poses'

export const MOST_PIECES = 200
/** Shares of the extent by which a cut moves if it would leave a film. */
const NUDGES = [0, 0.03, -0.03, 0.1, -0.1]
/** The mapped planes are used unless the worst of them is this much easier to fit than the worst of the axes. */
const SKEWED = 0.8
/** A mapped plane within 5° of its axis is set square to it. */
const SQUARE = 0.996

/** Undefined if some piece cannot be made to fit, or there would be too many. */
export function fittedTo(
  workshop: Required<Workshop>,
  blocks: Block[],
  cutter: Cutter,
  mapBack: (point: Vec3) => Vec3,
): Block[] | undefined {
  const volume = blocks.reduce((sum, { body }) => sum + volumeOf(body.mesh), 0)
  if (volume > MOST_PIECES * workshop.chamber.reduce((a, b) => a * b)) return undefined
  const [fitting, waiting] = [[] as Block[], blocks.slice()]
  for (let block = waiting.pop(); block; block = waiting.pop()) {
    if (bestPose(block.body, cutter, workshop).fits) fitting.push(block)
    else {
      const halves = halved(block.body, workshop.chamber, cutter, mapBack)
      if (!halves || fitting.length + waiting.length + halves.length > MOST_PIECES) return undefined
      for (const body of halves) waiting.push({ body, boxes: block.boxes })
    }
  }
  return fitting
}

/** Cuts across the extent that fits worst, on a plane of the polycube. Three lengths are cut at a third, and so on. */
function halved(body: Body, chamber: Vec3, cutter: Cutter, mapBack: (point: Vec3) => Vec3): Body[] | undefined {
  const bounds = boundsOf(body.images)
  const middle = boxCentre(bounds)
  const room = chamber.toSorted((a, b) => b - a)
  const worstOf = (normals: Vec3[]): { normal: Vec3; excess: number } =>
    normals
      .map((normal) => ({ normal, extent: extentAlong(body.mesh, normal) }))
      .sort((a, b) => b.extent - a.extent)
      .map(({ normal, extent }, k) => ({ normal, excess: (extent - cutter.snap) / room[k] }))
      .reduce((a, b) => (b.excess > a.excess ? b : a))
  const mapped = worstOf(
    middle.map((level, axis) => {
      const [min, max] = [bounds.min, bounds.max].map((corner) => corner.with(axis, level) as Vec3)
      const { normal } = planeThrough(rectangleOf({ min, max }, axis).map(mapBack))
      return Math.abs(dot(normal, LABEL_AXES[2 * axis])) > SQUARE ? LABEL_AXES[2 * axis] : normal
    }),
  )
  const square = worstOf([0, 2, 4].map((label) => LABEL_AXES[label]))
  for (const { normal, excess } of mapped.excess > SKEWED * square.excess ? [mapped, square] : [square]) {
    const lengths = Math.max(2, Math.ceil(excess))
    const [low, high] = rangeAlong(body.mesh.positions, normal)
    for (const nudge of NUDGES) {
      const plane = { normal, offset: low + (high - low) * (Math.floor(lengths / 2) / lengths + nudge) }
      const section = cutter.sectionOf(body, plane)
      const bodies = cutter.cut(section, plane, cutter.sizeable(section, plane))
      if (bodies) return bodies
    }
  }
  return undefined
}

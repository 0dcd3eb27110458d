// Two ways to bring a stretch of the parting line to the main plane: an upright wall, or truing up a dent.
import { radians } from '../../geometry/scalar'
import type { Vec3 } from '../../geometry/vec3'
import { NOISE_DEPTH, NUDGE } from '../setup'
import type { PartInBlock } from './part-in-block'
import type { PartingLine } from './line'
import { straightened, type LinePoint } from './line-points'
import { planDistance, type Station } from './stations'

/** The sharpest wedge of steel allowed beside an upright shut-off wall. */
const STRENGTH_ANGLE = radians(30)
/** In insets: how far under the part that wedge is measured. */
const WEDGE_PROBE = 12

/** No designer draws a parting line with this many peaks and dips so close to a plane. */
const RAGGED_TURNS = 16

/** The runs of a closed loop that are off the level, as indices. */
export function stretchesOff(points: LinePoint[], level: number, slack: number): number[][] {
  const isOff = ({ z }: LinePoint): boolean => Math.abs(z - level) > slack
  const start = Math.max(
    0,
    points.findIndex((point) => !isOff(point)),
  )
  const stretches: number[][] = [[]]
  for (let k = 0; k < points.length; k++) {
    const i = (start + k) % points.length
    if (isOff(points[i])) stretches[stretches.length - 1].push(i)
    else stretches.push([])
  }
  return stretches.filter(({ length }) => length)
}

/** Whether an upright wall from the point to the level leaves a blunt enough wedge of steel against the part. */
export function isStrong({ grid }: PartInBlock, { at, outward, z }: LinePoint, level: number, inset: number): boolean {
  const probe = WEDGE_PROBE * inset
  const under = grid.crossingsAt(at[0] - probe * outward[0], at[1] - probe * outward[1])
  if (under.length < 2) return true
  return (z > level ? z - under[0].z : under[under.length - 1].z - z) <= probe / Math.tan(STRENGTH_ANGLE)
}

/** Whether the part stays within noise of the outline all the way from height `z` to the level. */
export function isDent({ grid, tolerance }: PartInBlock, { at, trued }: Station, z: number, level: number): boolean {
  if (level < trued[0] - NUDGE * tolerance || level > trued[1] + NUDGE * tolerance) return false
  return [0.25, 0.5, 0.75].every((share) =>
    grid.surfaceWithin([...at, z + share * (level - z)], NOISE_DEPTH * tolerance),
  )
}

/** Plastic in place of the film of steel that a wall from the stretch to the level would leave. */
export function patchesOver(
  points: LinePoint[],
  stretch: number[],
  level: number,
  inset: number,
  tolerance: number,
): Vec3[][] {
  const around = (i: number): LinePoint => points[(i + points.length) % points.length]
  const run = [around(stretch[0] - 1), ...stretch.map(around), around(stretch[stretch.length - 1] + 1)]
  const corners = straightened(
    run.map((point) => ({ ...point, exit: 0, land: 0 })),
    inset / 4,
    false,
  )
  return corners.slice(1).map((to, i) => {
    const ends = [
      Math.min(level, corners[i].z, to.z) - tolerance / 4,
      Math.max(level, corners[i].z, to.z) + tolerance / 4,
    ]
    const from = corners[i].at
    const span = planDistance(from, to.at) || inset
    const [u, v] = [(to.at[0] - from[0]) / span, (to.at[1] - from[1]) / span]
    // A little longer than the edge, so that neighbours overlap.
    return [-inset / 2, span + inset / 2].flatMap((s) =>
      [inset / 2, inset / 2 - NOISE_DEPTH * tolerance].flatMap((out) =>
        ends.map((z): Vec3 => [from[0] + s * u + out * v, from[1] + s * v - out * u, z]),
      ),
    )
  })
}

/**
 * Whether the outer loops only zigzag about their plane, as over the facets of a thread: they leave it many times, and
 * the part stays within `depth` of its outline all the way back to it.
 */
export function isRagged({ grid }: Pick<PartInBlock, 'grid'>, { loops, level }: PartingLine, depth: number): boolean {
  const points = loops.flatMap((loop) => (loop.inner ? [] : loop.points))
  const turns = points.filter(({ z }, i) => (z - points.at(i - 1)!.z) * (points[(i + 1) % points.length].z - z) < 0)
  const isShallow = ({ at, z }: LinePoint): boolean =>
    [0.25, 0.5, 0.75, 1].every((share) => grid.surfaceWithin([...at, z + share * (level - z)], depth))
  return turns.length >= RAGGED_TURNS && points.every(isShallow)
}

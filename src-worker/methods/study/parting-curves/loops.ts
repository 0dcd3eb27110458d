// The closed curves on which the halves meet. The pull is +z.
import { planArea } from '../../../geometry/plan-area'
import { lerp, type Vec3 } from '../../../geometry/vec3'
import { patchesOf } from '../../../mesh/faces'
import { insetMesh } from '../../../mesh/inset'
import { borderLoops, loopLength, loopPoints } from '../../../mesh/loops'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { stitched } from '../../../mesh/stitch'
import { twinsOf } from '../../../mesh/topology'
import { gridOf } from '../../../spatial/plan-grid'
import type { DividedSurface } from '../../../visibility/shadows'
import { outlineOf } from '../../../design/parting/outline'
import { crossingsOf, type Slices } from '../../../design/parting/slices'
import { refinedStations, stationFinder, stationsAlong } from '../../../design/parting/stations'
import { bridgedHeights, type UprightChoice } from './bridges'

export interface Loop {
  kind: 'parting-line' | 'shut-off' | 'undercut'
  points: Vec3[]
  /** Where one lobe of the part hides another, the outline jumps in height. These steps run through the air. */
  jumps: Vec3[]
}

/** In tolerances: how far inside the outline the part is probed, and the least height of an upright wall. */
const INSET = 0.5
const LEAST_WALL = 4

/**
 * The loops on the part's outline, outer ones first. A point stands wherever a slice meets the outline, and at each
 * corner of it. The outline is what links them, so no loop stays open or strays to its neighbour.
 */
export function outlineLoops(part: Mesh, slices: Slices, tolerance: number, choice: UprightChoice): Loop[] {
  const inset = INSET * tolerance
  const grid = gridOf(part)
  const find = stationFinder({ part, grid, tolerance }, inset, { cavity: [], core: [] })
  return outlineOf(insetMesh(part, inset), inset / 8)
    .sort((a, b) => planArea(b) - planArea(a))
    .flatMap((outline): Loop[] => {
      const sliced = stationsAlong(outline, (from, to) => crossingsOf(slices, from, to, inset), find)
      if (sliced.length < 3) return []
      const stations = refinedStations(sliced, [({ crest }) => crest[0], ({ crest }) => crest[1]], find, inset, inset)
      const heights = bridgedHeights(stations, LEAST_WALL * tolerance, choice)
      const points = stations.map(({ at, outward }, i): Vec3 => [
        at[0] + inset * outward[0],
        at[1] + inset * outward[1],
        heights[i],
      ])

      const jumps = points
        .map((from, i) => lerp(from, points[(i + 1) % points.length], 0.5))
        .filter((middle) => !grid.surfaceWithin(middle, 2 * tolerance))
      return [{ kind: planArea(outline) > 0 ? 'parting-line' : 'shut-off', points, jumps }]
    })
}

/** The borders of the surface that is hidden from both halves. `divided` is the part, cut at its shadows. */
export function undercutLoops(part: Mesh, divided: DividedSurface, tolerance: number): Loop[] {
  if (!divided.reach.includes(0)) return []
  const { mesh, fragment } = stitched(part, twinsOf(part), divided.mesh, divided.source, 1e-7 * tolerance)
  const twins = twinsOf(mesh)
  const { areas } = facetsOf(mesh)
  const least = LEAST_WALL * tolerance
  const patchesWhere = (isHidden: boolean): number[][] =>
    patchesOf(
      fragment.map((_, t) => t).filter((t) => (divided.reach[fragment[t]] === 0) === isHidden),
      twins,
    )
  const areaOf = (patch: number[]): number => patch.reduce((sum, t) => sum + areas[t], 0)
  const bordersOf = (patch: number[]): Vec3[][] => borderLoops(patch, twins).map((border) => loopPoints(mesh, border))
  // In a tight crease a sliver can seem open, because its probe starts inside the other face.
  const slivers = patchesWhere(false).filter(
    (patch) => 2 * areaOf(patch) < least * bordersOf(patch).reduce((sum, points) => sum + loopLength(points), 0),
  )
  return patchesOf([...patchesWhere(true), ...slivers].flat(), twins)
    .filter((patch) => areaOf(patch) > least ** 2)
    .flatMap(bordersOf)
    .filter((points) => loopLength(points) > 4 * least)
    .map((points) => ({ kind: 'undercut', points, jumps: [] }))
}

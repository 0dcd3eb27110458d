// Layers for every piece, and the measure of what they leave unsupported.
import { meanOf } from '../../../geometry/triangle'
import { along, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { heightsOver, sectionOf, type BuildPlane } from '../../../mesh/section'
import { gridOf } from '../../../spatial/plan-grid'
import { contourPlane, flatLayers, type Stack } from '../../../fabrication/multi-axis/layers'
import { TABLE } from '../../../fabrication/multi-axis/stance'
import { supportOf, type Support } from '../../../fabrication/multi-axis/support'
import type { SmoothCurve } from './curve'
import { followingLayers, isClear } from './follow'
import type { Partition } from './partition'
import { skeletonOf } from './skeleton'
import type { Machine } from './trial'

export interface PlannedPiece extends Stack {
  /** The pieces that its base lies on, its parent first: the one that carries most. */
  carriers: string[]
  skeleton: SmoothCurve
  /** False if its layers are all parallel to its base. */
  follows: boolean
  support: Support
  /** The first layer at which the head strikes something, if any does. */
  strike?: Vec3
}

/** As shares of a piece's area: what bent layers must save on the trunk, and what they may lose on a branch. */
const [TRUNK_GAIN, BRANCH_LOSS] = [0.01, 1e-4]

export const overhangOf = (pieces: PlannedPiece[]): number => pieces.reduce((sum, { support }) => sum + support.area, 0)

/** Gives a partition's pieces in build order. A branch that several partitions share is laid out once. */
export function layerPlanner(
  whole: Mesh,
  settings: Machine & { layer: number },
): (partition: Partition) => PlannedPiece[] {
  const slack = toleranceOf(whole) / 5
  const known = new Map<Mesh, PlannedPiece>()

  function laidOut(mesh: Mesh, base: BuildPlane, earlier: Mesh[]): PlannedPiece {
    const skeleton = skeletonOf(mesh, base)
    const measured = (layers: BuildPlane[]): PlannedPiece => {
      const stack = { name: 'trunk', mesh, base, layers }
      const strikes = (layer: BuildPlane, i: number): boolean => {
        const loops = layer.normal === TABLE.normal ? [] : sectionOf(mesh, contourPlane(stack, i))
        return !isClear(layer, loops.flatMap(({ points }) => points), earlier, settings, slack) // prettier-ignore
      }
      return {
        ...stack,
        carriers: [],
        skeleton,
        follows: layers.some(({ normal }) => normal !== base.normal),
        support: supportOf(stack, whole, settings.overhangAngle),
        strike: layers.find(strikes)?.point,
      }
    }
    const flat = measured(flatLayers(mesh, base, settings.layer))
    const allowed = flat.support.area + (base === TABLE ? -TRUNK_GAIN : BRANCH_LOSS) * areaOf(mesh)
    const bent = allowed > 0 && measured(followingLayers(mesh, base, skeleton, earlier, settings))
    return bent && !bent.strike && bent.support.area <= allowed ? bent : flat
  }

  return ({ trunk, branches }) => {
    const pieces = [laidOut(trunk, TABLE, [])]
    for (const { mesh, base } of branches) {
      const piece = known.get(mesh) ?? laidOut(mesh, base, pieces.map((earlier) => earlier.mesh)) // prettier-ignore
      known.set(mesh, piece)
      pieces.push({ ...piece, name: `branch-${pieces.length}`, carriers: carriersOf(piece, pieces, slack) })
    }
    return pieces
  }
}

function carriersOf({ mesh, base }: Stack, earlier: Stack[], depth: number): string[] {
  const heights = heightsOver(base, mesh.positions)
  const carried = earlier.map(() => 0)
  facetsOf(mesh).areas.forEach((area, t) => {
    if (vectorAt(mesh.triangles, t).some((v) => heights[v] > depth)) return
    const under = along(meanOf(cornersOf(mesh, t)), base.normal, -depth)
    earlier.forEach((piece, i) => (carried[i] += gridOf(piece.mesh).contains(under) ? area : 0))
  })
  return [...carried.keys()]
    .filter((i) => carried[i] > 0)
    .sort((a, b) => carried[b] - carried[a])
    .map((i) => earlier[i].name)
}

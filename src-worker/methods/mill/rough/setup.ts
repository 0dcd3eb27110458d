// How the work lies on the machine.
import { boundsOf, boxCentre, type Box } from '../../../geometry/box'
import { frameAlong, pointOutOf, type Frame } from '../../../geometry/frame'
import { negate, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { meshInto, type Mesh } from '../../../mesh/mesh'
import { PlanGrid } from '../../../spatial/plan-grid'
import type { RoughParameters } from './schema'

export interface Setup {
  /** The program's coordinates: +z to the spindle, and zero at the middle of the stock's top. */
  frame: Frame
  /** Both in that frame. */
  mesh: Mesh
  stock: Box
}

const PROBES_ACROSS = 48
/** A mold piece opens along z, though a core shows nearly as much from its flanks. */
const PREFERENCE_FOR_Z = 1.25

/** The axis from which most of the bounding box's waste is in sight. */
function openSideOf(mesh: Mesh): Vec3 {
  const sides = [Z, Y, X].flatMap((axis) => {
    const grid = new PlanGrid(meshInto(frameAlong(axis, X), mesh))
    const { min, max } = grid.bounds
    const at = (k: number, i: number): number => min[k] + ((i + 0.5) / PROBES_ACROSS) * (max[k] - min[k])
    let [above, below] = [0, 0]
    for (let i = 0; i < PROBES_ACROSS ** 2; i++) {
      const crossings = grid.crossingsAt(at(0, i % PROBES_ACROSS), at(1, Math.floor(i / PROBES_ACROSS)))
      above += max[2] - (crossings.at(-1)?.z ?? min[2])
      below += (crossings[0]?.z ?? max[2]) - min[2]
    }
    const weight = (axis === Z ? PREFERENCE_FOR_Z : 1) / (max[2] - min[2])
    return [
      { side: axis, open: above * weight },
      { side: negate(axis), open: below * weight },
    ]
  })
  return sides.reduce((best, next) => (next.open > best.open + 1e-3 ? next : best)).side
}

export function setupOf(part: Mesh, { side, stockSides, stockTop }: RoughParameters): Setup {
  const turned = frameAlong(side ?? openSideOf(part), X)
  const bounds = boundsOf(meshInto(turned, part).positions)
  const [x, y] = boxCentre(bounds)
  const frame = { ...turned, origin: pointOutOf(turned, [x, y, bounds.max[2] + stockTop]) }
  const [halfX, halfY] = [bounds.max[0] - x + stockSides, bounds.max[1] - y + stockSides]
  const bottom = bounds.min[2] - bounds.max[2] - stockTop
  return { frame, mesh: meshInto(frame, part), stock: { min: [-halfX, -halfY, bottom], max: [halfX, halfY, 0] } }
}

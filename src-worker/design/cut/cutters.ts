// The solid that an action is cut with: its plain body, less all that the part hides along its direction.
import { boxDiagonal } from '../../geometry/box'
import { directionInto, type Frame } from '../../geometry/frame'
import { joinedMeshes, meshInto, subMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { trimmedAt } from '../../mesh/trim'
import { kernel, toMesh, type Manifold, type Own } from '../../solid/manifold'
import { separateBodies, shadowAlong, solidOutOf } from '../../solid/peel'
import { gridOf } from '../../spatial/plan-grid'
import { ACTION_INSET, actionFrame, type Action } from '../actions/action'
import type { Body } from '../actions/bodies'
import type { Cell } from '../details-schema'
import type { Setup } from '../setup'

/** In tolerances. Each later cutter runs a little deeper in the part, so that it leaves no film of an earlier one's. */
const INSET_STEP = 0.015
const INSET_STEPS = 10
const PIN_SIDES = 64

export function actionCutter(setup: Setup, { action, cells, seat, reach }: Body, rank: number, own: Own): Manifold {
  const frame = actionFrame(action.direction)
  const size = 2 * boxDiagonal(setup.block)
  const shape = own(kernel.Manifold.union(cells.map((cell) => solidOf(cell, frame, size, own))))
  const { min, max } = shape.boundingBox()
  const floor = Math.max(min[2], -size / 2) - 1
  const select = (part: Mesh): Mesh => {
    const surface = trimmedAt(within(seat ? joinedMeshes([part, meshInto(frame, seat)]) : part, min, max), floor, 1)
    return reach === undefined ? surface : trimmedAt(surface, reach, -1)
  }
  const inset = (ACTION_INSET + (rank % INSET_STEPS) * INSET_STEP) * setup.tolerance
  const shadow = shadowAlong(setup.part, frame, { inset, floor, select }, own)
  const cutter = solidOutOf(frame, shadow ? own(shape.subtract(shadow)) : shape, own)
  if (action.kind === 'slide') return cutter
  // The crown may show beyond a sloping wall, where the steel is the other half's.
  const bodies = separateBodies(cutter, own)
  return bodies.length === 1 ? cutter : own(kernel.Manifold.union(bodies.filter((body) => forms(action, toMesh(body)))))
}

/** Whether a body holds any of the air that the action is there for, at least `depth` mm inside it. */
export function forms({ shares }: Action, body: Mesh, depth = 0): boolean {
  const grid = gridOf(body)
  return shares.some(({ points }) => points.some((p) => grid.contains(p) && !(depth && grid.surfaceWithin(p, depth))))
}

/** In the frame's coordinates, within a cube of the given edge. A cylinder's axis is the frame's z. */
function solidOf({ planes, cylinder }: Cell, frame: Frame, size: number, own: Own): Manifold {
  const [x, y] = cylinder ? directionInto(frame, cylinder.point) : [0, 0]
  const blank = cylinder
    ? own(own(kernel.Manifold.cylinder(size, cylinder.radius, cylinder.radius, PIN_SIDES, true)).translate(x, y, 0))
    : own(kernel.Manifold.cube(size, true))
  return planes.reduce((solid, { normal, offset }) => {
    const [a, b, c] = directionInto(frame, normal)
    return own(solid.trimByPlane([-a, -b, -c], -offset))
  }, blank)
}

/** The triangles whose bounds meet a rectangle in plan. */
function within(mesh: Mesh, min: number[], max: number[]): Mesh {
  const { positions, triangles } = mesh
  const chosen: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const meets = (k: number): boolean => {
      const a = positions[3 * triangles[3 * t] + k], b = positions[3 * triangles[3 * t + 1] + k], c = positions[3 * triangles[3 * t + 2] + k] // prettier-ignore
      return Math.min(a, b, c) < max[k] + 0.1 && Math.max(a, b, c) > min[k] - 0.1
    }
    if (meets(0) && meets(1)) chosen.push(t)
  }
  return subMesh(mesh, chosen)
}

// For one pull: what is trapped, and the side actions that would free it. Runs on any thread.
import { boxDiagonal } from '../geometry/box'
import { directionInto, type Frame } from '../geometry/frame'
import { meanOf } from '../geometry/triangle'
import { along, distance, dot, lerp, vectorAt, type Vec3 } from '../geometry/vec3'
import type { Task } from '../job'
import { facetsOf } from '../mesh/measure'
import { cornersOf, type Mesh } from '../mesh/mesh'
import { levelled } from './actions/directions'
import { planActions, type Plan } from './actions/plan'
import { clustersOf, trappedIn, type Undercut } from './actions/trapped'
import type { MoldParameters } from './schema'
import { FILL_SLACK, setupOf, type Setup } from './setup'

export interface Request {
  /** In the file's frame, as are `axes`. */
  mesh: Mesh
  axes: Vec3[]
  /** The mold's frame for this pull. */
  frame: Frame
  kind: Plan['kind']
  parameters: MoldParameters
  /** Trapped air that an earlier plan missed, in the mold's frame. */
  missed: Vec3[]
  outerOnly: boolean
}

export interface Proposal {
  plan: Plan
  /** Between the plan's points. */
  spacing: number
}

export const emptyPlan = (kind: Plan['kind']): Plan => ({ kind, actions: [], cost: 0, proven: true, unreached: [] })

export function propose(request: Request): Proposal {
  const { frame, kind, parameters, missed, outerOnly } = request
  const setup = setupOf(request)
  const trapped = trappedIn(setup)
  const { spacing } = trapped
  const undercuts = parameters.fillDepth
    ? trapped.undercuts.flatMap((undercut) => beyondFill(setup, undercut))
    : trapped.undercuts
  for (const members of clustersOf(missed, spacing)) {
    const points = members.map((i) => missed[i])
    const home = undercuts.find((undercut) => undercut.points.some((p) => distance(p, points[0]) < 2 * spacing))
    if (home) home.points = home.points.concat(points)
    else undercuts.push({ points, corners: [], normals: [] })
  }
  const slides = parameters.slides?.map(({ direction }) => levelled(directionInto(frame, direction)))
  parameters.slides?.forEach(({ triangles }, slide) => {
    if (slides && triangles.length) undercuts.push(facesFor(setup, triangles, slides[slide], slide))
  })

  if (undercuts.length === 0) return { plan: emptyPlan(kind), spacing }
  if (parameters.kind === 'two-piece') {
    return {
      plan: { ...emptyPlan(kind), cost: Infinity, unreached: undercuts.flatMap(({ points }) => points) },
      spacing,
    }
  }
  const axes = request.axes.map((axis) => directionInto(frame, axis))
  const options = { kind, axes, slides, outerOnly, costs: parameters, seconds: parameters.timeLimit }
  return { plan: planActions(setup, { undercuts, spacing }, options), spacing }
}

export const proposalTask: Task<Request, Proposal> = { name: 'mold-proposal', run: propose }

/** The undercut without the air that the designer lets us fill. */
function beyondFill({ grid, fillDepth }: Setup, undercut: Undercut): Undercut[] {
  const points = undercut.points.filter((p) => !grid.surfaceWithin(p, fillDepth / FILL_SLACK))
  return points.length ? [{ ...undercut, points }] : []
}

/** The air just off the faces that the designer gave to a slide. */
function facesFor({ part, bounds, tolerance }: Setup, triangles: number[], direction: Vec3, slide: number): Undercut {
  const { normals, areas } = facetsOf(part)
  const sliver = (1e-3 * boxDiagonal(bounds)) ** 2
  const points = triangles
    .filter((t) => areas[t] > sliver || dot(vectorAt(normals, t), direction) > 0)
    .flatMap((t) => {
      const corners = cornersOf(part, t)
      const centre = meanOf(corners)
      return [centre, ...corners.map((corner) => lerp(corner, centre, 0.05))].map((p) =>
        along(p, vectorAt(normals, t), tolerance),
      )
    })
  return { points, corners: [], normals: [], slide }
}

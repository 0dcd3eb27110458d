// The opening sequence. Moves and turns are tested on every pair of triangles, not on samples.
import { frameAlong, pointOutOf } from '../geometry/frame'
import { add, along, length, sub, unit, type Vec3 } from '../geometry/vec3'
import { meshInto, movedMesh, type Mesh } from '../mesh/mesh'
import { interferenceOf } from '../visibility/interference'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import type { Fault, Solid, Step } from './result'
import { piercings, swingCollisions, swung } from './verify-swing'

const SHOWN_POINTS = 200

interface Placed {
  mesh: Mesh
  /** Takes a point back to the closed position. */
  back(p: Vec3): Vec3
}

export function motionFaults(solids: Solid[], steps: Step[], tolerance: number): Fault[] {
  const present = new Map<string, Placed>()
  for (const { name, role, mesh } of solids) if (role !== 'void') present.set(name, { mesh, back: (p) => p })
  const faults: Fault[] = []
  const fault = (message: string, points: Vec3[] = []): Fault[] => (
    faults.push({ check: 'motion', message, points }),
    faults
  )

  for (const [index, step] of steps.entries()) {
    const label = `step ${index + 1}`
    const absent = step.move.find((name) => !present.has(name))
    if (absent) return fault(`${label} moves ${absent}, which is not there`)
    if (!(length(step.direction) > 0) || !((step.distance ?? 1) > 0)) return fault(`${label} goes nowhere`)
    const swing = step.hinge && { hinge: step.hinge, direction: step.direction, degrees: step.degrees ?? 0 }
    if (swing && (swing.degrees === 0 || ![swing.degrees, ...swing.hinge].every(Number.isFinite)))
      return fault(`${label} goes nowhere`)

    const travel = along([0, 0, 0], unit(step.direction), step.distance ?? 0)
    const forth = (p: Vec3): Vec3 => (swing ? swung(p, swing) : add(p, travel))
    const back = (p: Vec3): Vec3 => (swing ? swung(p, { ...swing, degrees: -swing.degrees }) : sub(p, travel))
    const still = [...present].filter(([name]) => !step.move.includes(name))
    for (const [name, mover] of [...present].filter(([name]) => step.move.includes(name))) {
      for (const [other, obstacle] of still) {
        const hits = swing
          ? swingCollisions(mover.mesh, obstacle.mesh, swing, tolerance)
          : collisions(mover.mesh, obstacle.mesh, step.direction, tolerance, step.distance)
        if (!hits) fault(`${label}: ${name} slides round ${other} on too many faces to be verified`)
        else if (hits.length) fault(`${label}: ${name} hits ${other}`, hits.map(mover.back))
      }
      if (!swing && step.distance === undefined) present.delete(name)
      else present.set(name, { mesh: movedMesh(mover.mesh, forth), back: (p) => mover.back(back(p)) })
    }
  }
  const part = solids.find(({ role }) => role === 'part')
  if (present.size > 1 && (!part || present.has(part.name)))
    fault(`the steps leave ${[...present.keys()].join(', ')} together`)
  return faults
}

/** Points of `mover` that cut deeper than the tolerance into `obstacle` on a straight move. None: the way is free. */
export function collisions(mover: Mesh, obstacle: Mesh, direction: Vec3, tolerance: number, travel = Infinity): Vec3[] {
  const frame = frameAlong(direction)
  const isUp = direction[0] === 0 && direction[1] === 0 && direction[2] > 0
  const [below, above] = [mover, obstacle].map((mesh) => (isUp ? mesh : meshInto(frame, mesh)))
  const { locks, slivers } = interferenceOf(below, above, tolerance, travel, SHOWN_POINTS)
  const isDeep = (floor: Vec3, roof: Vec3): boolean =>
    deepBeyond(gridOf(below), floor, -1, tolerance) || deepBeyond(gridOf(above), roof, 1, tolerance)
  const hits = locks.length ? locks : piercings(slivers, isDeep)
  return hits.map((p) => pointOutOf(frame, p))
}

/** Whether the material that starts at `p` and runs up (+1) or down (−1) is over a tolerance deep in its middle. */
function deepBeyond(grid: PlanGrid, p: Vec3, sign: number, tolerance: number): boolean {
  const exits = grid.crossingsAt(p[0], p[1]).filter(({ z }) => sign * (z - p[2]) > 2 * tolerance)
  const exit = sign > 0 ? exits[0] : exits.at(-1)
  if (!exit || exit.up !== sign > 0) return false
  return !grid.surfaceWithin([p[0], p[1], (p[2] + exit.z) / 2], tolerance)
}

// The opening sequence. Moves and turns are tested on every pair of triangles, not on samples.
import { boundsOf, grownBox, type Box } from '../geometry/box'
import { frameAlong, pointOutOf } from '../geometry/frame'
import { add, dot, length, scale, sub, unit, type Vec3 } from '../geometry/vec3'
import { meshInto, movedMesh, subMesh, triangleCount, type Mesh } from '../mesh/mesh'
import { interferenceOf } from '../visibility/interference'
import { gridOf, type PlanGrid } from '../spatial/plan-grid'
import { remembered } from './remembered'
import type { Fault, Solid, Step } from './result'
import { shiftOf, stepGroups } from './steps'
import { flexedPassage, type Passage } from './verify-flex'
import { piercings, swingCollisions, swung, type Swing } from './verify-swing'

const SHOWN_POINTS = 200
/** In mm: solids whose travels differ by less move as one. */
const SAME_TRAVEL = 1e-9

/** A solid on its way. Straight moves only add to `offset`, so that two that travel together keep their meshes. */
interface Placed {
  name: string
  mesh: Mesh
  offset: Vec3
  /** Takes a point of `mesh` back to the closed position. */
  back(p: Vec3): Vec3
}

/** A straight move of one solid as another sees it. */
interface Move {
  /** Where the mover's mesh starts, in the frame of the obstacle's. */
  from: Vec3
  /** Of unit length. */
  direction: Vec3
  travel: number
}

const isZero = (v: Vec3): boolean => length(v) <= SAME_TRAVEL
const shifted = (mesh: Mesh, by: Vec3): Mesh => (isZero(by) ? mesh : movedMesh(mesh, (p) => add(p, by)))

export function motionFaults(solids: Solid[], steps: Step[], tolerance: number): Fault[] {
  const present = new Map<string, Placed>()
  for (const { name, role, mesh } of solids)
    if (role !== 'void') present.set(name, { name, mesh, offset: [0, 0, 0], back: (p) => p })
  const part = solids.find(({ role }) => role === 'part')
  const faults: Fault[] = []
  const fault = (message: string, points: Vec3[] = []): Fault[] => (
    faults.push({ check: 'motion', message, points }),
    faults
  )
  /** By a piece's name: the part's move that stopped half way over that piece's bump-off. */
  const unfinished = new Map<string, Move>()

  for (const group of stepGroups(steps)) {
    const [step] = group
    const label = `step ${steps.indexOf(step) + 1}`
    const moving = new Set(group.flatMap(({ move }) => move))
    const absent = [...moving].find((name) => !present.has(name))
    const problem = absent ? `moves ${absent}, which is not there` : problemOf(group)
    if (problem) return fault(`${label} ${problem}`)
    const swing = step.hinge && { hinge: step.hinge, direction: step.direction, degrees: step.degrees ?? 0 }
    const flex = Math.max(...group.map(({ flex = 0 }) => flex))

    const all = [...present.values()]
    for (const [i, mover] of all.entries()) {
      if (!moving.has(mover.name)) continue
      for (const obstacle of all.filter(({ name }, j) => !moving.has(name) || j < i)) {
        const move = moveBetween(group, mover, obstacle)
        if (!move) continue
        const piece = mover.name === part?.name ? obstacle : obstacle.name === part?.name ? mover : undefined
        const earlier = piece && unfinished.get(piece.name)
        // The part's move as the piece sees it. Reversing twice gives the move back.
        const asPart = (one: Move): Move => (piece === mover ? reversed(one) : one)
        const whole = earlier ? !swing && continued(asPart(earlier), move) : move
        if (!whole) {
          fault(`${label} changes course while the part is still stretched over ${piece?.name}`)
          continue
        }
        const passage = swing
          ? swingPassage(mover, obstacle, swing, tolerance)
          : straightPassage(mover, obstacle, whole, tolerance, piece ? flex : 0, piece === obstacle)
        if (!passage) fault(`${label}: ${mover.name} slides round ${obstacle.name} on too many faces to be verified`)
        else if (passage.hits.length)
          fault(`${label}: ${mover.name} hits ${obstacle.name}`, passage.hits.map(mover.back))
        if (piece && passage?.endsStretched) unfinished.set(piece.name, asPart(whole))
        else if (piece) unfinished.delete(piece.name)
      }
    }
    for (const placed of all.filter(({ name }) => moving.has(name))) {
      if (swing) present.set(placed.name, turned(placed, swing))
      else if (step.distance === undefined) present.delete(placed.name)
      else present.set(placed.name, { ...placed, offset: add(placed.offset, shiftOf(group, placed.name)) })
    }
  }
  if (present.size > 1 && (!part || present.has(part.name)))
    fault(`the steps leave ${[...present.keys()].join(', ')} together`)
  return faults
}

/** Why steps that run together make no sense, if they do not. It follows "step 3". */
function problemOf(group: Step[]): string | undefined {
  for (const { direction, distance, hinge, degrees = 0, flex = 0 } of group) {
    if (!(length(direction) > 0) || !((distance ?? 1) > 0)) return 'goes nowhere'
    if (hinge && (degrees === 0 || ![degrees, ...hinge].every(Number.isFinite))) return 'goes nowhere'
    if (!(flex >= 0 && flex < Infinity)) return 'has a flex that is no length'
    if (group.length > 1 && (hinge || !Number.isFinite(distance)))
      return 'is simultaneous with another, so both must be straight and have a distance'
  }
  return undefined
}

/** None if the two move as one. For a turn, only that says anything. */
function moveBetween(group: Step[], mover: Placed, obstacle: Placed): Move | undefined {
  const from = sub(mover.offset, obstacle.offset)
  const [{ move, direction, distance = Infinity }] = group
  if (group.length === 1)
    return move.includes(obstacle.name) ? undefined : { from, direction: unit(direction), travel: distance }
  const shift = sub(shiftOf(group, mover.name), shiftOf(group, obstacle.name))
  return isZero(shift) ? undefined : { from, direction: unit(shift), travel: length(shift) }
}

const reversed = ({ from, direction, travel }: Move): Move => ({
  from: scale(from, -1),
  direction: scale(direction, -1),
  travel,
})

/** Both moves as one, if the second goes straight on. */
const continued = (first: Move, second: Move): Move | undefined =>
  dot(first.direction, second.direction) > 1 - 1e-12 ? { ...first, travel: first.travel + second.travel } : undefined

function turned({ name, mesh, offset, back }: Placed, swing: Swing): Placed {
  return {
    name,
    mesh: movedMesh(mesh, (p) => swung(add(p, offset), swing)),
    offset: [0, 0, 0],
    back: (p) => back(sub(swung(p, { ...swing, degrees: -swing.degrees }), offset)),
  }
}

/** The hits are on the mover's mesh. Nothing gives way in a turn. */
function swingPassage(mover: Placed, obstacle: Placed, swing: Swing, tolerance: number): Passage | undefined {
  const [moved, still] = [mover, obstacle].map(({ mesh, offset }) => shifted(mesh, offset))
  const hits = swingCollisions(moved, still, swing, tolerance)
  return hits && { hits: hits.map((p) => sub(p, mover.offset)) }
}

/** The hits are on the mover's mesh. With `flex`, one of the two is the part: the mover if `moverFlexes`. */
function straightPassage(
  { mesh: mover }: Placed,
  { mesh: obstacle }: Placed,
  move: Move,
  tolerance: number,
  flex: number,
  moverFlexes: boolean,
): Passage {
  return remembered([mover, obstacle], ['passage', move, tolerance, flex, moverFlexes], () => {
    const { from, direction, travel } = move
    const still = shifted(obstacle, scale(from, -1))
    const hits = collisions(mover, still, direction, tolerance, travel)
    if (flex === 0 || hits.length === 0) return { hits }
    const frame = frameAlong(direction)
    const [below, above] = [mover, still].map((mesh) => meshInto(frame, mesh))
    const passage = flexedPassage(below, above, { travel, tolerance, flex, part: moverFlexes ? below : above })
    return { ...passage, hits: passage.hits.map((p) => pointOutOf(frame, p)) }
  })
}

/** Points of `mover` that cut deeper than the tolerance into `obstacle` on a straight move. None: the way is free. */
export function collisions(mover: Mesh, obstacle: Mesh, direction: Vec3, tolerance: number, travel = Infinity): Vec3[] {
  const frame = frameAlong(direction)
  const isUp = direction[0] === 0 && direction[1] === 0 && direction[2] > 0
  const upright = [mover, obstacle].map((mesh) => (isUp ? mesh : meshInto(frame, mesh)))
  const [low, high] = upright.map(({ positions }) => grownBox(boundsOf(positions), 2 * tolerance))
  const isApart = [0, 1, 2].some((k) => low.min[k] > high.max[k] || low.max[k] + (k === 2 ? travel : 0) < high.min[k])
  if (isApart) return []
  // One mesh twice asks for its undercuts, which `interferenceOf` tells by their identity.
  const [below, above] =
    upright[0] === upright[1] ? upright : [croppedInPlan(upright[0], high), croppedInPlan(upright[1], low)]
  const { locks, slivers } = interferenceOf(below, above, tolerance, travel, SHOWN_POINTS)
  const isDeep = (floor: Vec3, roof: Vec3): boolean =>
    deepBeyond(gridOf(below), floor, -1, tolerance) || deepBeyond(gridOf(above), roof, 1, tolerance)
  const hits = locks.length ? locks : piercings(slivers, isDeep)
  return hits.map((p) => pointOutOf(frame, p))
}

/** The triangles that reach into a box in plan, so that a small solid is not tested against all of a large one. */
function croppedInPlan(mesh: Mesh, { min, max }: Box): Mesh {
  const { positions: p, triangles } = mesh
  // For each vertex, a bit for each side of the box that it lies beyond.
  const beyond = new Uint8Array(p.length / 3)
  for (let v = 0; v < beyond.length; v++) {
    const x = p[3 * v], y = p[3 * v + 1] // prettier-ignore
    beyond[v] = (x < min[0] ? 1 : x > max[0] ? 2 : 0) | (y < min[1] ? 4 : y > max[1] ? 8 : 0)
  }
  const kept: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++)
    if (!(beyond[triangles[3 * t]] & beyond[triangles[3 * t + 1]] & beyond[triangles[3 * t + 2]])) kept.push(t)
  // The whole mesh may have its grid already.
  return 2 * kept.length > triangleCount(mesh) ? mesh : subMesh(mesh, kept)
}

/** Whether the material that starts at `p` and runs up (+1) or down (−1) is over a tolerance deep in its middle. */
function deepBeyond(grid: PlanGrid, p: Vec3, sign: 1 | -1, tolerance: number): boolean {
  const exit = grid.crossingBeyond(p, sign, 2 * tolerance)
  if (!exit || exit.up !== sign > 0) return false
  return !grid.surfaceWithin([p[0], p[1], (p[2] + exit.z) / 2], tolerance)
}

// From a hinge to a verified mold: its frame, its halves, and the way that the part comes out.
import { boundsOf, boxCentre } from '../../../geometry/box'
import { directionInto, pointOutOf, type Frame } from '../../../geometry/frame'
import { degrees } from '../../../geometry/scalar'
import { distance, lerp, negate, vectorAt, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { meshInto, movedMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge } from '../../../mesh/topology'
import { angleOf, reachOf, Unrolling } from '../../../mesh/unroll'
import type { Fault, Step, Verification } from '../../../result/result'
import { verificationOf } from '../../../result/verify'
import { collisions } from '../../../result/verify-motion'
import { fitFaults } from '../../../result/verify-solids'
import { swung } from '../../../result/verify-swing'
import { borderHalfEdges } from '../../../visibility/contours'
import { UPRIGHT_WIDTH } from '../../../visibility/interference'
import { trianglesFacing } from '../../../visibility/overhangs'
import { SHRINKAGE_PERCENT } from '../../../design/materials-schema'
import { halvesOf, wallOf, type Halves } from './halves'
import { angleSpan, facingFrame, turnedFrame, type Hinge } from './hinge'
import { hingeRadius } from './knuckles'
import type { ClamshellParameters } from './schema'

export interface Clamshell extends Halves {
  hinge: Hinge
  frame: Frame
  steps: Step[]
  /** How the part leaves the core. */
  release: 'swing' | 'straight'
  verification: Verification
}

/** A hinge to build on. With `lift`, the parting plane is square to that, and the part may leave along it. */
export interface Attempt {
  hinge: Hinge
  lift?: Vec3
  /** The part may turn out of the core. */
  castable: boolean
}

/** In mm: the least material between the hinge's clearance and the part. */
const LEAST_WEB = 2

export const scaleOf = ({ shrinkage, material }: ClamshellParameters): number =>
  1 / (1 - (shrinkage ?? SHRINKAGE_PERCENT[material]) / 100)

/** `axes` are the part's own, along which it may lift out. All is in the file's frame. */
export function buildClamshell(
  mesh: Mesh,
  attempt: Attempt,
  axes: Vec3[],
  parameters: ClamshellParameters,
): Clamshell | Fault[] {
  const refusal = (message: string): Fault[] => [{ check: 'solids', message, points: [] }]
  const room = hingeRadius(parameters) + LEAST_WEB
  const scale = scaleOf(parameters)
  const frame = partingFrames(mesh, attempt)
    .map((turned): Frame => {
      const [middle] = boxCentre(boundsOf(meshInto(turned, mesh).positions))
      return { ...turned, origin: pointOutOf(turned, [middle, 0, 0]), scale }
    })
    .find((candidate) => boundsOf(meshInto(candidate, mesh).positions).min[1] >= room)
  if (!frame) return refusal(`the knuckles need ${room.toFixed(1)} mm between the hinge and the part`)

  const { positions, triangles } = meshInto(frame, mesh)
  const part = { positions: positions.map(Math.fround), triangles }
  const tolerance = toleranceOf(part)
  const halves = halvesOf(part, tolerance, wallOf(mesh, parameters), parameters)
  const inFile = (faults: Fault[]): Fault[] =>
    faults.map((fault) => ({ ...fault, points: fault.points.map((p) => pointOutOf(frame, p)) }))
  // Unsound halves are not worth the slower tests of motion.
  const misfits = fitFaults(halves.whole, halves.solids, tolerance)
  if (misfits.length) return inFile(misfits)
  const lifts = axes
    .flatMap((axis) => [axis, negate(axis)])
    .map((axis) => directionInto(frame, axis))
    .filter(([, , z]) => z > 0.5 && z < 1 - 1e-9)
  const turns = attempt.castable && parameters.release !== 'straight'
  const leaving = releaseOf(halves, [Z, ...lifts], turns, tolerance, parameters.opening)
  if (!leaving) return [{ check: 'motion', message: 'the part cannot be taken out of the open mold', points: [] }]

  const steps = [turnOf('cavity', parameters.opening), ...leaving]
  const verification = verificationOf({ ...halves, steps })
  if (verification.faults.length) return inFile(verification.faults)
  const release = leaving.length > 1 ? 'swing' : 'straight'
  return { ...halves, hinge: attempt.hinge, frame, steps, release, verification }
}

const turnOf = (name: string, angle: number): Step & { hinge: Vec3; degrees: number } => ({
  move: [name],
  direction: X,
  hinge: [0, 0, 0],
  degrees: angle,
})

/** Best first: the plane through the hinge that holds most of the silhouette, then the one through the part's middle. */
function partingFrames(mesh: Mesh, { hinge, lift }: Attempt): Frame[] {
  const facing = facingFrame(mesh, hinge)
  if (!facing) return []
  if (lift) return [turnedFrame(facing, angleOf(directionInto(facing, lift)) - Math.PI / 2), facing]
  const local = meshInto(facing, mesh)
  const tolerance = toleranceOf(local)
  const unrolling = new Unrolling(reachOf(local), tolerance)
  const flat = unrolling.unrolled(local)
  const edges = ([1, -1] as const)
    .flatMap((sign) => borderHalfEdges(flat, trianglesFacing(flat, sign, UPRIGHT_WIDTH * tolerance)))
    .map((h) => {
      const [a, b] = [h, nextHalfEdge(h)].map((g) => vectorAt(flat.positions, flat.triangles[g]))
      return { angle: angleOf(unrolling.rolledPoint(lerp(a, b, 0.5))), length: distance(a, b) }
    })
    .sort((a, b) => a.angle - b.angle)
  let left = edges.reduce((sum, { length }) => sum + length, 0) / 2
  return [turnedFrame(facing, edges.find(({ length }) => (left -= length) <= 0)?.angle ?? 0), facing]
}

/** The part's own steps: a straight lift if there is one, else a turn out of the core and then a lift. */
function releaseOf(
  { solids: [part, cavity, core] }: Halves,
  lifts: Vec3[],
  turns: boolean,
  tolerance: number,
  opening: number,
): Step[] | undefined {
  const open = movedMesh(cavity.mesh, (p) => swung(p, turnOf('cavity', opening)))
  const wayOut = (mesh: Mesh, directions: Vec3[]): Vec3 | undefined =>
    directions.find((d) => [core.mesh, open].every((half) => collisions(mesh, half, d, tolerance).length === 0))
  const lift = wayOut(part.mesh, lifts)
  if (lift) return [{ move: ['part'], direction: lift }]
  if (!turns) return undefined

  // Turned by its own span, the part is clear of the core; halfway, it has the most room on both sides.
  const [low, high] = angleSpan(part.mesh)
  for (const angle of new Set([Math.min(opening / 2, Math.ceil(degrees(high - low)) + 2), opening / 2])) {
    const turn = turnOf('part', angle)
    const direction = wayOut(
      movedMesh(part.mesh, (p) => swung(p, turn)),
      [Z, swung(Y, turn), X],
    )
    if (direction) return [turn, { move: ['part'], direction }]
  }
  return undefined
}

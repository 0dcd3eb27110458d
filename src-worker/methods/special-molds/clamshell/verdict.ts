// Whether both halves can turn off the part about one hinge, and which faces go with which.
import { pointOutOf } from '../../../geometry/frame'
import { clipConvex, closestOnSegment, meanOf } from '../../../geometry/triangle'
import { lerp, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { bendsOf, FLAT } from '../../../mesh/faces'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, meshInto, meshOf, meshOutOf, toleranceOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { radiusOf, reachOf, Unrolling } from '../../../mesh/unroll'
import { hingeFrame, SAG } from '../../../result/verify-swing'
import { interferenceOf } from '../../../visibility/interference'
import { facingFrame, type Hinge } from './hinge'
import { catchOf, sectionsAt } from './sections'

/** The way that a face's mold leaves it. A face square to the hinge slides, and may go with either half. */
export const [COUNTER_CLOCKWISE, CLOCKWISE, SLIDING] = [0, 1, 2]

export type Block = {
  /**
   * `face`: the hinge lies behind a face. `edge`: a concave edge's faces turn opposite ways.
   * `walls`: walls apart from each other close in on the steel between them. `around`: the part reaches halfway round.
   */
  kind: 'face' | 'edge' | 'walls' | 'around'
  at: Vec3
  /** In mm along the radius. */
  depth?: number
}

export interface Verdict {
  /** Both halves turn right off the part. */
  castable: boolean
  /** Castable with no face, and no concave edge, square to the hinge: nothing slides. */
  strict: boolean
  block?: Block
  /** The surface, cut where a face changes sides. */
  surface: Mesh
  sides: Uint8Array
  /** By side, in mm². */
  areas: number[]
}

const MEASURED_LOCKS = 12

/** How fast a turn about +x carries `p` along the normal. It is linear over a face. */
const liftOf = (normal: Vec3, p: Vec3): number => normal[2] * p[1] - normal[1] * p[2]
const isSliding = (normal: Vec3): boolean => radiusOf(normal) < FLAT

export function testHinge(part: Mesh, hinge: Hinge, tolerance = toleranceOf(part)): Verdict {
  const facing = facingFrame(part, hinge)
  const frame = facing ?? hingeFrame(hinge.point, hinge.axis, vectorAt(part.positions, 0))
  const mesh = meshInto(frame, part)
  const { normals } = facetsOf(mesh)
  const { surface, sides } = sidesOf(mesh, normals)
  const areas = [0, 0, 0]
  facetsOf(surface).areas.forEach((area, t) => (areas[sides[t]] += area))
  const creases = creasesOf(mesh, normals)

  const block: Block | undefined = facing
    ? blockOf(mesh, normals, creases, tolerance)
    : { kind: 'around', at: [0, 0, 0] }
  const isSquare = ({ ends: [a, b] }: Crease): boolean =>
    Math.abs(a[0] - b[0]) < FLAT * Math.hypot(a[1] - b[1], a[2] - b[2])
  return {
    castable: !block,
    strict: !block && areas[SLIDING] < tolerance ** 2 && !creases.some(isSquare),
    block: block && { ...block, at: pointOutOf(frame, block.at) },
    surface: meshOutOf(frame, surface),
    sides,
    areas,
  }
}

function sidesOf(mesh: Mesh, normals: Float64Array): Pick<Verdict, 'surface' | 'sides'> {
  const [positions, sides]: number[][] = [[], []]
  const keep = (polygon: Vec3[], side: number): void => {
    for (let k = 2; k < polygon.length; k++) {
      positions.push(...polygon[0], ...polygon[k - 1], ...polygon[k])
      sides.push(side)
    }
  }
  for (let t = 0; t < triangleCount(mesh); t++) {
    const [corners, normal] = [cornersOf(mesh, t), vectorAt(normals, t)]
    if (isSliding(normal)) keep(corners, SLIDING)
    else {
      keep(
        clipConvex(corners, (p) => liftOf(normal, p)),
        COUNTER_CLOCKWISE,
      )
      keep(
        clipConvex(corners, (p) => -liftOf(normal, p)),
        CLOCKWISE,
      )
    }
  }
  const triangles = new Uint32Array(positions.length / 3).map((_, i) => i)
  return { surface: meshOf(positions, triangles), sides: new Uint8Array(sides) }
}

/** A concave edge. */
interface Crease {
  ends: Vec3[]
  normals: Vec3[]
}

function creasesOf(mesh: Mesh, normals: Float64Array): Crease[] {
  const twins = twinsOf(mesh)
  const creases: Crease[] = []
  bendsOf(mesh, normals, twins).forEach((bend, h) => {
    if (bend > -FLAT || twins[h] < h) return
    creases.push({
      ends: [h, nextHalfEdge(h)].map((g) => vectorAt(mesh.positions, mesh.triangles[g])),
      normals: [h, twins[h]].map((g) => vectorAt(normals, triangleOfHalfEdge(g))),
    })
  })
  return creases
}

/** The verdict is the undercut test of a straight pull, on the unrolled part. The local tests only name the cause. */
function blockOf(mesh: Mesh, normals: Float64Array, creases: Crease[], tolerance: number): Block | undefined {
  const unrolling = new Unrolling(reachOf(mesh), SAG * tolerance)
  const flat = unrolling.unrolled(mesh)
  const { locks } = interferenceOf(flat, flat, (1 - SAG) * tolerance, Infinity, MEASURED_LOCKS)
  if (locks.length === 0) return undefined
  const depths = sectionsAt(
    mesh,
    locks.map(([x]) => x),
  ).map((section) => catchOf(section, 0, 0).swing)
  const depth = Math.max(...depths)
  const lock = unrolling.rolledPoint(locks[depths.indexOf(depth)])
  const fold = foldOf(mesh, normals, tolerance)
  if (fold) return { kind: 'face', at: fold, depth }

  // A crease is the cause if it lies at the height of the lock, and not if it is noise elsewhere.
  const [edge] = creases
    .filter((crease) => !crease.normals.some(isSliding))
    .map(({ ends: [a, b], normals }) => ({ normals, at: closestOnSegment(lock, lerp(a, b, 0.01), lerp(b, a, 0.01)) }))
    .filter(({ normals: [m, n], at }) => liftOf(m, at) * liftOf(n, at) < 0)
    .filter(({ at }) => Math.hypot(at[0] - lock[0], radiusOf(at) - radiusOf(lock)) <= 2 * depth)
  return edge ? { kind: 'edge', at: edge.at, depth } : { kind: 'walls', at: lock, depth }
}

/** On a face that looks away from the hinge, a point that is nearer to it than the face is on both sides. */
function foldOf(mesh: Mesh, normals: Float64Array, tolerance: number): Vec3 | undefined {
  for (let t = 0; t < triangleCount(mesh); t++) {
    const [corners, normal] = [cornersOf(mesh, t), vectorAt(normals, t)]
    if (isSliding(normal)) continue
    const lifts = corners.map((p) => liftOf(normal, p) / radiusOf(normal))
    const arm = Math.min(Math.max(...lifts), -Math.min(...lifts))
    if (arm <= 0) continue
    const onFold = clipConvex(corners, (p) => liftOf(normal, p)).filter((p) => liftOf(normal, p) < 1e-6 * arm)
    const at = meanOf(onFold)
    const radius = radiusOf(at)
    if (normal[1] * at[1] + normal[2] * at[2] > 0 && Math.hypot(radius, arm) - radius > tolerance) return at
  }
  return undefined
}

// The three axes to which a surface's normals keep most closely.
import { directionOutOf, frameAlong, IDENTITY, type Frame } from '../../../geometry/frame'
import { seededRandom } from '../../../geometry/scalar'
import { along, cross, dot, length, scale, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import type { Mesh } from '../../../mesh/mesh'
import { sampledTriangles } from './remesh'

const STARTS = 10
/** The given axes stay unless others align the normals better by this factor. */
const WORTH_TURNING = 1.01
/** Flat faces give a sharp optimum, which is taken however small the gain: the share of area that is square to it. */
const SQUARE_SHARE = 0.1

/** Maximises Σ area · max(|nx|, |ny|, |nz|), over so many `samples` of the normals. The frame's origin is zero. */
export function alignedFrame(mesh: Mesh, samples = 3000): Frame {
  const facets = facetsOf(mesh)
  const normals = sampledTriangles(facets.areas, samples).map(({ triangle, area }) =>
    scale(vectorAt(facets.normals, triangle), area),
  )
  const random = seededRandom()
  const vector = (): Vec3 => [random() - 0.5, random() - 0.5, random() - 0.5]
  const starts = [IDENTITY, ...Array.from({ length: STARTS }, () => frameAlong(vector(), vector()))]
  const sum = (term: (n: Vec3) => number): number => normals.reduce((total, n) => total + term(n), 0)
  const rated = (frame: Frame): { frame: Frame; score: number; square: number } => {
    const nearest = (n: Vec3): number => Math.max(...[frame.x, frame.y, frame.z].map((axis) => Math.abs(dot(n, axis))))
    return { frame, score: sum(nearest), square: sum((n) => (nearest(n) > (1 - 1e-8) * length(n) ? length(n) : 0)) }
  }
  const [rough] = starts.map((start) => rated(climbed(start, normals, 0, 12))).sort((a, b) => b.score - a.score)
  // Narrowing the cone of normals that count lets flat faces settle the axes exactly.
  const sharp = [0.98, 0.9995, 0.99999].reduce(
    (frame, cone) => climbed(frame, normals, cone, 8),
    climbed(rough.frame, normals, 0, 20),
  )
  const [best, given] = [rated(sharp), rated(IDENTITY)]
  const isSquarer = best.square > given.square + SQUARE_SHARE * sum(length)
  return isSquarer || best.score > WORTH_TURNING * given.score ? best.frame : IDENTITY
}

/** Turns each axis towards the normals that are nearest to it, and have a cosine of at least `cone` with it. */
function climbed(frame: Frame, normals: Vec3[], cone: number, steps: number): Frame {
  for (let step = 0; step < steps; step++) {
    const axes = [frame.x, frame.y, frame.z]
    const [torque, weights] = [0, 1].map((): Vec3 => [0, 0, 0])
    for (const n of normals) {
      const local: Vec3 = [dot(n, axes[0]), dot(n, axes[1]), dot(n, axes[2])]
      let k = Math.abs(local[0]) > Math.abs(local[1]) ? 0 : 1
      if (Math.abs(local[2]) > Math.abs(local[k])) k = 2
      if (Math.abs(local[k]) < cone * length(n)) continue
      const [i, j, sign] = [(k + 1) % 3, (k + 2) % 3, Math.sign(local[k])]
      torque[i] -= sign * local[j]
      torque[j] += sign * local[i]
      weights[i] += sign * local[k]
      weights[j] += sign * local[k]
    }
    const turn = directionOutOf(frame, torque.map((value, k) => value / (weights[k] || 1)) as Vec3)
    const turned = (axis: Vec3): Vec3 => along(axis, cross(turn, axis), 1)
    frame = frameAlong(turned(frame.z), turned(frame.x))
  }
  return frame
}

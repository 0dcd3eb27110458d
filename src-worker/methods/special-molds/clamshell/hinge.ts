// A hinge, and the part as it lies about it.
import { pointOutOf, type Frame } from '../../../geometry/frame'
import { vectorAt, type Vec3 } from '../../../geometry/vec3'
import { meshInto, vertexCount, type Mesh } from '../../../mesh/mesh'
import { angleOf } from '../../../mesh/unroll'
import { hingeFrame } from '../../../result/verify-swing'

/** The cavity opens by the right-hand rule about `axis`, a unit vector. */
export type Hinge = { point: Vec3; axis: Vec3 }

/** The hinge's frame, turned about the hinge by `angle` radians. */
export const turnedFrame = (frame: Frame, angle: number): Frame =>
  hingeFrame(frame.origin, frame.x, pointOutOf(frame, [0, Math.cos(angle), Math.sin(angle)]))

/** The frame with the hinge as its x axis and +y through the middle of the part. None if the part reaches halfway round. */
export function facingFrame(mesh: Mesh, { point, axis }: Hinge): Frame | undefined {
  const first = hingeFrame(point, axis, vectorAt(mesh.positions, mesh.triangles[0]))
  const [low, high] = angleSpan(meshInto(first, mesh))
  return high - low < 0.999 * Math.PI ? turnedFrame(first, (low + high) / 2) : undefined
}

/** The least and the greatest angle of a mesh about the x axis. */
export function angleSpan(mesh: Mesh): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (let v = 0; v < vertexCount(mesh); v++) {
    const angle = angleOf(vectorAt(mesh.positions, v))
    low = Math.min(low, angle)
    high = Math.max(high, angle)
  }
  return [low, high]
}

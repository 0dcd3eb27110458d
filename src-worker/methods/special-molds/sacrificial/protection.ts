import { InputError } from '../../../errors'
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { pointInto, type Frame } from '../../../geometry/frame'
import { rangeAlong, type Plane } from '../../../geometry/plane'
import { distanceToTriangle } from '../../../geometry/triangle'
import type { Vec3 } from '../../../geometry/vec3'
import { designFaces } from '../../../mesh/flat-faces'
import { cornersOf, subMesh, triangleCount, type Mesh } from '../../../mesh/mesh'

/** How far from the surface a point may be and still name a face, as a share of the diagonal. */
const NEAR = 0.02

/** A test that a plane crosses none of the faces at `points`, given in the file's frame. It may touch them. */
export function sparing(
  mesh: Mesh,
  faceIds: Uint32Array | undefined,
  frame: Frame,
  points: Vec3[],
  tolerance: number,
): (plane: Plane) => boolean {
  const faces = points.length ? designFaces(mesh, faceIds) : []
  const guarded = points.map((point) => {
    const p = pointInto(frame, point)
    let [nearest, least] = [-1, NEAR * boxDiagonal(boundsOf(mesh.positions))]
    for (let t = 0; t < triangleCount(mesh); t++) {
      const gap = distanceToTriangle(p, ...cornersOf(mesh, t))
      if (gap < least) [nearest, least] = [t, gap]
    }
    if (nearest < 0) throw new InputError(`The protected point ${point.join(', ')} is not on the part.`)
    return subMesh(
      mesh,
      faces.find((face) => face.includes(nearest))!,
    ).positions
  })
  return ({ normal, offset }) =>
    guarded.every((positions) => {
      const [low, high] = rangeAlong(positions, normal)
      return offset < low + tolerance || offset > high - tolerance
    })
}

// Which piece forms each bit of the part: the pieces' own triangles that lie against it, so the borders are exact.
import { Vector3 } from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import * as api from '../../src-worker/api'
import type { Colouring, LegendEntry, Mesh } from '../../src-worker/api'
import { cornerPositions, geometryOf } from './surface'

export function formedBy(part: Mesh, pieces: (LegendEntry & { mesh: Mesh })[]): Colouring {
  const tolerance = api.toleranceOf(part)
  const tree = new MeshBVH(geometryOf(cornerPositions(part, [0, 0, 0])), { indirect: true })
  const partNormals = api.facetsOf(part).normals
  const point = new Vector3()
  const walls = pieces.map(({ mesh }) => {
    const { normals, areas } = api.facetsOf(mesh)
    const against = [...areas.keys()].filter((t) => {
      const [a, b, c] = api.cornersOf(mesh, t)
      const near = tree.closestPointToPoint(
        point.fromArray(api.lerp(api.lerp(a, b, 0.5), c, 1 / 3)),
        undefined,
        0,
        2 * tolerance,
      )
      if (!near || near.distance > 2 * tolerance) return false
      return (
        near.distance < tolerance / 4 ||
        api.dot(api.vectorAt(normals, t), api.vectorAt(partNormals, near.faceIndex)) < -0.5
      )
    })
    return api.flippedMesh(api.subMesh(mesh, against))
  })
  return {
    name: 'Faces by piece',
    mesh: api.joinedMeshes(walls),
    classes: Uint8Array.from(walls.flatMap((wall, i) => new Array<number>(api.triangleCount(wall)).fill(i))),
    legend: pieces.map(({ label, colour }) => ({ label, colour })),
  }
}

import { expect, it } from 'vitest'
import { boundsOf, grownBox } from '../../src-worker/geometry/box'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { distanceToTriangle } from '../../src-worker/geometry/triangle'
import { cross, distance, dot, length, sub, vectorAt } from '../../src-worker/geometry/vec3'
import { cornersOf, meshOf, triangleCount } from '../../src-worker/mesh/mesh'
import { distanceTo, ROUGHLY } from '../../src-worker/mesh/nearest'
import { volumeMeshOf } from '../../src-worker/mesh/volume-mesh'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const shape = toMesh(Manifold.difference([box([-9, 9], [-6, 6], [-5, 5]), cylinder(3, [-6, 6], 3, 12), box([4, 8], [-4, 4], [-3, 3])])) // prettier-ignore
const facesOf = (mesh) => Array.from({ length: triangleCount(mesh) }, (_, t) => cornersOf(mesh, t))

/** The sum of the solid angles of all faces, in turns. */
const windingAt = (faces, p) =>
  faces.reduce((sum, corners) => {
    const [a, b, c] = corners.map((corner) => sub(corner, p))
    const across =
      length(a) * length(b) * length(c) + dot(a, b) * length(c) + dot(b, c) * length(a) + dot(c, a) * length(b)
    return sum + Math.atan2(dot(a, cross(b, c)), across) / (2 * Math.PI)
  }, 0)

it.each([1, 2, 3])('holds just the cells inside a solid with a bore and a hollow (pose %i)', (seed) => {
  const mesh = posed(shape, randomPose(seed, 50))
  const faces = facesOf(mesh)
  const { centres, neighbours, size } = volumeMeshOf(mesh, 1.5)
  const first = vectorAt(centres, 0)
  const keyOf = (p) => sub(p, first).map((x) => Math.round(x / size) + 0).join() // prettier-ignore
  const cells = new Map(Array.from({ length: centres.length / 3 }, (_, cell) => [keyOf(vectorAt(centres, cell)), cell]))
  const { min, max } = grownBox(boundsOf(mesh.positions), size)
  const [xs, ys, zs] = first.map((x, k) => Array.from({ length: 41 }, (_, i) => x + size * (i - 20)).filter((at) => at > min[k] && at < max[k])) // prettier-ignore
  const inside = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z]))).filter((p) => windingAt(faces, p) > 0.5)
  expect([...cells.keys()]).toEqual(inside.map(keyOf))
  const beyond = (p, side) => cells.get(keyOf(p.with(side >> 1, p[side >> 1] + (side % 2 ? size : -size)))) ?? -1
  expect([...neighbours]).toEqual(inside.flatMap((p) => [0, 1, 2, 3, 4, 5].map((side) => beyond(p, side))))
})

it('counts a column through the diagonal of a face once', () => {
  expect(volumeMeshOf(toMesh(box([0, 4], [0, 4], [0, 4])), 1).centres).toHaveLength(3 * 64)
})

it('measures distances to triangles and to paths as a search of all does, within 1.6%', () => {
  const random = seededRandom(4)
  const [toShape, faces] = [distanceTo(shape, ROUGHLY), facesOf(shape)]
  for (let i = 0; i < 300; i++) {
    const p = [0, 1, 2].map(() => 30 * random() - 15)
    const ratio = toShape(...p) / Math.min(...faces.map((corners) => distanceToTriangle(p, ...corners)))
    expect(Math.abs(ratio - 1.008)).toBeLessThan(0.008 + 1e-9)
  }
  const toPath = distanceTo(meshOf([0, 0, 0, 4, 0, 0], [0, 1, 1]))
  expect([toPath(2, 3, 4), toPath(7, 4, 0)]).toEqual([5, distance([7, 4, 0], [4, 0, 0])])
})

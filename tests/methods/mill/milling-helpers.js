// Running the milling methods, and judging their pieces without any of their own machinery.
import { expect } from 'vitest'
import { hemisphereSamples } from '../../../src-worker/geometry/sphere'
import { along, dot, negate, sub, vectorAt, X, Y, Z } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { facetsOf } from '../../../src-worker/mesh/measure'
import { cornersOf, toleranceOf } from '../../../src-worker/mesh/mesh'
import { partOf } from '../../../src-worker/mesh/part'
import { altitudeOf } from '../../../src-worker/mesh/stitch'
import { isPiece } from '../../../src-worker/result/result'
import { verified } from '../../../src-worker/result/verify'
import { toSolid } from '../../../src-worker/solid/manifold'
import { RayCaster } from '../../../src-worker/spatial/ray-caster'
import { Manifold, toMesh } from '../../shapes/build'

/** `shape` is a solid or a mesh. */
export const runOn = async (method, shape, choices = {}) =>
  verified(await method.run(partOf(shape.positions ? shape : toMesh(shape)), method.schema.parse(choices), inlineJob))

export const figure = (result, key) => result.figures.find((one) => one.key === key).value
export const piecesOf = (result) => result.solids.filter(isPiece).map(({ mesh }) => mesh)
export const expectNear = (value, wanted, share) => expect(Math.abs(value - wanted)).toBeLessThan(share * wanted)

/** By booleans: each piece is one body, and the solids fill the whole with no overlap. */
export function expectTiling(result) {
  expect(result.reason).toBeUndefined()
  const solids = result.solids.map(({ mesh }) => toSolid(mesh))
  const whole = toSolid(result.whole)
  const slack = 2e-5 * whole.volume()
  for (const mesh of piecesOf(result)) expect(toSolid(mesh).decompose().filter((body) => body.volume() > 0)).toHaveLength(1) // prettier-ignore
  solids.forEach((a, i) => solids.slice(0, i).forEach((b) => expect(a.intersect(b).volume()).toBeLessThan(slack)))
  const union = Manifold.union(solids)
  expect(whole.subtract(union).volume() + union.subtract(whole).volume()).toBeLessThan(slack)
}

const WEIGHTS = [[1 / 3, 1 / 3], [0.1, 0.1], [0.8, 0.1], [0.1, 0.8]] // prettier-ignore
const SPREAD = [Z, X, Y, ...hemisphereSamples(700)].flatMap((d) => [d, negate(d)])

/** The area of the triangles, refined to `size`, that have no one direction in which all of several rays get out. */
export function hiddenArea(piece, size = 4) {
  const rays = new RayCaster(piece)
  const lift = toleranceOf(piece)
  const mesh = toMesh(toSolid(piece).refineToLength(size))
  const { normals, areas } = facetsOf(mesh)
  let last = Z
  return areas.reduce((sum, area, t) => {
    const [a, b, c] = cornersOf(mesh, t)
    if (altitudeOf([a, b, c]) < lift) return sum
    const n = vectorAt(normals, t)
    const points = WEIGHTS.map(([u, v]) => along(along(along(a, sub(b, a), u), sub(c, a), v), n, lift))
    const isOpen = (d) => dot(d, n) > -1e-3 && points.every((p) => !rays.blocked(p, d))
    const open = [n, last].find(isOpen) ?? SPREAD.find(isOpen)
    last = open ?? last
    return open ? sum : sum + area
  }, 0)
}

// Painted parts for the tests and the benchmark. Sizes in mm.
import { boundsOf, boxCentre, boxSize } from '../../../../src-worker/geometry/box'
import { hemisphereSamples } from '../../../../src-worker/geometry/sphere'
import { meanOf } from '../../../../src-worker/geometry/triangle'
import { distance, dot, length, negate, vectorAt } from '../../../../src-worker/geometry/vec3'
import { facetsOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, triangleCount } from '../../../../src-worker/mesh/mesh'
import { partOf } from '../../../../src-worker/mesh/part'
import { cylinder, Manifold, toMesh } from '../../../shapes/build'

const FIRST = [[240, 228, 66], [213, 94, 0], [0, 114, 178], [0, 158, 115], [204, 121, 167], [86, 180, 233]] // prettier-ignore
export const rgbOf = (i) => FIRST[i] ?? [(i * 97) % 256, (i * 57) % 256, (i * 151) % 256]
export const hexOf = (i) => `#${rgbOf(i).map((x) => x.toString(16).padStart(2, '0')).join('')}` // prettier-ignore

/** `colourAt(centre, normal)` numbers the colour of each triangle. `shape` is a solid or a mesh. */
export function painted(shape, colourAt) {
  const mesh = shape.positions ? shape : toMesh(shape)
  const { normals } = facetsOf(mesh)
  const colours = new Uint8Array(3 * triangleCount(mesh))
  for (let t = 0; t < triangleCount(mesh); t++)
    colours.set(rgbOf(Number(colourAt(meanOf(cornersOf(mesh, t)), vectorAt(normals, t)))), 3 * t)
  return { ...partOf(mesh), colours }
}

const ball = (radius, segments = 48) => Manifold.sphere(radius, segments)
const hollowBall = () => ball(20).subtract(ball(10, 32))
const nearest = (sites, p) =>
  sites.reduce((best, site, i) => (distance(site, p) < distance(sites[best], p) ? i : best), 0)
const spread = (count) => hemisphereSamples(count / 2).flatMap((d) => [d, negate(d)])
const GOLDEN = (1 + Math.sqrt(5)) / 2
const ICOSAHEDRON = [1, -1].flatMap((a) => [GOLDEN, -GOLDEN].flatMap((b) => [[0, a, b], [a, b, 0], [b, 0, a]])) // prettier-ignore

/** A 40 cube with discs of radius 8 on top and 4 underneath, sunk by a hair so that they have edges. */
function spottedCube() {
  const sunk = Manifold.difference([Manifold.cube(40, true), cylinder(8, [19.999, 21]), cylinder(4, [-21, -19.999])])
  return painted(sunk, ([x, y, z], n) => Math.abs(n[2]) > 0.5 && Math.abs(z) < 19.9995 && Math.hypot(x, y) < 8)
}

export const CASES = {
  halves: () => painted(ball(20), ([, , z]) => z > 0),
  cube: () =>
    painted(Manifold.cube(40, true), (_, n) => [0, 1, 2].flatMap((k) => [n[k], -n[k]]).findIndex((x) => x > 0.5)),
  spottedCube,
  lined: () => painted(hollowBall(), (p) => length(p) < 15),
  linedHalves: () => painted(hollowBall(), (p) => (length(p) < 15 ? 2 + (p[0] > 0) : p[2] > 0)),
  football: () => painted(ball(20, 64), (p) => ICOSAHEDRON.some((d) => dot(d, p) > 0.96 * length(d) * length(p))),
  patchwork(count = 100) {
    const sites = spread(count)
    return painted(ball(20, 96), (p) => nearest(sites, p))
  },
  /** The top and two opposite sides: it leaves only along its own walls. */
  saddle: () => painted(Manifold.cube([40, 30, 20], true), (_, n) => n[2] > 0.5 || Math.abs(n[0]) > 0.5),
  ring: () => painted(Manifold.revolve(Manifold.sphere(6, 24).slice(0).translate([16, 0]), 60), ([x, y]) => Math.floor(1.5 * (1 + Math.atan2(y, x) / Math.PI))), // prettier-ignore
}

/** Ways to paint any figure in four colours. Each takes a point of its bounding box, scaled to ±1. */
export const FOUR_COLOURS = {
  waves: ([x, y, z]) =>
    Math.max(0, Math.min(3, Math.floor(2 + 2 * z + 0.3 * Math.sin(5 * x + 1) + 0.3 * Math.sin(6 * y)))),
  patches: (p) => nearest([[0.5, 0.6, -0.6], [-0.6, -0.2, -0.4], [0.5, -0.6, 0.4], [-0.3, 0.3, 0.7]], p.map((x, k) => x + 0.15 * Math.sin(5 * p[(k + 1) % 3]))), // prettier-ignore
  swirl: ([x, y, z]) => Math.floor(8 + (2 * (Math.atan2(y, x) + 0.8 * z)) / Math.PI) % 4,
  piebald([x, y, z]) {
    if (y < -0.75 + 0.05 * Math.sin(9 * z)) return 1
    if (z < -0.72 + 0.2 * x * x) return 2
    return Math.sin(4 * x + 1) * Math.sin(5 * y) * Math.sin(5 * z + 2) > 0.3 ? 3 : 0
  },
}

export function paintedFigure(mesh, way) {
  const box = boundsOf(mesh.positions)
  const [centre, size] = [boxCentre(box), boxSize(box)]
  return painted(mesh, (p) => FOUR_COLOURS[way](p.map((x, k) => (2 * (x - centre[k])) / size[k])))
}

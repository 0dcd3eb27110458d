import { describe, expect, test } from 'vitest'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { lerp } from '../../src-worker/geometry/vec3'
import { areaOf, facetsOf, volumeOf } from '../../src-worker/mesh/measure'
import { cornersOf, meshOf, movedMesh, triangleCount } from '../../src-worker/mesh/mesh'
import { boxTreeOf, meetingPairs, searchBoxes } from '../../src-worker/mesh/repair/box-tree'
import { selfCrossings } from '../../src-worker/mesh/repair/crossings'
import { repair } from '../../src-worker/mesh/repair/repair'
import { triangulateLoop } from '../../src-worker/mesh/repair/triangulate'
import { twinsOf } from '../../src-worker/mesh/topology'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const range = (count) => [...Array(count).keys()]
const soupOf = (mesh) => range(triangleCount(mesh)).map((t) => cornersOf(mesh, t))
const meshFrom = (soup) => meshOf(soup.flat(2), range(3 * soup.length))
const BEAD = toMesh(Manifold.sphere(10, 24).subtract(cylinder(3, [-11, 11], 3, 12)))
const CUBE = toMesh(box([0, 10], [0, 10], [0, 10]))

function expectSolid({ bodies }, volume, digits = 9) {
  expect(bodies.map(({ closed }) => closed)).toEqual([true])
  expect(twinsOf(bodies[0])).not.toContain(-1)
  expect(volumeOf(bodies[0]) / volume).toBeCloseTo(1, digits)
}

const reversed = ([a, b, c]) => [a, c, b]
const splitAt = ([a, b, c], share) => [[a, lerp(a, b, share), c], [lerp(a, b, share), b, c]] // prettier-ignore
const jittered = (triangle, random) => triangle.map((p) => p.map((x) => x + (random() - 0.5) * 2e-3))

// Each damage: what becomes of a triangle, what the report must say, and the digits of the volume that survive.
const DAMAGE = {
  none: [(t) => [t], /^$/, 9],
  'mixed winding': [(t, random) => [random() < 0.5 ? t : reversed(t)], /faced the wrong way/, 9],
  'inside out': [(t) => [reversed(t)], /inside-out shell/, 9],
  duplicates: [(t, random) => (random() < 0.2 ? [t, t] : [t]), /duplicate/, 9],
  'both sides': [(t) => [t, reversed(t)], /duplicate/, 9],
  'T-junctions': [
    (t, random) => (random() < 0.3 ? splitAt(t, 0.1 + 0.8 * random()) : [t]),
    /^Sewed \d+ open edges that already met\.$/,
    9,
  ],
  'T-junctions closed by flat triangles': [
    (t, random) => (random() < 0.1 ? [...splitAt(t, 0.5), [t[0], t[1], lerp(t[0], t[1], 0.5)]] : [t]),
    /without area/,
    9,
  ],
  gaps: [(t, random) => [jittered(t, random)], /across gaps/, 3],
  'gaps, T-junctions and mixed winding': [
    (t, random) => (random() < 0.3 ? splitAt(t, 0.2 + 0.6 * random()) : [reversed(t)]).map((s) => jittered(s, random)),
    /across gaps.*wrong way/,
    3,
  ],
  holes: [(t, random, i) => (i % 97 === 5 && areaOf(meshFrom([t])) < 5 ? [] : [t]), /Filled \d+ hole/, 9],
  fins: [(t, random, i) => (i % 150 ? [t] : [t, [t[0], t[1], t[0].map((x) => 1.1 * x)]]), /fins/, 9],
}

describe.each(Object.keys(DAMAGE))('%s', (name) => {
  const [damage, sentence, digits] = DAMAGE[name]
  test.each([1e-3, 1, 1e3])('is mended at scale %d, rotated and far from the origin', (scale) => {
    for (let seed = 1; seed <= 3; seed++) {
      const random = seededRandom(seed)
      const damaged = meshFrom(soupOf(BEAD).flatMap((t, i) => damage(t, random, i)))
      const mended = repair(movedMesh(posed(damaged, randomPose(seed, 1e4)), (p) => p.map((x) => x * scale)))
      expectSolid(mended, volumeOf(BEAD) * scale ** 3, digits)
      expect(mended.repairs.join(' ')).toMatch(sentence)
      expect(Math.min(...facetsOf(mended.bodies[0]).areas)).toBeGreaterThan(1e-6 * scale ** 2)
    }
  })
})

test('a missing side is not filled', () => {
  const { bodies, repairs } = repair(meshFrom(soupOf(CUBE).filter((t) => t.some(([, , z]) => z < 10))))
  expect([bodies[0].closed, triangleCount(bodies[0]), repairs]).toEqual([false, 10, []])
})

test('an inner wall goes', () => {
  const halves = [0, 10].flatMap((z) => soupOf(toMesh(box([0, 10], [0, 10], [z, z + 10]))))
  const wall = halves.filter((t) => t.every(([, , z]) => z === 10))
  expectSolid(repair(meshFrom(halves.filter((t) => !wall.slice(0, 2).includes(t)))), 2000)
})

test('a step of a micron survives the sewing of gaps elsewhere', () => {
  const stepped = toMesh(box([0, 100], [0, 100], [0, 10]).add(box([20, 40], [20, 40], [5, 10.001])))
  const soup = soupOf(stepped)
  const floor = soup.findIndex((t) => t.every(([, , z]) => z === 0))
  soup[floor] = soup[floor].map(([x, y]) => [x, y, 0.02])
  const { bodies } = repair(meshFrom(soup))
  expect(bodies[0].closed).toBe(true)
  expect(bodies[0].positions.filter((x) => x === Math.fround(10.001))).toHaveLength(4)
  expect(triangleCount(bodies[0])).toBe(soup.length)
})

test('a void whose winding is mixed stays a void', () => {
  const random = seededRandom(4)
  const hollow = soupOf(toMesh(Manifold.sphere(10, 16).subtract(Manifold.sphere(5, 16))))
  for (let round = 0; round < 6; round++) {
    expectSolid(repair(meshFrom(hollow.map((t) => (random() < 0.5 ? t : reversed(t))))), volumeOf(meshFrom(hollow)))
  }
})

test('self-intersections are found, and only they', () => {
  const ball = toMesh(Manifold.sphere(10, 24))
  const pierced = movedMesh(ball, (p) => (p[2] > 9.99 ? [0.3, 0.2, -15] : p))
  expect(selfCrossings(posed(BEAD, randomPose(1, 1e5)), 1e-6)).toEqual([])
  expect(selfCrossings(pierced, 0.01).length).toBeGreaterThan(3)
})

test('a star-shaped loop is cut into triangles that do not overlap', () => {
  for (let seed = 1; seed <= 30; seed++) {
    const random = seededRandom(seed)
    const star = range(5 + seed).map((i, _, { length }) => {
      const [radius, angle] = [1 + 9 * random(), (2 * Math.PI * i) / length]
      return [radius * Math.cos(angle), radius * Math.sin(angle), 0]
    })
    const fan = meshFrom(star.map((p, i) => [[0, 0, 0], star.at(i - 1), p]))
    expect(areaOf(meshOf(star.flat(), triangulateLoop(star)))).toBeCloseTo(areaOf(fan), 9)
  }
})

test.each([0, 1, 5, 300])('a tree of %i boxes finds what trying every pair does', (count) => {
  const random = seededRandom(count)
  const boxes = range(count)
    .map(() => [random(), random(), random()])
    .map((p) => [...p, ...p.map((x) => x + 0.2 * random())])
  const meet = (a, b) => [0, 1, 2].every((k) => a[k] <= b[k + 3] && b[k] <= a[k + 3])
  const wanted = boxes.flatMap((a, i) =>
    range(i)
      .filter((j) => meet(a, boxes[j]))
      .map((j) => `${i} ${j}`),
  )
  const tree = boxTreeOf(Float64Array.from(boxes.flat()))
  const [paired, searched] = [[], []]
  meetingPairs(tree, (i, j) => paired.push(`${Math.max(i, j)} ${Math.min(i, j)}`) > 0)
  boxes.forEach((a, i) => searchBoxes(tree, a, (j) => j < i && searched.push(`${i} ${j}`)))
  expect([paired.sort(), searched.sort()]).toEqual([wanted.sort(), wanted])
})

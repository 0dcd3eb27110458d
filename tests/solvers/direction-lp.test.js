import { describe, expect, it } from 'vitest'
import { directionOutOf, IDENTITY } from '../../src-worker/geometry/frame'
import { radians, seededRandom } from '../../src-worker/geometry/scalar'
import { add, along, angleBetween, dot, negate, unit, X, Y, Z } from '../../src-worker/geometry/vec3'
import { centralDirection, easiestDirection, marginOf } from '../../src-worker/solvers/direction-lp'
import { randomPose } from '../shapes/build'

const random = seededRandom(5)
const jitter = (size) => [0, 0, 0].map(() => size * (2 * random() - 1))
const ring = (count, lift = 0) =>
  Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count).map((a) => unit([Math.cos(a), Math.sin(a), lift]))
const SPHERE = Array.from({ length: 20000 }, (_, i) => {
  const z = 1 - (2 * i + 1) / 20000
  return [Math.sqrt(1 - z * z) * Math.cos(2.399963 * i), Math.sqrt(1 - z * z) * Math.sin(2.399963 * i), z]
})
const randomNormals = (count) => {
  const lean = jitter(1)
  return Array.from({ length: count }, () => unit(add(lean, jitter(1))))
}

describe('centralDirection', () => {
  it('is never beaten by a dense search of the sphere', () => {
    let empty = 0
    for (let trial = 0; trial < 150; trial++) {
      const normals = randomNormals(1 + (trial % 15))
      const searched = SPHERE.reduce((best, d) => Math.max(best, marginOf(normals, d)), -1)
      const [found] = centralDirection(normals)
      if (found) expect(marginOf(normals, found.direction)).toBeGreaterThan(Math.max(searched, -1e-3) - 1e-9)
      else expect(searched).toBeLessThan(0)
      if (!found) empty++
    }
    expect(empty).toBeGreaterThan(5)
  })

  it.each([
    ['blind pocket', [...ring(4), Z], [Z]],
    ['through hole', ring(4), [Z, negate(Z)]],
    ['fine bore', ring(5000), [Z, negate(Z)]],
    ['tapered bore', ring(3000, 0.02), [Z]],
    ['slot', [Z, negate(Z), X], [X]],
    ['corner slot', [Z, negate(Z), X, Y], [unit([1, 1, 0])]],
    ['narrow arc', [Z, negate(Z), unit([1, 9, 0]), unit([1, -9, 0])], [X]],
    ['half bore', ring(64).slice(0, 33), [Y]],
    ['void', [...ring(4), Z, negate(Z)], []],
    ['dovetail', [...ring(4, -0.005), Z], []],
  ])('solves a %s at any rotation, with and without noise', (_, normals, expected) => {
    for (let seed = 0; seed < 24; seed++) {
      const pose = seed < 2 ? IDENTITY : randomPose(seed)
      const noise = seed % 2 ? 1e-4 : 0
      const found = centralDirection(normals.map((n) => unit(add(directionOutOf(pose, n), jitter(noise)))))
      expect(found).toHaveLength(expected.length)
      for (const d of expected) {
        const errors = found.map(({ direction }) => angleBetween(direction, directionOutOf(pose, d)))
        expect(Math.min(...errors)).toBeLessThan(noise ? 3e-3 : 1e-6)
      }
    }
  })

  it('gives two opposite directions between parallel walls', () => {
    const [a, b] = centralDirection([Z, negate(Z)])
    expect(dot(a.direction, b.direction)).toBeCloseTo(-1, 6)
    expect(a.margin).toBeCloseTo(0, 6)
  })
})

describe('easiestDirection', () => {
  it('is never beaten by a dense search of the sphere', () => {
    for (let trial = 0; trial < 150; trial++) {
      const normals = randomNormals(1 + (trial % 9))
      const areas = normals.map(() => random() ** 4)
      const draft = trial % 2 ? 0.1 : 0
      const goal = normals.reduce((sum, n, i) => along(sum, n, areas[i]), [0, 0, 0])
      const allowed = SPHERE.filter((d) => marginOf(normals, d) >= Math.sin(draft))
      const found = easiestDirection(normals, areas, draft)
      if (!found) expect(allowed).toHaveLength(0)
      else {
        expect(marginOf(normals, found.direction)).toBeGreaterThan(Math.sin(draft) - 1e-3)
        expect(found.projectedArea).toBeGreaterThan(Math.max(0, ...allowed.map((d) => dot(goal, d))) - 1e-9)
      }
    }
  })

  it('frees a pocket up to its taper and no further', () => {
    const pocket = (taper) => [...ring(4, Math.tan(radians(taper))), Z]
    const areas = [200, 200, 200, 200, 400]
    expect(easiestDirection(pocket(0), areas).projectedArea).toBeCloseTo(400, 6)
    expect(easiestDirection(pocket(0), areas, radians(0.01))).toBeUndefined()
    expect(easiestDirection(pocket(5), areas, radians(3)).direction[2]).toBeCloseTo(1, 9)
    expect(easiestDirection(pocket(5), areas, radians(6))).toBeUndefined()
    expect(Math.abs(easiestDirection(ring(4), areas).direction[2])).toBeCloseTo(1, 9)
  })
})

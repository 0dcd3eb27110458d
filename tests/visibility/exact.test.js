import { describe, expect, it } from 'vitest'
import { directionOutOf, frameAlong } from '../../src-worker/geometry/frame'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { facetsOf } from '../../src-worker/mesh/measure'
import { meshInto } from '../../src-worker/mesh/mesh'
import { interferenceOf, locksAmong } from '../../src-worker/visibility/interference'
import { PlanGrid } from '../../src-worker/spatial/plan-grid'
import { divideByShadows } from '../../src-worker/visibility/shadows'
import { box, Manifold, posed, randomPose, toMesh } from '../shapes/build'

function hiddenArea(mesh, direction) {
  const { mesh: fragments, reach } = divideByShadows(mesh, direction)
  return facetsOf(fragments).areas.reduce((sum, area, t) => sum + (reach[t] ? 0 : area), 0)
}

function locked(mesh, direction) {
  const local = meshInto(frameAlong(direction), mesh)
  return interferenceOf(local, local, 0.01).locks.length > 0
}

const grooved = (depth) => box([0, 20], [0, 20], [0, 20]).subtract(box([20 - depth, 21], [5, 15], [5, 15]))

describe('PlanGrid', () => {
  it('counts a line through edges and corners once', () => {
    const grid = new PlanGrid(toMesh(box([0, 8], [0, 8], [0, 8]).refine(4)))
    for (let x = 1; x < 8; x++) {
      for (let y = 1; y < 8; y++) expect(grid.crossingsAt(x, y).map(({ z }) => z + 0)).toEqual([0, 8])
    }
  })

  it('agrees with a sphere on containment and distance', () => {
    const grid = new PlanGrid(toMesh(Manifold.sphere(10, 96)))
    const random = seededRandom(3)
    for (let i = 0; i < 500; i++) {
      const p = [random(), random(), random()].map((x) => 24 * x - 12)
      const outside = Math.hypot(...p) - 10
      if (Math.abs(outside) > 0.05) expect(grid.contains(p)).toBe(outside < 0)
      if (Math.abs(Math.abs(outside) - 1) > 0.05) expect(grid.surfaceWithin(p, 1)).toBe(Math.abs(outside) < 1)
    }
  })
})

describe('interference', () => {
  it('judges an undercut by its depth, however finely it is meshed', () => {
    expect(locked(toMesh(grooved(0.008)), [0, 0, 1])).toBe(false)
    expect(locked(toMesh(grooved(0.012)), [0, 0, 1])).toBe(true)
    expect(locked(toMesh(grooved(0.012).refine(12)), [0, 0, 1])).toBe(true)
  })

  it('remembers that slivers hold no lock only for the same slivers and tolerance', () => {
    const strip = (from, to) => ({ polygon: [[from, 0, 0], [to, 0, 0], [to, 5, 0], [from, 5, 0]] }) // prettier-ignore
    const apart = [strip(0, 0.06), strip(0.08, 0.14)]
    for (let round = 0; round < 2; round++) {
      expect(locksAmong(apart, 0.1, 1)).toEqual([])
      expect(locksAmong(apart, 0.05, 1)).toHaveLength(1)
      expect(locksAmong([apart[0], strip(0.06, 0.14)], 0.1, 1)).toHaveLength(1)
    }
  })

  it('frees a pierced plate on two arcs only', () => {
    const plate = toMesh(box([-20, 20], [-20, 20], [0, 10]).subtract(box([-10, 10], [-10, 10], [-1, 11])))
    expect(
      [
        [2, 0, 1],
        [2.1, 0, 1],
        [0.1, 0.1, 1],
      ].map((d) => locked(plate, d)),
    ).toEqual([false, true, true])
  })

  it('stops at the end of the travel', () => {
    const [low, high] = [toMesh(box([0, 5], [0, 5], [0, 5])), toMesh(box([2, 7], [2, 7], [8, 9]))]
    expect(interferenceOf(low, high, 0.01, 3).locks).toEqual([])
    expect(interferenceOf(low, high, 0.01, 3.1).locks).not.toEqual([])
    expect(interferenceOf(high, low, 0.01).locks).toEqual([])
  })
})

describe('shadows', () => {
  it.each([1, 2, 3])('divides partly hidden faces in pose %i', (seed) => {
    const pose = randomPose(seed, 1000)
    const up = directionOutOf(pose, [0, 0, 1])
    const overhang = Manifold.union([
      box([0, 40], [0, 20], [0, 5]),
      box([0, 5], [0, 20], [5, 15]),
      box([0, 20], [0, 20], [15, 20]),
    ])
    expect(hiddenArea(posed(toMesh(overhang), pose), up)).toBeCloseTo(800, 3)
    expect(hiddenArea(posed(toMesh(grooved(10)), pose), up)).toBeCloseTo(500, 3)
    expect(hiddenArea(posed(toMesh(grooved(0.005)), pose), up)).toBe(0)
  })
})

it.each([1, 2, 5, 30, 800])('adds %i strips up to a lock only if together they are a tolerance wide', (count) => {
  const strips = (width, [u, v]) =>
    Array.from({ length: count }, (_, i) => {
      const corners = [0, 1, 2, 3].map((k) => [k % 3 ? 3 : 0, (width * (i + (k >> 1))) / count])
      return { polygon: corners.map(([s, t]) => [s * u - t * v, s * v + t * u, 0]) }
    })
  for (const way of [
    [1, 0],
    [0.6, 0.8],
  ]) {
    expect(locksAmong(strips(0.0102, way), 0.01, 1)).toHaveLength(1)
    expect(locksAmong(strips(0.0095, way), 0.01, 1)).toHaveLength(0)
  }
})

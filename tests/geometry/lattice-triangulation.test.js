import fc from 'fast-check'
import { expect, it } from 'vitest'
import { LatticePoints, LatticeTriangulation } from '../../src-worker/geometry/lattice-triangulation'

// A lattice this small makes most points collinear or cocircular.
const SIZE = 12
const point = fc.tuple(fc.integer({ min: 1, max: SIZE - 1 }), fc.integer({ min: 1, max: SIZE - 1 }))
const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

it('tiles the frame and keeps the last constraint, whatever the constraints cross', () => {
  const property = fc.property(fc.array(fc.tuple(point, point), { minLength: 1, maxLength: 30 }), (segments) => {
    const points = new LatticePoints()
    for (const [x, y] of [
      [0, 0],
      [SIZE, 0],
      [SIZE, SIZE],
      [0, SIZE],
    ])
      points.add(x, y)
    const ends = segments.map((segment) => segment.map(([x, y]) => points.add(x, y)))
    const plan = new LatticeTriangulation(points.xy)
    for (const [from, to] of ends) plan.constrain(from, to)
    plan.relax()

    const [from, to] = segments.at(-1)
    let area = 0
    for (let h = 0; h < plan.corners.length; h += 3) {
      const corners = [0, 1, 2].map((k) => points.xy.slice(2 * plan.corners[h + k], 2 * plan.corners[h + k] + 2))
      expect(turn(...corners)).toBeGreaterThan(0)
      area += turn(...corners) / 2
      corners.forEach((a, k) => {
        const b = corners[(k + 1) % 3]
        expect(turn(from, to, a) * turn(from, to, b) < 0 && turn(a, b, from) * turn(a, b, to) < 0).toBe(false)
      })
    }
    expect(area).toBe(SIZE * SIZE)
  })
  fc.assert(property, { seed: 7, numRuns: 200 })
})

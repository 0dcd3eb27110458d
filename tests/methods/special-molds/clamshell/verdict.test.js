import { describe, expect, it } from 'vitest'
import { IDENTITY, pointInto } from '../../../../src-worker/geometry/frame'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { meanOf } from '../../../../src-worker/geometry/triangle'
import { areaOf } from '../../../../src-worker/mesh/measure'
import { cornersOf } from '../../../../src-worker/mesh/mesh'
import {
  CLOCKWISE,
  COUNTER_CLOCKWISE,
  SLIDING,
  testHinge,
} from '../../../../src-worker/methods/special-molds/clamshell/verdict'
import { cylinder, posed, toMesh } from '../../../shapes/build'
import { CUBE, ELL, hingeAt, OCTAHEDRON, ONE_STUD, POSES, prism, TWO_STUDS, WEDGE } from './shapes'

describe.each(POSES)('a given hinge, %s', (_, pose) => {
  const verdictOn = (solid, x, y) => testHinge(posed(toMesh(solid), pose), hingeAt(pose, x, y))
  const centresOn = ({ surface, sides }, side) =>
    [...sides.keys()].filter((t) => sides[t] === side).map((t) => pointInto(pose, meanOf(cornersOf(surface, t))))

  it("frees a cube from a corner's quadrant, with its ends sliding", () => {
    const verdict = verdictOn(CUBE, 3, 3)
    expect(verdict).toMatchObject({ castable: true, strict: false })
    expect(verdict.areas).toEqual([800, 800, 800].map((area) => expect.closeTo(area, 6)))
    for (const [x, y] of centresOn(verdict, COUNTER_CLOCKWISE)) expect(Math.max(x, -y)).toBeCloseTo(10)
    for (const [x, y] of centresOn(verdict, CLOCKWISE)) expect(Math.max(-x, y)).toBeCloseTo(10)
    for (const [, , z] of centresOn(verdict, SLIDING)) expect(Math.abs(z)).toBeCloseTo(10)
  })

  it("is blocked by the cube's far face, and says how deep", () => {
    const { castable, block } = verdictOn(CUBE, 3, 0)
    expect([castable, block.kind]).toEqual([false, 'face'])
    expect(pointInto(pose, block.at).slice(0, 2)).toEqual([expect.closeTo(-10), expect.closeTo(0)])
    expect(block.depth).toBeCloseTo(Math.hypot(40, 10) - 40, 6)
  })

  it('frees an octahedron strictly, or not at all', () => {
    expect(verdictOn(OCTAHEDRON, 2, 2).block.kind).toBe('face')
    const verdict = verdictOn(OCTAHEDRON, 3, 0)
    expect(verdict).toMatchObject({ castable: true, strict: true })
    expect(verdict.areas).toEqual([200 * Math.sqrt(3), 200 * Math.sqrt(3), 0].map((area) => expect.closeTo(area, 3)))
    for (const [, y] of centresOn(verdict, CLOCKWISE)) expect(y).toBeGreaterThan(0)
  })

  it('cuts a face that looks at the hinge in two', () => {
    const verdict = verdictOn(WEDGE, 3, 0)
    expect(verdict.castable).toBe(true)
    expect(verdict.areas[CLOCKWISE]).toBeCloseTo(100 + 100 * Math.sqrt(5), 3)
    expect(verdict.areas.reduce((sum, area) => sum + area)).toBeCloseTo(areaOf(toMesh(WEDGE)), 6)
    for (const [, y] of centresOn(verdict, CLOCKWISE)) expect(y).toBeGreaterThan(-1e-6)
  })

  it("fails in both wedges of an L's concave edge", () => {
    expect(verdictOn(ELL, 5, -3).castable).toBe(true)
    for (const xy of [5, -3]) {
      const { block } = verdictOn(ELL, xy, xy)
      expect(block.kind).toBe('edge')
      expect(pointInto(pose, block.at).slice(0, 2)).toEqual([expect.closeTo(10), expect.closeTo(10)])
    }
  })

  it('fails between two studs, though each alone is free', () => {
    expect(verdictOn(TWO_STUDS, 20, 0).block.kind).toBe('walls')
    expect(verdictOn(ONE_STUD, 20, 0)).toMatchObject({ castable: true, strict: false })
  })

  it('fails through the part, and through a hole in it', () => {
    expect(verdictOn(CUBE, 0.5, 0).block.kind).toBe('around')
    expect(verdictOn(CUBE.subtract(cylinder(4, [-11, 11])), 0, 0).block.kind).toBe('around')
  })
})

it("finds a third of a 64-sided prism's hinges caught on a facet, by no more than the facet's depth", () => {
  const mesh = toMesh(cylinder(100, [0, 10], 100, 64))
  const bearings = Array.from({ length: 30 }, (_, i) => (((i + 0.5) / 30) * 2 * Math.PI) / 64)
  const hinges = bearings.map((angle) => hingeAt(IDENTITY, 30 * Math.cos(angle), 30 * Math.sin(angle)))
  // The hinge is behind the far facet on 10 of the 30; at the two outermost the catch is all but nil.
  const depths = hinges.map((hinge) => testHinge(mesh, hinge, 1e-3).block?.depth).filter(Boolean)
  expect(depths).toHaveLength(8)
  expect(Math.max(...depths)).toBeLessThan((100 * Math.sin(Math.PI / 64)) ** 2 / (2 * 399))
  expect(testHinge(mesh, hinges[15]).castable).toBe(true)
})

it('agrees with the rise and fall of the radius around random prisms', () => {
  const random = seededRandom(5)
  const seen = new Set()
  for (let trial = 0; trial < 60; trial++) {
    const corners = Array.from({ length: 5 }, (_, k) => {
      const [angle, radius] = [(2 * Math.PI * (k + 0.8 * random())) / 5, 0.6 + random()]
      return [radius * Math.cos(angle), radius * Math.sin(angle)]
    })
    const [x, y] = [3 + 5 * random(), 4 * random() - 2]
    const radii = corners.flatMap(([ax, ay], k) => {
      const [bx, by] = corners[(k + 1) % 5]
      return Array.from({ length: 200 }, (_, i) =>
        Math.hypot(ax + ((bx - ax) * i) / 200 - x, ay + ((by - ay) * i) / 200 - y),
      )
    })
    // With one minimum and one maximum, the radius travels twice its range and no more. In mm:
    const excess =
      5 * radii.reduce((sum, r, i) => sum + Math.abs(r - radii.at(i - 1)), 0) -
      10 * (Math.max(...radii) - Math.min(...radii))
    if (excess > 0.003 && excess < 0.03) continue
    const { castable } = testHinge(toMesh(prism(corners)), hingeAt(IDENTITY, x, y))
    expect(castable, `trial ${trial}`).toBe(excess <= 0.003)
    seen.add(castable)
  }
  expect(seen.size).toBe(2)
})

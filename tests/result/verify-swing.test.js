import { describe, expect, it } from 'vitest'
import { directionOutOf, IDENTITY, pointOutOf } from '../../src-worker/geometry/frame'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { Z } from '../../src-worker/geometry/vec3'
import { volumeOf } from '../../src-worker/mesh/measure'
import { twinsOf } from '../../src-worker/mesh/topology'
import { Unrolling } from '../../src-worker/mesh/unroll'
import { motionFaults } from '../../src-worker/result/verify-motion'
import { swingCollisions } from '../../src-worker/result/verify-swing'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const TOLERANCE = 0.01
/** An arm along +x whose farthest points are an edge at radius 20. */
const ARM = Manifold.hull([box([5, 15], [-2, 2], [0, 4]), [20, 0, 0], [20, 0, 4]])

describe.each([
  ['as drawn', IDENTITY],
  ['rotated', randomPose(2, 30)],
])('a swing about z, %s', (_, pose) => {
  const hits = (mover, obstacle, degrees) => {
    const swing = { hinge: pose.origin, direction: directionOutOf(pose, Z), degrees }
    return swingCollisions(posed(toMesh(mover), pose), posed(toMesh(obstacle), pose), swing, TOLERANCE).length > 0
  }
  const wallAt = (y) => box([-30, 30], [y, 30], [-5, 9])

  it('is caught in mid-swing, though both ends are free, if deeper than the tolerance', () => {
    expect(hits(ARM, wallAt(20 - 1.05 * TOLERANCE), 170)).toBe(true)
    expect(hits(ARM, wallAt(20 - 0.7 * TOLERANCE), 170)).toBe(false)
  })

  it('goes the right way, and no farther than it is told', () => {
    const post = box([-1, 0], [19.95, 25], [1, 2])
    expect([89.8, 90.2, -260, -272, 720].map((degrees) => hits(ARM, post, degrees))).toEqual([
      false,
      true,
      false,
      true,
      true,
    ])
  })

  it('leaves a face that it lies on, and cannot push into it', () => {
    const [lid, base] = [box([0, 20], [0, 5], [0, 10]), box([0, 20], [-5, 0], [0, 10])]
    expect([120, 180, 181, -0.2].map((degrees) => hits(lid, base, degrees))).toEqual([false, false, true, true])
  })

  it('finds a stop far too small for sampling, and a blade thinner than the tolerance', () => {
    expect(hits(ARM, box([0, 0.03], [10, 10.03], [2, 2.03]), 120)).toBe(true)
    expect(hits(ARM, box([-1, 1], [10, 25], [2, 2.004]), 120)).toBe(true)
    expect(hits(ARM, box([-1, 1], [10, 25], [4, 5]), 120)).toBe(false)
  })

  it('adds up facets that are each narrower than the tolerance', () => {
    const bump = box([-0.5, 0.5], [19.985, 20.5], [2, 2.05]).refineToLength(0.02)
    expect(hits(box([19, 20], [-0.01, 0.01], [1, 3]), bump, 120)).toBe(true)
  })

  it('turns a round pin in its bore, and not a square one', () => {
    const plate = box([-5, 5], [-5, 5], [0, 3])
    const [round, square] = [cylinder(0.4, [-1, 4], 0.4, 24), box([-2, 2], [-2, 2], [-1, 4])]
    expect(hits(round, plate.subtract(round), 90)).toBe(false)
    expect(hits(square, plate.subtract(square), 90)).toBe(true)
  })

  it('carries a solid on from where it stops, and shows a fault in the closed position', () => {
    const solids = Object.entries({ arm: ARM, roof: box([-5, 5], [8, 25], [10, 11]) }).map(([name, solid]) => ({
      name,
      role: 'piece',
      mesh: posed(toMesh(solid), pose),
    }))
    const direction = directionOutOf(pose, Z)
    const faultsAfter = (degrees) =>
      motionFaults(
        solids,
        [
          { move: ['arm'], direction, hinge: pose.origin, degrees },
          { move: ['arm'], direction },
        ],
        TOLERANCE,
      )
    expect(faultsAfter(30)).toEqual([])
    expect(faultsAfter(undefined)[0].message).toBe('step 1 goes nowhere')
    const [{ message, points }] = faultsAfter(90)
    expect(message).toBe('step 2: arm hits roof')
    const middle = pointOutOf(pose, [12.5, 0, 4])
    for (const p of points) expect(Math.hypot(...p.map((x, k) => x - middle[k]))).toBeLessThan(8)
  })
})

it('agrees with booleans at every half degree, on random boxes', () => {
  const random = seededRandom(8)
  const block = (turn) =>
    Manifold.cube([2 + 4 * random(), 2 + 4 * random(), 2 + 4 * random()], true)
      .rotate([90 * random(), 90 * random(), 0])
      .translate([8 + 10 * random(), 0, 6 * random()])
      .rotate([0, 0, turn])
  const seen = []
  for (let trial = 0; trial < 16; trial++) {
    const [mover, obstacle, degrees] = [block(0), block(90), 60 + Math.round(50 * random())]
    let gap = 1
    for (let angle = degrees; angle > 30 && gap > 0; angle -= 0.5)
      gap = Math.min(gap, mover.rotate([0, 0, angle]).minGap(obstacle, 1))
    if (gap > 0 && gap < 0.2) continue
    const found = swingCollisions(
      toMesh(mover),
      toMesh(obstacle),
      { hinge: [0, 0, 0], direction: Z, degrees },
      TOLERANCE,
    )
    expect(found.length > 0, `trial ${trial}`).toBe(gap === 0)
    seen.push(gap === 0)
  }
  expect(new Set(seen).size).toBe(2)
})

it('unrolls a solid and rolls it back, closed and with its volume', () => {
  const mesh = toMesh(Manifold.sphere(8, 12).translate([1, 15, 4]))
  const unrolling = new Unrolling(30, 0.001)
  const flat = unrolling.unrolled(mesh)
  for (const each of [flat, unrolling.rolled(flat)]) {
    expect(twinsOf(each)).not.toContain(-1)
    expect(volumeOf(each)).toBeCloseTo(volumeOf(mesh), 6)
  }
})

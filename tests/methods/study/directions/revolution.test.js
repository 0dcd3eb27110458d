import { describe, expect, it } from 'vitest'
import { radians, seededRandom } from '../../../../src-worker/geometry/scalar'
import { freeTiltsOf } from '../../../../src-worker/methods/study/directions/free-tilts'
import { revolutionOf } from '../../../../src-worker/methods/study/directions/revolution'
import { surveyOf } from '../../../../src-worker/design/pull/survey'
import { box, cylinder } from '../../../shapes/build'
import { cube, missOf, partIn, POSES, turned } from '../../../design/pull/cases'
import { crossingsOfTurned } from './lines'

// prettier-ignore
const CASES = [
  ['a cone', [[0, 0], [10, 0], [0, 15]], [[0, 90]]],
  ['two frusta', [[0, 0], [20, 0], [10, 5], [5, 15], [0, 15]], [[0, 26.565], [90, 90]]],
  ['a tube', [[5, 0], [10, 0], [10, 20], [5, 20]], [[0, 0]]],
  ['a countersunk washer', [[5, 0], [10, -5], [20, -5], [20, 5], [10, 5]], [[0, 45]]],
  ['a spool', [[0, 0], [10, 0], [10, 2], [4, 2], [4, 8], [10, 8], [10, 10], [0, 10]], [[90, 90]]],
  ['an hourglass', [[0, -5], [10, -5], [5, 0], [10, 5], [0, 5]], [[90, 90]]],
  ['an internal groove', [[5, 0], [10, 0], [10, 12], [5, 12], [5, 8], [7, 8], [7, 4], [5, 4]], []],
]

const rounded = (tilts) => tilts.map((range) => range.map((tilt) => Number(tilt.toFixed(3))))

describe.each(POSES)('a turned part %s', (_, pose) => {
  const recognised = (solid) => revolutionOf(surveyOf(partIn(solid, pose)))

  it.each(CASES)('has the free tilts of %s', (_, profile, tilts) => {
    const revolution = recognised(turned(profile, 40))
    expect(missOf(revolution.axis, pose, [0, 0, 1])).toBeLessThan(1e-4)
    expect(revolution.profile).toHaveLength(profile.length)
    expect(rounded(revolution.tilts)).toEqual(tilts)
  })

  it('names the edge that sets the limit', () => {
    const { profile, limitingEdge } = recognised(turned(CASES[1][1]))
    const radii = [0, 1].map((k) => profile[(limitingEdge + k) % profile.length][0] * pose.scale)
    expect(radii.map((radius) => Math.round(radius)).sort((a, b) => a - b)).toEqual([5, 10])
  })

  it('is no cube, nut, cross-drilled pin, split ring or shaft with a flat', () => {
    const pin = cylinder(10, [0, 30])
    const others = [
      cube(),
      cylinder(10, [0, 8], 10, 6),
      pin.subtract(cylinder(1, [-20, 20]).rotate([90, 0, 0]).translate([0, 0, 15])),
      pin.subtract(cylinder(9.8, [-1, 31])).subtract(box([0, 20], [-0.2, 0.2], [-1, 31])),
      pin.subtract(box([9.8, 20], [-20, 20], [20, 31])),
    ]
    expect(others.map(recognised)).toEqual(others.map(() => null))
  })
})

describe('the rule for free tilts', () => {
  /** Star-shaped, so simple; about a point of the axis, or clear of it. */
  function randomProfile(random) {
    const bored = random() < 0.4
    const count = 3 + Math.floor(4 * random())
    return Array.from({ length: count }, (_, i) => {
      const reach = 4 + 6 * random()
      const onAxis = !bored && (i === 0 || i === count - 1)
      const share = onAxis ? i / (count - 1) : (i + 0.4 * random() - 0.2) / (bored ? count : count - 1)
      const angle = (bored ? 2 * Math.PI : Math.PI) * share
      return [onAxis ? 0 : (bored ? 12 : 0) + reach * Math.sin(angle), -reach * Math.cos(angle)]
    })
  }

  /** Lines pass close to the circles of the corners, where a second crossing shows first. */
  function someLineEntersTwice(profile, tilt, random, lines) {
    const direction = [Math.sin(radians(tilt)), 0, Math.cos(radians(tilt))]
    for (let line = 0; line < lines; line++) {
      const [r, z] = profile[line % profile.length]
      const [turn, off] = [2 * Math.PI * random(), 10 ** (-3 * random())]
      const radius = r + off * (random() - 0.5)
      // At a cone's tip the quadratic's two roots cannot be told apart.
      if (Math.abs(radius) < 1e-3) continue
      const point = [radius * Math.cos(turn), radius * Math.sin(turn), z + off * (random() - 0.5)]
      if (crossingsOfTurned(profile, point, direction) > 2) return true
    }
    return false
  }

  it('agrees with lines cast at the smooth solid', () => {
    const random = seededRandom(4)
    const seen = { free: 0, locked: 0 }
    for (const profile of [
      ...CASES.map(([, points]) => points),
      ...Array.from({ length: 120 }, () => randomProfile(random)),
    ]) {
      const { tilts } = freeTiltsOf(profile, 1e-9)
      const limit = tilts[0]?.[0] === 0 ? tilts[0][1] : 45
      for (const tilt of [0, 90, limit - 1, limit + 1, 45.5, 75].filter((x) => x >= 0 && x <= 90)) {
        const free = tilts.some(([from, to]) => tilt >= from && tilt <= to)
        seen[free ? 'free' : 'locked']++
        const found = someLineEntersTwice(profile, tilt, random, free ? 1500 : 100000)
        expect(found, `${JSON.stringify(profile)} at ${tilt}°`).toBe(!free)
      }
    }
    expect(Math.min(seen.free, seen.locked)).toBeGreaterThan(100)
  })
})

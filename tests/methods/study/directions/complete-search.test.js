import { describe, expect, it } from 'vitest'
import { directionInto, directionOutOf, frameAlong, pointOutOf } from '../../../../src-worker/geometry/frame'
import { degrees, radians, seededRandom } from '../../../../src-worker/geometry/scalar'
import { angleBetweenAxes, hemisphereSamples, ringAround } from '../../../../src-worker/geometry/sphere'
import { along, cross, scale, unit } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { facetsOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, meshInto } from '../../../../src-worker/mesh/mesh'
import { ConeProver } from '../../../../src-worker/design/pull/blocked-cone'
import { decideDirections } from '../../../../src-worker/design/pull/complete-search'
import { directions, mapDirections } from '../../../../src-worker/methods/study/directions/method'
import { mold } from '../../../../src-worker/methods/mold/method'
import { locksAlong, surveyOf } from '../../../../src-worker/design/pull/survey'
import { isPiece } from '../../../../src-worker/result/result'
import { verified } from '../../../../src-worker/result/verify'
import { box, CrossSection, cylinder, Manifold, randomPose } from '../../../shapes/build'
import {
  cube,
  missOf,
  partIn,
  plateWithHole,
  POCKET_AXIS,
  POSES,
  slantedPocket,
  twoPockets,
} from '../../../design/pull/cases'
import { crossingsOf } from './lines'

const decide = (survey) => decideDirections(survey, (work) => work < 2e7)

/** The faces that look up, in plan, less their union: 0 exactly when no two overlap. */
function overlapOf(mesh, direction) {
  const local = meshInto(frameAlong(direction, undefined, cornersOf(mesh, 0)[0]), mesh)
  const { normals, areas } = facetsOf(local)
  const up = [...areas.keys()].filter((t) => normals[3 * t + 2] > 0)
  const shadow = new CrossSection(
    up.map((t) => cornersOf(local, t).map(([x, y]) => [x, y])),
    'Positive',
  ).area()
  return up.reduce((sum, t) => sum + areas[t] * normals[3 * t + 2], 0) / shadow - 1
}

/** Each direction lies in some witness's cone, and its line through the witness enters the part on both sides. */
function expectProof(mesh, witnesses, count) {
  for (const direction of hemisphereSamples(count)) {
    const witness = witnesses.find((cone) => degrees(angleBetweenAxes(cone.direction, direction)) <= cone.angle)
    const stations = crossingsOf(mesh, witness.point, direction)
    const [behind, ahead] = [stations.filter((t) => t < 0).length, stations.filter((t) => t > 0).length]
    expect([behind > 0, ahead > 0, behind % 2, ahead % 2]).toEqual([true, true, 0, 0])
  }
}

describe.each(POSES)('the directions of a part %s', (_, pose) => {
  const mapOf = (solid) => mapDirections(partIn(solid, pose), inlineJob, 1)

  it('are all free for a cube', async () => {
    const { verdict, regions, arcs, points, samples } = await mapOf(cube())
    expect([verdict, arcs, points]).toEqual(['free', [], []])
    expect(regions).toMatchObject([{ angle: 90, samples: { length: samples.length } }])
  })

  it('are one point for a slanted blind pocket', async () => {
    const { verdict, regions, arcs, points } = await mapOf(slantedPocket())
    expect([verdict, regions, arcs, points.length]).toEqual(['free', [], [], 1])
    expect(missOf(points[0], pose, POCKET_AXIS)).toBeLessThan(1e-4)
  })

  it("include that point without a seed's help", () => {
    const { verdict, direction } = decide(surveyOf(partIn(slantedPocket(), pose)))
    expect(verdict).toBe('free')
    expect(missOf(direction, pose, POCKET_AXIS)).toBeLessThan(1e-4)
  })

  it('are two crossed arcs for a plate with a square hole', async () => {
    const { regions, arcs, points } = await mapOf(plateWithHole())
    expect([regions, points, arcs.length]).toEqual([[], [], 2])
    expect(arcs.map(({ axis }) => directionInto(pose, axis).findIndex((x) => Math.abs(x) > 0.999999)).sort()).toEqual([
      0, 1,
    ])
    for (const { axis, from, angle } of arcs) {
      const to = along(scale(from, Math.cos(radians(angle))), cross(axis, from), Math.sin(radians(angle)))
      for (const end of [from, to]) expect(missOf(end, pose, [0, 0, 1])).toBeCloseTo(63.435, 1)
    }
    const survey = surveyOf(partIn(plateWithHole(), pose))
    const isFree = (...d) => locksAlong(survey, directionOutOf(pose, unit(d))).length === 0
    expect([isFree(2, 0, 1), isFree(2.1, 0, 1), isFree(0.1, 0.1, 1)]).toEqual([true, false, false])
  })

  it('are a cone as wide as the draft for a drafted pocket', async () => {
    const { regions, arcs, points } = await mapOf(
      cube().subtract(cylinder(8, [10, 50], 8 + 40 * Math.tan(radians(3))).translate([20, 20, 0])),
    )
    expect([regions.length, arcs, points]).toEqual([1, [], []])
    expect(Math.abs(regions[0].angle - 3)).toBeLessThan(0.15)
  })

  it('do not exist for two crossed pockets', async () => {
    const { verdict, witnesses, undecided, ranked } = await mapOf(twoPockets())
    expect([verdict, undecided, ranked.some(({ free }) => free)]).toEqual(['none', [], false])
    const { mesh } = partIn(twoPockets(), pose)
    expectProof(mesh, witnesses, 300)
    expect(overlapOf(mesh, directionOutOf(pose, [0, 0, 1]))).toBeCloseTo(1700 / 1600 - 1, 5)
  })

  it('let a slanted blind pocket be molded in two pieces', async () => {
    const result = verified(await mold.run(partIn(slantedPocket(), pose), mold.schema.parse({}), inlineJob))
    expect([result.status, result.solids.filter(isPiece).length]).toEqual(['ok', 2])
  })
})

describe('the complete search', () => {
  it('says unknown, and where, when the time runs out', async () => {
    const { details, warnings } = await directions.run(partIn(twoPockets()), { draft: 1, timeLimit: 1e-9 }, inlineJob)
    expect(details.verdict).toBe('unknown')
    expect(details.undecided.length).toBeGreaterThan(0)
    expect(warnings[0].message).toMatch(/not ruled out/)
  })

  it('rules out a sealed void', () => {
    expect(decide(surveyOf(partIn(cube().subtract(box([10, 20], [10, 20], [10, 20]))))).verdict).toBe('none')
  })

  it.each([
    [0.5, 'free'],
    [4, 'none'],
  ])('takes a side recess %d tolerances deep for %s', (depth, verdict) => {
    const pocketed = cube().subtract(box([15, 25], [15, 25], [10, 41]))
    const recess = box([40 - depth * surveyOf(partIn(pocketed)).tolerance, 41], [15, 25], [15, 25])
    expect(decide(surveyOf(partIn(pocketed.subtract(recess), randomPose(3)))).verdict).toBe(verdict)
  })

  /** A block with pockets, bosses and dimples at random slants, some sharing one. */
  function randomPart(seed) {
    const random = seededRandom(seed)
    const between = (low, high) => low + (high - low) * random()
    let [solid, slant] = [box([-20, 20], [-20, 20], [-10, 10]), [0, 0, 0]]
    for (let feature = 0; feature <= seed % 3; feature++) {
      if (feature === 0 || random() < 0.6) slant = [between(-25, 25), between(-25, 25), 0]
      const [radius, sides] = [between(2, 5), 3 + Math.floor(between(0, 6))]
      const boss = random() < 0.3
      const taper = random() < 0.4 ? 1 : between(0.2, 0.9)
      const tool = boss
        ? cylinder(radius, [-6, 9], taper * radius, sides)
        : cylinder(taper * radius, [-9, 6], radius, sides)
      const placed = tool.rotate(slant).translate([12 * feature - 12, between(-8, 8), 10])
      solid = boss ? Manifold.union(solid, placed) : solid.subtract(placed)
    }
    return partIn(solid, randomPose(seed, 100))
  }

  it('agrees with line casting on random parts', () => {
    const verdicts = { free: 0, none: 0, unknown: 0 }
    for (let seed = 1; seed <= 30; seed++) {
      const survey = surveyOf(randomPart(seed))
      const { verdict, direction, witnesses } = decide(survey)
      verdicts[verdict]++
      // A strip one tolerance wide round every feature is under 1/1000 of the shadow.
      if (verdict === 'free') expect(overlapOf(survey.mesh, direction)).toBeLessThan(1e-3)
      if (verdict === 'none') {
        expectProof(survey.mesh, witnesses, 100)
        for (const { direction: axis } of survey.seeds) expect(locksAlong(survey, axis)).not.toEqual([])
      }
    }
    expect(verdicts.unknown).toBe(0)
    expect(Math.min(verdicts.free, verdicts.none)).toBeGreaterThanOrEqual(5)
  })

  it('proves no cone that reaches past the rim of a pocket', () => {
    const pose = randomPose(9, 100)
    const survey = surveyOf(partIn(cube().subtract(box([15, 25], [15, 25], [30, 41])), pose))
    const prover = new ConeProver(survey.mesh, survey.tolerance)
    const [middle, across] = [pointOutOf(pose, [20, 20, 35]), directionOutOf(pose, [1, 0, 0])]
    expect([44.5, 45].map((angle) => prover.proves(middle, across, radians(angle)))).toEqual([true, false])
    for (const edge of ringAround(across, radians(44.5), 12)) expect(locksAlong(survey, edge)).not.toEqual([])
  })
})

import { describe, expect, it } from 'vitest'
import { releaseFaults } from '../../src-worker/design/feed/assembly'
import { directionOutOf } from '../../src-worker/geometry/frame'
import { volumeOf } from '../../src-worker/mesh/measure'
import { verificationOf, verified } from '../../src-worker/result/verify'
import { expectOpens } from '../methods/mold/mold-helpers'
import { judgeMold } from '../methods/mold/random-parts'
import { box, posed, randomPose, toMesh } from '../shapes/build'
import { capMold, lifterMold, ringBead, ROUND, SQUARE, UP } from './molds'

const messages = (design) => verificationOf(design).faults.map(({ message }) => message)
const stripped = (flex) => [{ move: ['part'], direction: UP, flex }]
const HITS_CORE = ['step 2: part hits core']

function turned({ whole, solids, steps }, seed) {
  const pose = randomPose(seed, 20)
  return {
    whole: posed(whole, pose),
    solids: solids.map((solid) => ({ ...solid, mesh: posed(solid.mesh, pose) })),
    steps: steps.map((step) => ({ ...step, direction: directionOutOf(pose, step.direction) })),
  }
}

describe('flex', () => {
  it.each([
    [0.5, 0.5, []],
    [0.5, 0.4, HITS_CORE],
    [0.5, undefined, HITS_CORE],
    [4, 4, []],
    [4, 3.9, HITS_CORE],
  ])('a ring bead %f mm deep, with a flex of %s', (depth, flex, faults) => {
    const mold = capMold(...ROUND, ringBead(depth), stripped(flex))
    expect(messages(mold)).toEqual(faults)
    expect(messages(turned(mold, 3))).toEqual(faults)
  })

  it('takes a lip with square corners by its depth along the sides', () => {
    const lip = box([-15, 15], [-15, 15], [3, 3.8]).subtract(box([-13.5, 13.5], [-13.5, 13.5], [2, 6]))
    expect(messages(capMold(...SQUARE, lip, stripped(0.5)))).toEqual([])
    expect(messages(capMold(...SQUARE, lip, stripped(0.45)))).toEqual(HITS_CORE)
  })

  it('judges a narrow hook and a thin blade by their depth, not their width', () => {
    const hook = box([12, 15], [0, 0.3], [3, 3.3])
    expect(messages(capMold(...SQUARE, hook, stripped(0.5)))).toEqual(HITS_CORE)
    expect(messages(capMold(...SQUARE, hook, stripped(2)))).toEqual([])
    const slotted = SQUARE[1].add(box([13, 16], [0, 0.3], [3, 3.3]))
    const blade = (flex) => messages(capMold(SQUARE[0], slotted, box([15, 16], [5, 6], [5, 6]), stripped(flex)))
    expect(blade(0.5)).toEqual(HITS_CORE)
    expect(blade(2)).toEqual([])
  })

  it('is for the part alone', () => {
    const mold = lifterMold({ retreat: 2.4 })
    mold.steps[1].flex = 1
    expect(messages(mold)).toEqual(['step 2: lifter-1 hits core'])
  })

  it('lasts until the part has passed the bump', () => {
    const inTwo = (distance, second) =>
      capMold(...ROUND, ringBead(0.5), [
        { move: ['part'], direction: UP, distance, flex: 0.5 },
        { move: ['part'], direction: UP, ...second },
      ])
    expect(messages(inTwo(10))).toEqual([])
    expect(messages(inTwo(4))).toEqual(['step 3: part hits core'])
    expect(messages(inTwo(4, { flex: 0.5 }))).toEqual([])
    expect(messages(inTwo(4, { flex: 0.5, direction: [0, 0.01, 1] }))).toEqual([
      'step 3 changes course while the part is still stretched over core',
    ])
  })

  it.each([-1, NaN, Infinity])('must be a length, not %f', (flex) => {
    expect(messages(capMold(...ROUND, ringBead(0.5), stripped(flex)))).toEqual(['step 2 has a flex that is no length'])
  })
})

describe('simultaneous steps', () => {
  it.each([1, 2])('move a lifter along its rod, in pose %i', (seed) => {
    expect(messages(turned(lifterMold(), seed))).toEqual([])
    expect(messages(turned(lifterMold({ retreat: 2 }), seed))).toEqual(['step 2: lifter-1 hits core'])
    expect(messages(turned(lifterMold({ lean: 3 }), seed))).toEqual(['step 4: part hits lifter-1'])
  })

  it('are not the same steps one after the other', () => {
    const mold = lifterMold()
    mold.steps[2].simultaneous = false
    expect(messages(mold)).toContain('step 2: lifter-1 hits core')
  })

  it('must be straight and have a distance', () => {
    const mold = lifterMold()
    delete mold.steps[1].distance
    expect(messages(mold)).toEqual([expect.stringMatching(/^step 2 is simultaneous with another/)])
  })

  it('release a runner that leaves with the part', () => {
    const runner = (z) => ({ name: 'runner', role: 'void', mesh: toMesh(box([-28, -20], [-1, 1], z)) })
    const mold = lifterMold()
    const cavityless = { ...mold, solids: mold.solids.filter(({ name }) => name !== 'cavity') }
    expect(releaseFaults(cavityless, runner([0, 2]), 0.01)).toEqual([])
    const overLifter = { name: 'runner', role: 'void', mesh: toMesh(box([6, 8], [-1, 1], [12, 13])) }
    expect(releaseFaults(cavityless, overLifter, 0.01)).toEqual([])
    const underLifter = { ...overLifter, mesh: toMesh(box([6, 10], [-1, 1], [-20, -16])) }
    expect(releaseFaults(cavityless, underLifter, 0.01)).not.toEqual([])
  })
})

describe("the tests' own judges", () => {
  const judges = [
    (mold) => expectOpens({ ...mold, verification: { tolerance: 0.01, faults: [] } }),
    (mold) => judgeMold(mold, volumeOf(mold.solids[0].mesh)),
  ]
  it.each([0, 1])('judge %i knows flex and simultaneous steps', (i) => {
    judges[i](lifterMold())
    judges[i](capMold(...ROUND, ringBead(0.5), stripped(0.5)))
    expect(() => judges[i](lifterMold({ retreat: 1.5 }))).toThrow(/lifter-1 cuts core/)
    expect(() => judges[i](capMold(...ROUND, ringBead(2), stripped(0.2)))).toThrow(/core cuts part/)
  })
})

describe('the verifier judges for itself', () => {
  it('whatever the result claims', () => {
    const claim = { verification: { tolerance: 0.01, faults: [] } }
    expect(verified({ ...lifterMold({ lean: 3 }), ...claim }).status).toBe('infeasible')
  })

  it('and remembers an answer only for the same meshes and steps, as a copy', () => {
    const mold = capMold(...ROUND, ringBead(0.5), stripped(0.4))
    verificationOf(mold).faults.length = 0
    expect(messages(mold)).toEqual(HITS_CORE)
    mold.steps[1].flex = 0.5
    expect(messages(mold)).toEqual([])
    mold.solids[2].mesh = toMesh(box([0, 1], [0, 1], [0, 1]))
    expect(messages(mold)).not.toEqual([])
  })
})

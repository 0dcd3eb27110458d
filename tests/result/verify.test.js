import { describe, expect, it } from 'vitest'
import { directionOutOf, IDENTITY } from '../../src-worker/geometry/frame'
import { flippedMesh } from '../../src-worker/mesh/mesh'
import { resultOf } from '../../src-worker/result/result'
import { verificationOf, verified } from '../../src-worker/result/verify'
import { box, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const BLOCK = box([-30, 30], [-30, 30], [-15, 25])
const PLAIN = box([-10, 10], [-10, 10], [0, 10])
const UP = [0, 0, 1]
const STEPS = [
  { move: ['cavity'], direction: UP },
  { move: ['part'], direction: UP },
]

/** The block minus the part, split just above z = 0: a plane on the flat face itself leaves a film. */
function flatMold(part, edit = (pieces) => pieces) {
  const [cavity, core] = edit(BLOCK.subtract(part).splitByPlane(UP, 1e-4))
  const solids = Object.entries({ part, cavity, core }).map(([name, solid]) => ({
    name,
    role: name,
    mesh: toMesh(solid),
  }))
  return resultOf(IDENTITY, { whole: toMesh(BLOCK), solids, steps: STEPS })
}

const messages = (design) => verificationOf(design).faults.map(({ message }) => message)
const dimpled = (depth, size) => PLAIN.subtract(box([10 - depth, 11], [0, size], [4, 4 + size]))

describe('the verifier', () => {
  it.each([1, 2, 3])('passes a sound mold and fails a locked one in pose %i', (seed) => {
    const pose = randomPose(seed, 20)
    const turned = (design) => ({
      whole: posed(design.whole, pose),
      solids: design.solids.map((solid) => ({ ...solid, mesh: posed(solid.mesh, pose) })),
      steps: STEPS.map((step) => ({ ...step, direction: directionOutOf(pose, UP) })),
    })
    expect(messages(turned(flatMold(PLAIN)))).toEqual([])
    expect(messages(turned(flatMold(dimpled(0.005, 3))))).toEqual([])
    expect(messages(turned(flatMold(dimpled(0.03, 3))))).toEqual(['step 1: cavity hits part'])
  })

  it('finds a lock far too small for sampling', () => {
    expect(messages(flatMold(dimpled(0.03, 0.03)))).toEqual(['step 1: cavity hits part'])
  })

  it('finds a blade thinner than the tolerance that stands deep in the part', () => {
    const slit = PLAIN.subtract(box([5, 11], [0, 0.004], [4, 6]))
    expect(messages(flatMold(slit))).toContain('step 1: cavity hits part')
  })

  it('follows solids that stop short', () => {
    const design = flatMold(PLAIN)
    const steps = (distance) => [
      { move: ['cavity'], direction: UP, distance },
      { move: ['part'], direction: [1, 0, 0] },
    ]
    expect(messages({ ...design, steps: steps(10.5) })).toEqual([])
    expect(messages({ ...design, steps: steps(9.5) })).toEqual(['step 2: part hits cavity'])
  })

  it('wants the part freed', () => {
    const design = flatMold(PLAIN)
    expect(messages({ ...design, steps: STEPS.slice(0, 1) })).toEqual(['the steps leave part, core together'])
    expect(messages({ ...design, steps: undefined })).toEqual(['a reusable mold needs opening steps'])
    expect(messages({ ...design, steps: undefined, sacrificial: true })).toEqual([])
    expect(messages({ ...design, steps: [{ move: ['lid'], direction: UP }] })).toEqual([
      'step 1 moves lid, which is not there',
    ])
  })

  it('names gaps, overlaps, loose bodies and films', () => {
    const edited = (edit) => messages(flatMold(PLAIN, edit)).join('; ')
    const lump = box([15, 25], [15, 25], [-8, -2])
    expect(edited(([cavity, core]) => [cavity, core.subtract(lump)])).toMatch(/a gap belongs to no solid/)
    expect(edited(([cavity, core]) => [cavity.add(lump), core])).toMatch(/cavity and core overlap/)
    expect(edited(([cavity, core]) => [cavity.add(lump), core.subtract(lump)])).toMatch(/cavity is 2 separate bodies/)
    const film = Manifold.difference(box([-10.004, 10.004], [-10.004, 10.004], [0, 9]), PLAIN)
    expect(edited(([cavity, core]) => [cavity.subtract(film), core.add(film)])).toMatch(/core has films/)
  })

  it('names open and inside-out solids', () => {
    const design = flatMold(PLAIN)
    const withCore = (change) => ({
      ...design,
      solids: design.solids.map((s) => (s.name === 'core' ? { ...s, mesh: change(s.mesh) } : s)),
    })
    expect(messages(withCore(flippedMesh))).toContain('core is empty or inside out')
    expect(messages(withCore((mesh) => ({ ...mesh, triangles: mesh.triangles.slice(3) })))).toContain(
      'core is not closed',
    )
  })

  it('withholds the pieces of a failed design', () => {
    const result = verified(flatMold(dimpled(2, 3)))
    expect(result.status).toBe('infeasible')
    expect(result.reason).toMatch(/cavity hits part/)
    expect(result.solids.map(({ role }) => role)).toEqual(['part'])
    expect(result.warnings[0].at[0]).toBeGreaterThan(7.9)
  })
})

import { expect } from 'vitest'
import { directionOutOf, IDENTITY } from '../../../src-worker/geometry/frame'
import { inlineJob } from '../../../src-worker/job'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { partOf } from '../../../src-worker/mesh/part'
import { mold } from '../../../src-worker/methods/mold/method'
import { isPiece } from '../../../src-worker/result/result'
import { verified } from '../../../src-worker/result/verify'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'
import { posed, toMesh } from '../../shapes/build'
import { overlapsOnTheWay, thickLumps } from './stations'

/** Molds a solid without shrinkage. `pull` is given before the pose, and turned with it. */
export async function molded(solid, { pull, ...parameters } = {}, pose = IDENTITY) {
  const part = partOf(posed(solid.triangles ? solid : toMesh(solid), pose))
  const settings = mold.schema.parse({ shrinkage: 0, pull: pull && directionOutOf(pose, pull), ...parameters })
  return verified(await mold.run(part, settings, inlineJob))
}

export const piecesOf = (result) => result.solids.filter(isPiece)
export const meshNamed = (result, name) => result.solids.find((solid) => solid.name === name).mesh
export const volumeNamed = (result, name) => volumeOf(meshNamed(result, name))
export const figure = (result, key) => result.figures.find((one) => one.key === key)?.value
export const curvesOfKind = (result, kind) => result.curves.filter((curve) => curve.kind === kind)

/** Within the film that the cutters' inset and nudge may move from one piece to another. */
export const expectVolume = (actual, wanted) => expect(Math.abs(actual - wanted)).toBeLessThan(2)

/**
 * The result is a mold of `count` pieces that opens. Judged with booleans at stations along every step,
 * so that it shares no code with the product's own verifier.
 */
export function expectOpens(result, count) {
  expect(result.reason).toBeUndefined()
  expect(result.verification.faults).toEqual([])
  if (count) expect(piecesOf(result).map(({ name }) => name)).toHaveLength(count)
  const total = result.solids.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
  expect(total / volumeOf(result.whole)).toBeCloseTo(1, 4)

  scoped((own) => {
    const present = new Map(
      result.solids.filter(({ role }) => role !== 'void').map(({ name, mesh }) => [name, own(toSolid(mesh))]),
    )
    const stations = (distance) => (distance ? [0.1 * distance, 0.4 * distance, distance] : [0.4, 3, 11])
    for (const { overlap, flex, what } of overlapsOnTheWay(present, result.steps, stations, own)) {
      expect(thickLumps(overlap, result.verification.tolerance + flex, own), what).toEqual([])
    }
    expect(present.has('part') && present.size > 1).toBe(false)
  })
}

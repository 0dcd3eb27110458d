// The independent check of a split, from its meshes alone and by booleans.
import { expect } from 'vitest'
import { boundsOf, boxDiagonal } from '../../../../src-worker/geometry/box'
import { frameAlong } from '../../../../src-worker/geometry/frame'
import { meanOf } from '../../../../src-worker/geometry/triangle'
import { negate } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { areaOf, volumeOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, meshInto, toleranceOf, triangleCount } from '../../../../src-worker/mesh/mesh'
import { selfCrossings } from '../../../../src-worker/mesh/repair/crossings'
import { materials } from '../../../../src-worker/methods/print/materials/method'
import { verified } from '../../../../src-worker/result/verify'
import { scoped, toSolid } from '../../../../src-worker/solid/manifold'
import { levelGround, shadowSolid } from '../../../../src-worker/solid/shadow-solid'
import { gridOf } from '../../../../src-worker/spatial/plan-grid'

export const split = async (part, choices = {}) =>
  verified(await materials.run(part, materials.schema.parse(choices), inlineJob))

export const piecesOf = (result) => result.details.pieces.map((piece, i) => ({ ...piece, mesh: result.solids[i].mesh }))

/** The volume of each obstacle that `mover` passes through on its way out. */
export function sweptOverlaps(mover, direction, obstacles) {
  // Seen from behind, all that a solid sweeps is its shadow.
  const frame = frameAlong(negate(direction))
  const surface = meshInto(frame, mover)
  const far = 2 * Math.max(...obstacles.map(({ positions }) => boxDiagonal(boundsOf(positions))), boxDiagonal(boundsOf(mover.positions))) // prettier-ignore
  return scoped((own) => {
    const sweep = own(toSolid(shadowSolid(surface, levelGround(surface, -far, 1), -far - 1, toleranceOf(mover) / 200)))
    return obstacles.map((mesh) => own(sweep.intersect(own(toSolid(meshInto(frame, mesh))))).volume())
  })
}

export function expectSound(result, part) {
  expect(result.reason).toBeUndefined()
  const pieces = piecesOf(result)
  const whole = meshInto(result.frame, part.mesh)
  const tolerance = toleranceOf(whole)
  expect(pieces.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0) / volumeOf(whole)).toBeCloseTo(1, 8)
  for (const { mesh } of pieces) {
    expect(selfCrossings(mesh, tolerance / 100)).toEqual([])
    expect(scoped((own) => own(toSolid(mesh)).decompose().map(own).filter((body) => body.volume() > 0).length)).toBe(1) // prettier-ignore
  }

  const misplaced = []
  for (let t = 0; t < triangleCount(whole); t++) {
    const colour = `#${Buffer.from(part.colours.subarray(3 * t, 3 * t + 3)).toString('hex')}`
    const [a, b, c] = cornersOf(whole, t)
    const isCovered = (p) => pieces.some((piece) => piece.colour === colour && gridOf(piece.mesh).surfaceWithin(p, 1e-6 * tolerance)) // prettier-ignore
    if (![a, b, c, meanOf([a, b, c])].every(isCovered)) misplaced.push(t)
  }
  expect(misplaced).toEqual([])

  // A sweep holds the piece itself, so this also shows that no two overlap where they stand.
  for (const piece of pieces.slice(0, -1)) {
    const present = pieces.filter((other) => other !== piece && (other.stage ?? Infinity) >= piece.stage)
    const overlaps = sweptOverlaps(piece.mesh, piece.direction, present.map(({ mesh }) => mesh)) // prettier-ignore
    expect(Math.max(...overlaps)).toBeLessThan(0.02 * tolerance * areaOf(piece.mesh))
  }
  expect(result.steps).toEqual(pieces.slice(0, -1).map(({ name, direction }) => ({ move: [name], direction })))
}

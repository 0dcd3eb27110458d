// Built parts, and questions about the molds that they get.
import { expect } from 'vitest'
import { pointInto } from '../../../src-worker/geometry/frame'
import { inlineJob } from '../../../src-worker/job'
import { volumeOf } from '../../../src-worker/mesh/measure'
import { partOf } from '../../../src-worker/mesh/part'
import { shellsOf } from '../../../src-worker/mesh/topology'
import { subMesh } from '../../../src-worker/mesh/mesh'
import { releaseFaults } from '../../../src-worker/design/feed/assembly'
import { mold } from '../../../src-worker/methods/mold/method'
import { verified } from '../../../src-worker/result/verify'
import { toSolid } from '../../../src-worker/solid/manifold'
import { box, cylinder, Manifold, toMesh } from '../../shapes/build'

/** 60 × 40 × 12, open below, with 2 mm walls. */
export const tray = () => box([-30, 30], [-20, 20], [0, 12]).subtract(box([-28, 28], [-18, 18], [-1, 10]))
export const cup = () => cylinder(20, [0, 25], 18).subtract(cylinder(18, [-0.01, 23], 16))
/** Flat, with prongs along +y that end at y = 40 and y = 30. */
export const fork = () =>
  Manifold.union([box([-20, 20], [0, 8], [0, 6]), box([-20, -12], [0, 40], [0, 6]), box([12, 20], [0, 30], [0, 6])])
/** A strip bent to an arch, whose parting line lies in no plane. */
export const arch = () =>
  box([-25, 25], [-12, 12], [0, 2.5])
    .refineToLength(3)
    .warp((p) => (p[2] += 8 * Math.cos(p[0] / 16)))
/** A tray with a window in its +x wall, which takes a slide. */
export const windowed = () => tray().subtract(box([25, 35], [-5, 5], [3, 7]))

/** The mold, verified again from its meshes alone. */
export async function moldOf(shape, choices) {
  const parameters = mold.schema.parse({ shrinkage: 0, pull: [0, 0, 1], ...choices })
  const result = verified(await mold.run(partOf(shape.positions ? shape : toMesh(shape)), parameters, inlineJob))
  expect(result.reason).toBeUndefined()
  expect(result.verification.faults).toEqual([])
  expect(result.warnings.filter(({ message }) => /left out/.test(message))).toEqual([])
  const meshOf = (name) => result.solids.find((solid) => solid.name === name)?.mesh
  return {
    ...result,
    feed: result.details.feed,
    meshOf,
    figure: (key) => result.figures.find((figure) => figure.key === key)?.value,
    volume: (name) => volumeOf(meshOf(name)),
    bodies: (name) => shellsOf(meshOf(name)).map((shell) => subMesh(meshOf(name), shell)),
    gap: (a, b) => toSolid(meshOf(a)).minGap(toSolid(meshOf(b)), 20),
    locks: (name) => releaseFaults(result, { name, mesh: meshOf(name) }, result.verification.tolerance),
    /** From the file's frame. */
    into: (p) => pointInto(result.frame, p),
    said: result.warnings.map(({ message }) => message).join('\n'),
  }
}

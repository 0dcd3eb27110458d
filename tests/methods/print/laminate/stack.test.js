// The block that the drawings make, as against the smooth solids.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { importPart } from '../../../../src-worker/formats/import'
import { X, Z } from '../../../../src-worker/geometry/vec3'
import { laminate } from '../../../../src-worker/methods/print/laminate/method'
import { stackFindings } from '../../../../src-worker/methods/print/laminate/stack'
import { box, cylinder, Manifold, toMesh } from '../../../shapes/build'
import { figure, runOn } from '../../mill/milling-helpers'
import { expectCleared, stackInterference } from './judge'

const run = (shape, choices) => runOn(laminate, shape, { up: Z, burn: 1, ...choices })
const sideHole = (radius, from, to) => cylinder(radius, [from, to], radius, 24).rotate([0, 90, 0])
const block = box([-20, 20], [-15, 15], [-8, 8])
const ball = Manifold.sphere(15, 32)
const cup = (await importPart(readFileSync('resources/samples/cup-with-side-hole.3mf'), 'cup')).part.mesh

test.each([
  ['two side holes', block.subtract(sideHole(3, 10, 21)).subtract(sideHole(3, -21, -10)), 1],
  [
    'holes off the middle of a face',
    block
      .subtract(sideHole(2, 12, 21).translate(0, 9, 3))
      .subtract(sideHole(4, 5, 16).rotate([0, 0, 90]).translate(-11, 0, -2)),
    1,
  ],
  ['the sample cup', cup, 3],
])('every sheet parts the plugs of %s from the halves', { timeout: 120_000 }, async (_, shape, layer) => {
  const choices = { pull: Z, layer, clearance: 0.3 }
  const result = await run(shape, choices)
  expect([result.caveat, figure(result, 'plugs') > 0]).toEqual([undefined, true])
  for (let i = 0; i < figure(result, 'layers'); i++) expectCleared(result, i, choices)
})

test('a seam that is not drawn is found', () => {
  const solids = [
    { name: 'part', role: 'part', mesh: toMesh(box([-10, -5], [-10, 10], [-1, 1])) },
    { name: 'a', role: 'piece', mesh: toMesh(box([-5, 2], [-10, 10], [-1, 1])) },
    { name: 'b', role: 'piece', mesh: toMesh(box([2, 10], [-10, 10], [-1, 1])) },
  ]
  const line = (x, to) => ({ points: [[x, -10], [x, to]], closed: false }) // prettier-ignore
  const layers = [10, 9].map((to) => ({ paths: { part: [line(-4.85, 10)], waste: [line(2, to)] } }))
  const cutting = { half: [10, 10, 1], thickness: 1, clearance: 0.3, beam: 0.3 }
  expect(stackFindings(solids, [{ move: ['b'], direction: X }], layers, cutting)).toEqual({
    bridges: [{ names: ['a', 'b'], sheets: [2], at: [expect.any(Number), expect.any(Number), 0.5] }],
    catches: [],
  })
})

test.each([35, 60])('a plug whose steps would catch at %i° does not slant out', { timeout: 60_000 }, async (lean) => {
  const choices = { layer: 3, clearance: 0.3 }
  const result = await run(ball.subtract(cylinder(4, [-20, 20], 4, 16).rotate([0, lean, 0])), choices)
  expect(result.caveat).toBe('Diced waste still holds the part')
  expect(result.warnings.at(-1).message).toMatch(/steps would catch/)
  expect(stackInterference(result, choices)).toBeLessThan(0.01)
})

test('a plug with clearance for its steps does', { timeout: 60_000 }, async () => {
  const choices = { layer: 1, clearance: 0.6, pull: Z }
  const result = await run(block.subtract(cylinder(3, [-20, 20], 3, 12).rotate([0, 20, 0])), choices)
  expect([result.caveat, figure(result, 'plugs')]).toEqual([undefined, 1])
  expect(stackInterference(result, choices)).toBeLessThan(0.01)
})

test('halves that are told to open on a slant, and catch, are not called good', { timeout: 60_000 }, async () => {
  const choices = { layer: 3, clearance: 0.3, pull: [1, 0, 1] }
  const result = await run(cylinder(8, [-12, 12], 8, 16).rotate([0, 45, 0]), choices)
  expect(stackInterference(result, choices)).toBeGreaterThan(10)
  expect(result.caveat).toMatch(/steps catch/)
  expect(result.warnings[0]).toEqual({ message: expect.stringMatching(/half hits/), at: expect.any(Array) })
})

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { importPart } from '../../src-worker/formats/import'
import { writeStl } from '../../src-worker/formats/stl'
import { write3mf } from '../../src-worker/formats/write/3mf'
import { withColours } from '../../src-worker/formats/write/colours'
import { writeStep } from '../../src-worker/formats/write/step'
import { angleBetween, cross, length, sub } from '../../src-worker/geometry/vec3'
import { inlineJob } from '../../src-worker/job'
import { volumeOf } from '../../src-worker/mesh/measure'
import { cornersOf, triangleCount } from '../../src-worker/mesh/mesh'
import { mold } from '../../src-worker/methods/mold/method'
import { HOSTILE, SHAPES, smallMold } from '../formats/results'
import { toMesh } from '../shapes/build'
import { admesh, occtSolids, prusaObjects } from './tools'

const stepOf = (mesh) => writeStep([{ name: 'solid', mesh, colour: '#808080' }], 'solid')

/** admesh takes a normal from the first corner in float32, so it gets it wrong where that corner is this sharp or flat. */
const sliversOf = (mesh) =>
  Array.from({ length: triangleCount(mesh) }, (_, t) => cornersOf(mesh, t)).filter(
    ([a, b, c]) => Math.sin(angleBetween(sub(b, a), sub(c, a))) < 1e-3 || length(cross(sub(b, a), sub(c, a))) < 1e-12,
  ).length

function expectSound(mesh) {
  const solids = occtSolids(stepOf(mesh))
  expect(solids.filter(({ valid }) => !valid)).toEqual([])
  expect(solids.reduce((sum, { volume }) => sum + volume, 0) / volumeOf(mesh)).toBeCloseTo(1, 5)
  const { faults, normalsFixed, volume } = admesh(writeStl(mesh))
  expect(faults).toEqual([])
  expect(normalsFixed).toBeLessThanOrEqual(sliversOf(mesh))
  expect(volume / volumeOf(mesh)).toBeCloseTo(1, 3) // admesh sums in float32
  const objects = prusaObjects(write3mf([{ name: 'solid', mesh, colour: '#808080' }], 'solid'))
  expect(objects).toMatchObject([{ manifold: 'yes', number_of_facets: String(triangleCount(mesh)) }])
  expect(objects[0].volume / volumeOf(mesh)).toBeCloseTo(1, 3)
}

test.each(Object.keys(SHAPES))('%s', (name) => expectSound(toMesh(SHAPES[name][0])))

test.each(['enclosure-lid.step', 'knob.3mf', 'duck.3mf'])('the mold of %s', async (file) => {
  const { part } = await importPart(readFileSync(new URL(`../../resources/samples/${file}`, import.meta.url)), file)
  const { status, solids } = await mold.run(part, mold.schema.parse({}), inlineJob)
  expect([status, solids.length]).toEqual(['ok', 3])
  for (const { mesh } of solids) expectSound(mesh)
})

test('an assembly holds each solid', () => {
  const { solids } = smallMold()
  const found = occtSolids(writeStep(withColours(solids), HOSTILE))
  expect(found).toMatchObject(solids.map(({ mesh }) => ({ valid: true, volume: expect.closeTo(volumeOf(mesh), 2) })))
})

test('the judges notice a missing face', () => {
  const mesh = toMesh(Object.values(SHAPES)[0][0])
  expect(admesh(writeStl({ ...mesh, triangles: mesh.triangles.slice(3) })).faults).not.toEqual([])
  const open = new TextDecoder().decode(stepOf(mesh)).replace(/(?<=CLOSED_SHELL\('',\()#\d+,/, '')
  expect(occtSolids(open).filter(({ valid }) => valid)).toEqual([])
})

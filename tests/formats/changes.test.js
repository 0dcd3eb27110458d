// What import changes reaches every result, with its place.
import { expect, test } from 'vitest'
import { pointOutOf } from '../../src-worker/geometry/frame'
import { distance } from '../../src-worker/geometry/vec3'
import { inlineJob as job } from '../../src-worker/job'
import { operations } from '../../src-worker/jobs/operations'
import { facetsOf } from '../../src-worker/mesh/measure'
import { cornersOf, flippedMesh, joinedMeshes, meshOf, subMesh } from '../../src-worker/mesh/mesh'
import { subjectOf } from '../../src-worker/project/subject'
import { box, cylinder, toMesh } from '../shapes/build'
import { asciiStl, cube, obj, open, textOf } from './fixtures'

const brick = (...ranges) => toMesh(box(...ranges))
const run = async (method, part, choices = {}) => (await operations.run({ method, part, choices }, job)).result

/** A plate whose bore at (10, 15) has lost its wall. */
function lostBore() {
  const plate = toMesh(box([0, 40], [0, 30], [0, 10]).subtract(cylinder(2, [-1, 11]).translate([10, 15, 0])))
  const isWall = (t) => cornersOf(plate, t).every(([x, y]) => Math.hypot(x - 10, y - 15) < 2.01)
  return obj(
    subMesh(
      plate,
      [...facetsOf(plate).areas.keys()].filter((t) => !isWall(t)),
    ),
  )
}

function expectBothMouths(warnings, toPart) {
  const places = warnings.filter(({ message }) => /Filled a hole/.test(message)).map(({ at }) => toPart(at))
  expect(places).toHaveLength(2)
  for (const z of [0, 10]) expect(Math.min(...places.map((at) => distance(at, [10, 15, z])))).toBeLessThan(1e-3)
}

test.each([
  ['mold', { pull: [0, 0, -1], shrinkage: 2 }],
  ['analyse', { pull: [1, 0, 0] }],
  ['rough', { side: [0, 1, 0], stockTop: 1 }],
])('%s names both mouths of a lost bore, in its own frame', async (method, choices) => {
  const result = await run(method, (await open(lostBore())).part, choices)
  expectBothMouths(result.warnings, (at) => pointOutOf(result.frame, at))
})

test("so do the mold's files, and the studies of its pieces", async () => {
  const { part } = await open(lostBore())
  const result = await run('mold', part, { pull: [0, 0, 1] })
  const files = operations.exportResult(
    { result, method: 'mold', partName: 'plate', parameters: {}, formats: ['report'] },
    job,
  )
  for (const name of ['report.html', 'result.json']) {
    expect(textOf(files.find((file) => file.name === name).bytes)).toContain('at (10, 15, 10) in the file')
  }
  const piece = subjectOf({ part, studies: [{ method: 'mold', outcome: { result } }] }, { piece: 'core' })
  const study = await run('analyse', piece, { pull: [0, 0, 1] })
  expectBothMouths(study.warnings, (at) => pointOutOf(result.frame, pointOutOf(study.frame, at)))
})

test('a part from an early project repeats its repairs', async () => {
  const { part } = await open(lostBore())
  const { warnings } = await run('analyse', { ...part, changes: undefined }, { pull: [0, 0, 1] })
  expect(warnings[0]).toEqual({ message: expect.stringMatching(/^Filled 2 holes/), kind: 'import' })
})

const sheet = meshOf([30, 0, 0, 38, 0, 0, 30, 8, 0], [0, 1, 2])
test.each([
  [
    'overlapping bodies',
    brick([5, 15], [5, 15], [5, 15]),
    /United bodies 1 and 2/,
    (p) => p.includes(10) && p.includes(5),
  ],
  [
    'a swallowed body',
    brick([2, 4], [2, 4], [2, 4]),
    /United body 2 with the material/,
    (p) => p.every((x) => x === 3),
  ],
  ['a stray sheet', sheet, /Dropped a stray shell of 32 mm²/, ([x]) => x >= 30],
  ['a reversed body', flippedMesh(brick([20, 22], [0, 2], [0, 2])), /faced the other way/, ([x]) => x === 21],
])('%s: the change has its place', async (_, other, message, isRightPlace) => {
  const { report } = await open(obj(joinedMeshes([cube(10), other])))
  expect(report.changes).toEqual([{ message: expect.stringMatching(message), at: expect.toSatisfy(isRightPlace) }])
})

test('bodies that lie apart, and loose triangles, are no change', async () => {
  const { report } = await open(asciiStl(joinedMeshes([cube(10), brick([20, 22], [0, 2], [0, 2])])))
  expect(report.changes).toEqual([])
})

test('many changes of one kind are counted', async () => {
  const inner = Array.from({ length: 30 }, (_, i) => brick([1 + 3 * i, 2 + 3 * i], [1, 2], [1, 2]))
  const { report } = await open(obj(joinedMeshes([cube(100), ...inner])))
  expect(report.changes).toHaveLength(13)
  expect(report.changes[12].message).toBe('United bodies in 18 more places.')
})

test.each([
  ['UTF-8', Buffer.from('Крышка'), 0],
  ['Windows-1251', Buffer.from([0xca, 0xf0, 0xfb, 0xf8, 0xea, 0xe0]), 1],
  ['Shift JIS', Buffer.from([0x8a, 0x57]), 1],
])('a name in %s', async (_, name, warnings) => {
  const { report } = await open(Buffer.concat([Buffer.from('o '), name, Buffer.from(`\n${obj(cube())}`)]))
  expect(report.warnings).toEqual(Array(warnings).fill(expect.stringContaining('code page')))
})

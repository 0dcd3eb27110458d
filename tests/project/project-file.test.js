import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src-worker/errors'
import { inlineJob } from '../../src-worker/job'
import { operations } from '../../src-worker/jobs/operations'
import { decodeMessage, encodeMessage } from '../../src-worker/jobs/wire'
import { volumeOf } from '../../src-worker/mesh/measure'
import { isProjectFile, MOLD, studyOf, withChoices, withStudy } from '../../src-worker/project/project'
import { openProject, packProject } from '../../src-worker/project/project-file'
import { verdictOf } from '../../src-worker/result/verdict'
import { verified } from '../../src-worker/result/verify'
import { lifterMold } from '../result/molds'

// Saved by the first release. Never replace it or relax what is asked of it: users have such files.
const FORMAT_1 = new Uint8Array(readFileSync(new URL('format-1.moldwright', import.meta.url)))
const open = (bytes) => openProject(bytes, 'a.moldwright')
const project = open(FORMAT_1)

/** The file with its project.json changed, and a checksum to match. */
function rewritten(change) {
  const entries = unzipSync(FORMAT_1)
  const index = JSON.parse(strFromU8(entries['project.json']))
  change(index, entries)
  const bytes = strToU8(JSON.stringify(index))
  return zipSync({
    ...entries,
    'project.json': bytes,
    'project.sha256': strToU8(createHash('sha256').update(bytes).digest('hex')),
  })
}

describe('the file of format 1', () => {
  const { choices, outcome } = studyOf(project, MOLD)

  test('opens whole: source, options, part, choices and results', () => {
    expect(project.source.name).toBe('tray.stl')
    expect(project.source.bytes).toHaveLength(84 + (50 * project.part.mesh.triangles.length) / 3)
    expect(project.importOptions).toEqual({ units: 'cm' })
    // 30 × 20 × 10, less a pocket of 26 × 16 × 8 and a window of 6 × 2 × 3.
    expect(volumeOf(project.part.mesh)).toBeCloseTo(2636, 2)
    expect(choices).toEqual({
      material: 'pp',
      pull: [0, 0, -1],
      wall: 8,
      slides: [{ direction: [0, -1, 0] }],
      cavityTriangles: [2, 19],
    })
    const { status, whole, solids, steps } = outcome.result
    expect([status, solids.length, steps.length]).toEqual(['ok', 4, 3])
    expect(solids.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0) / volumeOf(whole)).toBeCloseTo(1, 3)
    expect(project.studies.map(({ method, piece, outcome }) => [method, piece, outcome.result.status])).toEqual([
      ['mold', undefined, 'ok'],
      ['analyse', 'core', 'ok'],
    ])
  })

  test('is not shown as having passed the shop rules, which it was never judged by', () => {
    for (const result of [outcome.result, verified(outcome.result)])
      expect(verdictOf(result, '1 mm')).toEqual({ kind: 'opens', text: expect.stringContaining('was not judged') })
  })

  test('exports as it is, and its choices still run', async () => {
    const files = operations.exportResult({ ...outcome, method: 'mold', partName: 'tray', formats: ['3mf'] }, inlineJob)
    expect(files.map(({ name }) => name)).toEqual(expect.arrayContaining(['core.stl', 'cavity.stl', 'result.json']))
    const { result } = await operations.run({ method: 'mold', part: project.part, choices }, inlineJob)
    expect([result.status, result.details.shrinkagePercent, result.details.actions.length]).toEqual(['ok', 1.6, 1])
    expect(result.warnings.filter(({ message }) => message.includes('does not know'))).toEqual([])
  })
})

test('saving loses nothing, not even what only a later release understands', () => {
  const later = open(
    rewritten((index) => {
      index.notes = { $: 'object', entries: [['$', 'a price']] }
      index.studies[0].choices.coolant = 'oil'
      index.studies[0].outcome.result.solids[1].role = 'stripper'
      index.studies.push({ method: 'anneal', choices: { hours: 3 }, author: 'shop' })
    }),
  )
  const saved = packProject(withChoices(later, { method: 'analyse' }, { draft: 2 }))
  expect(isProjectFile({ name: 'renamed.zip', bytes: saved })).toBe(true)
  const again = open(saved)
  expect(again.notes).toEqual({ $: 'a price' })
  expect({ ...again, studies: again.studies.slice(0, 3) }).toEqual(later)
})

test.each([
  ['newer', rewritten((index) => (index.format = 2)), 'saved by a newer Moldwright (format 2)'],
  ['cut short', FORMAT_1.subarray(0, FORMAT_1.length >> 1), 'it is cut short'],
  ['empty', new Uint8Array(), 'is no zip archive'],
  ['another zip', zipSync({ a: new Uint8Array(1) }), 'project.json is missing'],
  ['missing its data', rewritten((index, entries) => delete entries[index.source.bytes.at]), 'is missing'],
  [
    'changed in one coordinate',
    rewritten((index, entries) => entries[index.part.mesh.positions.at][5]++),
    'fails the checksum',
  ],
  [
    'of the wrong shape',
    rewritten((index) => (index.studies[0].outcome.result.steps = 3)),
    'studies.0.outcome.result.steps is not valid',
  ],
  [
    'with a broken mesh',
    rewritten((index) => (index.part.mesh.triangles.at = index.part.mesh.positions.at)),
    'part.mesh is not valid',
  ],
])('a file that is %s gets a sentence that says so', (_name, bytes, cause) => {
  expect(() => open(bytes)).toThrow(cause)
})

test('a file with random damage opens unchanged or is refused: it never opens wrong', () => {
  const small = { ...project, studies: project.studies.slice(0, 1) }
  const file = packProject(small)
  const damage = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 })
  const expected = encodeMessage(small)
  fc.assert(
    fc.property(damage, (changes) => {
      const bytes = file.slice()
      for (const [at, byte] of changes) bytes[at] = byte
      try {
        return Buffer.compare(encodeMessage(open(bytes)), expected) === 0
      } catch (error) {
        return error instanceof InputError
      }
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  )
})

test('any JSON, with arrays and odd numbers in it, crosses the wire unchanged', () => {
  const leaf = fc.oneof(fc.float64Array(), fc.uint8Array(), fc.int32Array(), fc.constantFrom(NaN, Infinity, '', null))
  const value = fc.dictionary(
    fc.constantFrom('$', 'at', 'entries', 'a'),
    fc.oneof(leaf, fc.array(leaf), fc.dictionary(fc.constant('$'), leaf)),
  )
  fc.assert(
    fc.property(value, (message) => void expect(decodeMessage(encodeMessage(message))).toEqual(message)),
    { seed: 1 },
  )
})

test('a change drops the results that follow from it, and no others', () => {
  const hasResults = ({ studies }) => studies.map(({ outcome }) => outcome !== undefined)
  const analysed = withStudy(project, { ...project.studies[1], piece: undefined })
  expect(withChoices(analysed, MOLD, { wall: 8 })).toBe(analysed)
  expect(hasResults(withChoices(analysed, MOLD, { wall: 9 }))).toEqual([false, false, true])
  expect(hasResults(withChoices(analysed, { method: 'analyse', piece: 'core' }, { draft: 2 }))).toEqual([
    true,
    false,
    true,
  ])
})

test('simultaneous steps, flex, the tooling and the shop findings are saved', () => {
  const mold = lifterMold({ lean: 16 })
  mold.steps[1].flex = 0.2
  const result = verified({ ...mold, tooling: 'press' })
  const saved = open(packProject(withStudy(project, { ...MOLD, choices: {}, outcome: { result, parameters: {} } })))
  expect(result.verification.findings).not.toEqual([])
  expect(studyOf(saved, MOLD).outcome.result).toEqual(result)
})

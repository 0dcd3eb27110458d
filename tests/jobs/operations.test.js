import { afterAll, expect, test } from 'vitest'
import { z } from 'zod'
import { IDENTITY } from '../../src-worker/geometry/frame'
import { inlineJob } from '../../src-worker/job'
import { METHODS } from '../../src-worker/jobs/methods'
import { operations } from '../../src-worker/jobs/operations'
import { TASKS } from '../../src-worker/jobs/tasks'
import { partOf } from '../../src-worker/mesh/part'
import { resultOf } from '../../src-worker/result/result'
import { box, toMesh } from '../shapes/build'

const part = partOf(toMesh(box([-5, 5], [-5, 5], [-5, 5])))

// A method that calls a locked mold good: the part lies sealed in one block.
const block = box([-9, 9], [-9, 9], [-9, 9])
const sealed = resultOf(IDENTITY, {
  whole: toMesh(block),
  solids: [
    { name: 'part', role: 'part', mesh: part.mesh },
    { name: 'cavity', role: 'cavity', mesh: toMesh(block.subtract(box([-5, 5], [-5, 5], [-5, 5]))) },
  ],
  steps: [{ move: ['cavity'], direction: [0, 0, 1] }],
})
METHODS.push({ name: 'sealed', schema: z.object({}), run: async () => sealed })
afterAll(() => METHODS.pop())

const run = (input) => operations.run({ method: 'sealed', part, choices: {}, ...input }, inlineJob)

test('a locked design does not get out, whatever its method says', async () => {
  const { result } = await run()
  expect(result.status).toBe('infeasible')
  expect(result.solids.map(({ role }) => role)).toEqual(['part'])
})

test('an open part is refused, with its defects', async () => {
  const open = { ...part, watertight: false, defects: ['A hole of 4 edges stays open.'] }
  await expect(run({ part: open })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('A hole of 4 edges'),
  })
})

test('a setting or a method of a later release is named, never silently dropped', async () => {
  expect((await run({ choices: { coolant: 'oil' } })).result.warnings[0].message).toContain('"coolant"')
  await expect(run({ method: 'anneal' })).rejects.toThrow('no method named "anneal"')
})

test('the names of methods and of tasks are unique, and every field has a title', () => {
  for (const list of [METHODS, TASKS]) expect(new Set(list.map(({ name }) => name)).size).toBe(list.length)
  const fields = operations.catalogue().methods.flatMap(({ fields }) => fields)
  expect(fields.filter(({ key, title }) => title === key)).toEqual([])
})

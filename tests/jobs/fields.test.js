import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Command } from 'commander'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { addFlags } from '../../src-main/cli/flags'
import { applies, readField, readNumber } from '../../src-worker/jobs/field-schema'
import { fieldsOf, problemsOf } from '../../src-worker/jobs/fields'
import { field, pullField } from '../../src-worker/result/parameter-schema'

const schema = z.object({
  pull: pullField,
  wallThickness: field(z.number().positive().max(100).default(3), 'Wall', '', { unit: 'mm' }),
  cavities: field(z.union([z.literal(1), z.literal(2), z.literal(4)]).default(1), 'Cavities', ''),
  count: field(z.union([z.int().min(1), z.literal('auto')]).default('auto'), 'Count', ''),
  vents: z
    .boolean()
    .default(true)
    .meta({ step: 'feed', when: { cavities: [2, 4] } }),
  tools: field(z.array(z.number()).optional(), 'Tools', '', { unit: 'mm' }),
  size: field(z.tuple([z.number().positive(), z.number().positive()]).optional(), 'Size', '', { unit: 'mm' }),
  slides: field(z.array(z.object({ stroke: z.number() })).optional(), 'Slides', ''),
  table: field(z.string(), 'Table', '', { widget: 'file' }),
})
const fields = Object.fromEntries(fieldsOf(schema).map((one) => [one.key, one]))

test('each kind of schema gives its kind of field, with its metadata', () => {
  expect(
    Object.values(fields)
      .map(({ kind }) => kind)
      .join(' '),
  ).toBe('direction number choice number boolean list vector json file')
  expect(fields.vents).toMatchObject({ default: true, step: 'feed', when: { cavities: [2, 4] }, required: false })
  expect(fields.table.required).toBe(true)
})

test('a field with `when` applies for the listed values, chosen or default', () => {
  const all = Object.values(fields)
  expect([{}, { cavities: 1 }, { cavities: 4 }].map((choices) => applies(fields.vents, all, choices))).toEqual([
    false,
    false,
    true,
  ])
  expect(applies({ when: { cavities: [1] } }, all, {})).toBe(true)
})

test.each([
  ['1.5', 1.5], ['1,5', 1.5], [' -,25 ', -0.25], ['−2', -2], ['1e-3', 0.001], ['2 mm', 2], ['2CM', 20], ['1,5 in', 38.1], ['3/8"', 9.525], ['20 µm', 0.02],
])('%j is %d mm', (text, mm) => expect(readNumber(text, 'mm')).toBeCloseTo(mm, 9)) // prettier-ignore

test.each(['', 'abc', '1.2.3', '1,000.5', '2 kg', '1/0', '0x10', 'Infinity', '1e999', '2 constructor'])(
  '%j is no length',
  (text) => {
    expect(() => readNumber(text, 'mm')).toThrow('is not a number')
  },
)

test('in inches a bare length is inches, a typed unit still counts, and an angle is untouched', () => {
  expect(readField(fields.wallThickness, '2', 25.4)).toBe(50.8)
  expect(readField(fields.wallThickness, '2 mm', 25.4)).toBe(2)
  expect(readField({ kind: 'number', unit: '°' }, '2', 25.4)).toBe(2)
})

test('directions and sizes are read as people write them', () => {
  expect(['-z', '+X', '0,1,-1', '0 1 -1', '0,5; 1; 0'].map((text) => readField(fields.pull, text))).toEqual([[0, 0, -1], [1, 0, 0], [0, 1, -1], [0, 1, -1], [0.5, 1, 0]]) // prettier-ignore
  for (const text of ['80x60,5', '80 × 60.5', '8 cm, 60.5']) expect(readField(fields.size, text)).toEqual([80, 60.5])
  expect(() => readField(fields.pull, '0,0,0')).toThrow('cannot be 0,0,0')
  expect(() => readField(fields.pull, '1,0')).toThrow('not 3 numbers')
  expect(() => readField(fields.size, '1,-1')).toThrow('more than 0 mm')
  expect(() => readField(fields.wallThickness, '5 in')).toThrow('at most 100 mm')
})

test('flags give values that the schema takes, and leave the defaults to it', async () => {
  const table = join(mkdtempSync(join(tmpdir(), 'fields-')), 'table.csv')
  writeFileSync(table, Buffer.from('\uFEFFØ;3\r\n', 'utf16le'))
  const command = new Command().exitOverride()
  const read = addFlags(command, Object.values(fields), 'Flags:')
  const flags =
    '--pull -1,0,0 --wall-thickness 0,5 --cavities 4 --count auto --no-vents --tools 3,6 --slides [{"stroke":2}]'
  command.parse([...flags.split(' '), '--table', table], { from: 'user' })
  const values = await read()
  expect(values).toEqual({
    pull: [-1, 0, 0],
    wallThickness: 0.5,
    cavities: 4,
    count: 'auto',
    vents: false,
    tools: [3, 6],
    slides: [{ stroke: 2 }],
    table: 'Ø;3\r\n',
  })
  expect(problemsOf(schema, values)).toEqual([])
  expect(problemsOf(schema, { wallThickness: 0 })).toEqual([
    { key: 'wallThickness', title: 'Wall', message: 'must be more than 0' },
    { key: 'table', title: 'Table', message: 'must be given' },
  ])
})

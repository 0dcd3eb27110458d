import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-worker/errors'
import { parameterText } from '../../../../src-worker/formats/read/text'
import { DEFAULT_LIBRARY } from '../../../../src-worker/methods/mill/rough/library/default'
import { readLibrary } from '../../../../src-worker/methods/mill/rough/library/read'
import { libraryCsv } from '../../../../src-worker/methods/mill/rough/library/write'

const HEAD = 'number,name,diameter,flute length,stickout,holder diameter,rpm,feed'
const csv = (...rows) => [HEAD, ...rows].join('\n')
const semicolons = (row) => `${HEAD.replaceAll(',', ';')}\n${row}`
const QUARTER = {
  number: 4,
  diameter: 6.35,
  fluteLength: 19.05,
  stickout: 31.75,
  holderDiameter: 25.4,
  rpm: 12000,
  feed: 1270,
}

test.each([
  ['plain', csv('4,a,6.35,19.05,31.75,25.4,12000,1270')],
  ['a mark, CR line ends and empty rows', `\uFEFF${HEAD},,\r,,,\rT4,a,6.35,19.05,31.75,25.4,12000,1270,,\r\r`],
  ['quotes and thousands', csv('4,"a, ""b""\nc",6.35,19.05,31.75,25.4,"12,000","1,270"')],
  [
    'decimal commas under a title',
    `sep=;\nOur tools, 2024;;\n${semicolons('4;a;6,350;19,05;31,75;25,4;12.000;1.270')}`,
  ],
  ['tabs and spaced thousands', csv('4,a,6.35,19.05,31.75,25.4,12\u00a0000,1 270.0').replaceAll(',', '\t')],
  ['inches in the cells', csv('4,1/4" flat,1/4",¾ in,1-1/4",1 inch,12000 rpm,50 ipm')],
  [
    'inches in the titles',
    'Tool,Dia (in),LOC [in],stick_out_in,Holder Dia (mm),RPM,Feed (in/min)\n4,.25,0.75,1.250,25.4,1.2E+04,50',
  ],
  ['a row of units', csv('-,,in,in,in,(mm),rpm,in/min', '4,a,0.25,0.75,1.25,25.4,12000,50')],
  ['a unit column', `${HEAD},units\n4,a,0.25,0.75,1 1/4,1,12000,50,Inch`],
  ['UTF-16 without a mark', [...csv('4,a,6.35,19.05,31.75,25.4,12000,1270')].join('\0')],
  [
    "Fusion's titles without their keys",
    csv('4,a,6.35,19.05,31.75,25.4,12000,1270').replace('stickout', 'Body Length').replace('feed', 'Cutting Feedrate'),
  ],
  ['JSON', JSON.stringify([QUARTER])],
  [
    'JSON in inches',
    '{"unit":"in","tools":[{"number":4,"diameter":0.25,"flute_length":"3/4","stickout":1.25,"holderDiameter":1,"rpm":12000,"feed":50}]}',
  ],
])('reads %s', (_, text) => {
  expect(readLibrary(text)).toMatchObject({ cutters: [QUARTER], notes: [] })
})

test.each([
  ['', /no header row/],
  ['PK\x03\x04', /workbook/],
  ['[{', /not valid JSON/],
  ['{"tools":[3]}', /list of objects/],
  [csv(), /no flat end mill/],
  [csv('1,"a,6,12,20,30,9000,500'), /quotation mark/],
  [csv('1,a,6,12,,30,9000,'), /Row 2 .* no stickout, feed/],
  [csv('1,a,6,5,12,20,30,9000,500'), /more cells than its header/],
  [csv('1,a,-6,12,20,30,9000,500'), /"-6" as its diameter/],
  [csv('1,a,04-Jan,12,20,30,9000,500'), /"04-Jan" as its diameter/],
  [csv('1,a,45661,12,20,30,9000,500'), /outside 0.01 to 1000 mm/],
  [csv('1,a,6,22,20,30,9000,500'), /stickout shorter/],
  [csv('1.5,a,6,12,20,30,9000,500'), /not a whole number/],
  [csv('1,a,6,12,20,30,9000,500', '1,b,8,12,20,30,9000,500'), /Row 3 .* repeats tool number 1/],
  [semicolons('1;a;6;12;20;30;9000;1.200'), /two ways/],
])('refuses %j', (text, message) => {
  expect(() => readLibrary(text)).toThrow(InputError)
  expect(() => readLibrary(text)).toThrow(message)
})

test('says what it passes over', () => {
  const rows = [
    '1,a,6,12,20,30,9000,500,flat,8',
    '2,b,6,12,20,30,9000,500,Ball nose',
    '3,6 mm ballnose,6,12,20,30,9000,500',
    'Drawer 2',
    'Total,,18,36,60,90,27000,1500',
  ]
  const { cutters, notes } = readLibrary([`${HEAD},type,shnak`, ...rows].join('\n'))
  expect(cutters.map(({ number }) => number)).toEqual([1])
  expect(notes).toEqual([
    expect.stringContaining('"shnak"'),
    expect.stringContaining('Row 3, Row 4'),
    expect.stringContaining('Row 5, Row 6'),
  ])
})

test('an exported library reads back the same, and a name is never a formula', () => {
  const { cutters } = readLibrary(DEFAULT_LIBRARY)
  Object.assign(cutters[0], { name: '=cmd|"x", y', feed: 1.234 })
  const text = libraryCsv(cutters)
  expect(text).toContain(`"'=cmd|""x"", y"`)
  expect(readLibrary(text)).toEqual({ cutters, notes: [] })
})

describe("Fusion's export", () => {
  const TITLES = [
    'Tool Index (tool_index)', 'Preset Name (preset_name)', 'Type (tool_type)', 'Description (tool_description)',
    'Durchmesser (tool_diameter)', 'Number (tool_number)', 'Unit (tool_unit)', 'Body Length (tool_bodyLength)',
    'Flute Length (tool_fluteLength)', 'Spindle Speed (tool_spindleSpeed)', 'Cutting Feedrate (tool_feedCutting)',
    'Ramp Feedrate (tool_feedRamp)', 'Stepdown (tool_stepdown)', 'Use Stepdown (use_tool_stepdown)',
    'Depth of Cut (tool_depthOfCut)', 'Holder Segments (holder_segments)', 'CSV_TOOLS_VERSION_1',
  ] // prettier-ignore
  const HOLDER = 'H0.500000 U0.900000 L0.750000; H1.200000 U1.000000 L0.900000'
  const row = ({ index = 1, preset = 'Default', type = 'flat end mill', feed = 50, useStepdown = false, holder = HOLDER } = {}) =>
    [index, preset, type, '1/4" flat', 0.25, 3 + index, 'inches', 1.25, 0.75, 12000, feed, 0, 0.1, useStepdown, 9, holder, ''] // prettier-ignore
  const table = (rows, delimiter = ',') =>
    [TITLES, ...rows]
      .map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(delimiter))
      .join('\r\n')

  test.each([',', '\t', ';'])('is read with %j between its cells', (delimiter) => {
    const { cutters, notes } = readLibrary(table([row()], delimiter))
    expect(cutters).toMatchObject([{ ...QUARTER, name: '1/4" flat', depthOfCut: 1.5875, rampFeed: 635 }])
    expect(notes).toEqual([])
  })

  test('gives the first preset of each flat end mill', () => {
    const rows = [
      row({ feed: 33.333, useStepdown: true }),
      row({ preset: 'Steel' }),
      row({ index: 2, type: 'slot mill' }),
      row({ index: 3, type: 'holder' }),
    ]
    const { cutters, notes } = readLibrary(table(rows))
    expect(cutters).toMatchObject([{ feed: expect.closeTo(846.658), depthOfCut: 2.54 }])
    expect(notes).toEqual([expect.stringContaining('Row 4, Row 5'), expect.stringMatching(/presets.*Row 3/)])
  })

  test('needs a holder from the row, an added column or the setting', () => {
    const bare = table([row({ holder: '' })])
    expect(() => readLibrary(bare)).toThrow(/Row 2 .* no holder diameter; the setting/)
    expect(readLibrary(bare, 30).cutters[0].holderDiameter).toBe(30)
    expect(readLibrary(table([row()]), 30).cutters[0].holderDiameter).toBe(25.4)
    expect(readLibrary(`${bare.replace('\r\n', ',holder diameter\r\n')},1.1`).cutters[0].holderDiameter).toBe(27.94)
  })
})

test.each([
  ['ASCII, under a title in a code page', [0xe4, 10], [0x61], 0],
  ['UTF-8', [], [...Buffer.from('Фреза')], 0],
  ['Windows-1251', [], [0xd4, 0xf0, 0xe5, 0xe7, 0xe0], 1],
  ['Windows-1250', [], [0xe8, 0x65, 0x6c, 0x6e, 0xed], 1],
])('a name in %s is right or has a warning', (_, title, name, warnings) => {
  const bytes = Buffer.concat(
    [title, `${HEAD}\n4,`, name, ',6.35,19.05,31.75,25.4,12000,1270'].map((each) => Buffer.from(each)),
  )
  const notes = Array(warnings).fill(expect.stringContaining('code page of the tool library'))
  expect(readLibrary(parameterText(bytes))).toMatchObject({ cutters: [QUARTER], notes })
})

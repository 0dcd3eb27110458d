// The built command, as a script would call it.
import { spawnSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Command } from 'commander'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { build } from '../../scripts/set-up.js'
import { root } from '../../scripts/tools.js'
import { methodCommand } from '../../src-main/cli/commands'
import { writeStl } from '../../src-worker/formats/stl'
import { operations } from '../../src-worker/jobs/operations'
import { box, toMesh } from '../shapes/build'

const folder = mkdtempSync(join(tmpdir(), 'cli-'))
const read = (path) => readFileSync(join(folder, path))
const resultIn = (out) => JSON.parse(read(`${out}/result.json`))

function moldwright(...args) {
  const run = spawnSync(process.execPath, [join(root, 'bin/moldwright.js'), ...args], { cwd: folder, encoding: 'utf8' })
  return { exit: run.status, out: run.stdout, error: run.stderr }
}

beforeAll(() => {
  build('cli')
  const tray = (length) => box([0, length], [0, 20], [0, 10]).subtract(box([2, length - 2], [2, 18], [2, 11]))
  const write = (name, mesh) => writeFileSync(join(folder, name), writeStl(mesh))
  write('tray.stl', toMesh(tray(30)))
  write('longer tray.stl', toMesh(tray(40)))
  write('=hollow.stl', toMesh(box([0, 20], [0, 20], [0, 20]).subtract(box([5, 15], [5, 15], [5, 15]))))
  const cube = toMesh(box([0, 20], [0, 20], [0, 20]))
  write('open.stl', { ...cube, triangles: cube.triangles.slice(0, 9) })
  writeFileSync(join(folder, 'empty.stl'), '')
  // Sparse, and too large for Node to read: only a look at its size can give the limit's message.
  writeFileSync(join(folder, 'huge.stl'), '')
  truncateSync(join(folder, 'huge.stl'), 3e9)
  mkdirSync(join(folder, 'Größe 1'))
  write('Größe 1/金型 PIN.STL', toMesh(box([0, 1], [0, 1], [0, 2])))
})

afterAll(() => rmSync(folder, { recursive: true }))

test('inspect --json prints the report and nothing else', () => {
  const { exit, out } = moldwright('inspect', 'tray.stl', '--json', '--units', 'cm')
  expect(exit).toBe(0)
  expect(JSON.parse(out)).toMatchObject({ sizeMm: [300, 200, 100], bodies: 1, watertight: true, defects: [] })
})

test('inspect lists even a single body, and offers a likelier unit', () => {
  expect(moldwright('inspect', 'tray.stl').out).toMatch(/Read as +STL, in mm\n[^]*\n +1 .*30 × 20 × 10 mm +2672 mm³/)
  expect(moldwright('inspect', 'Größe 1/金型 PIN.STL').out).toContain('its size suggests --units inch')
})

test('a path may hold spaces, capitals and any letters, and the part keeps its name', () => {
  expect(moldwright('mold', 'Größe 1/金型 PIN.STL', '--units', 'inch', '--out', 'Größe 1/输 出').exit).toBe(0)
  expect(resultIn('Größe 1/输 出').status).toBe('ok')
  expect(JSON.parse(moldwright('inspect', 'Größe 1/金型 PIN.STL', '--json').out).name).toBe('金型 PIN')
})

test.each([
  ['mold missing.stl --out bad', 'missing.stl: there is no such file'],
  ['mold empty.stl --out bad', 'empty'],
  ['mold huge.stl --out bad', '500,000,000 bytes of data, which is the limit'],
  ['mold open.stl --out bad', 'not watertight'],
  ['mold tray.stl', '--out'],
  ['mold tray.stl --out bad --pull 0,0,0', '--pull: a direction cannot be 0,0,0'],
  ['mold tray.stl --out bad --shrinkage lots', '--shrinkage: "lots" is not a number'],
  ['mold tray.stl --out bad --slides [{}]', '--slides is not valid'],
  ['mold tray.stl --out bad --shrinkge 1', "unknown option '--shrinkge'"],
  ['mold tray.stl --out bad --save-project tray.stl', '.moldwright'],
  ['analyse tray.stl --out tray.stl', 'a file stands where a folder is needed'],
])('"%s" exits 2 with one line that names the cause', (line, cause) => {
  const { exit, error } = moldwright(...line.split(' '))
  expect({ exit, lines: error.trimEnd().split('\n') }).toEqual({ exit: 2, lines: [expect.stringContaining(cause)] })
  expect(existsSync(join(folder, 'bad'))).toBe(false)
})

test('a refusal exits 3, and leaves no piece of the mold that was in its folder', () => {
  expect(moldwright('mold', 'tray.stl', '--out', 'one').exit).toBe(0)
  expect(resultIn('one')).toMatchObject({ format: 1, method: 'mold', status: 'ok', verification: { faults: [] } })
  writeFileSync(join(folder, 'one', 'quote.txt'), 'mine')

  expect(moldwright('mold', '=hollow.stl', '--out', 'one', '--kind', 'two-piece').exit).toBe(3)
  expect(resultIn('one')).toMatchObject({ status: 'infeasible', reason: expect.any(String) })
  expect(readdirSync(join(folder, 'one')).filter((name) => /core|cavity|block|pieces|quote/.test(name))).toEqual([
    'quote.txt',
  ])
})

test('many files each get a folder and a row, and one bad file stops no other', () => {
  const { exit } = moldwright(
    'mold',
    'empty.stl',
    'tray.stl',
    './tray.stl',
    '=hollow.stl',
    '--out',
    'many',
    '--kind',
    'two-piece',
  )
  expect(exit).toBe(2)
  const rows = String(read('many/summary.csv'))
    .trim()
    .split('\r\n')
    .map((row) => row.split(',').slice(0, 3).join())
  expect(rows).toEqual([
    '"name","status","pieces"',
    '"empty.stl","error",""',
    '"tray.stl","ok","2"',
    '"./tray.stl","ok","2"',
    `"'=hollow.stl","infeasible","0"`,
  ])
  expect(['tray', 'tray-2', '=hollow'].map((name) => resultIn(`many/${name}`).status)).toEqual([
    'ok',
    'ok',
    'infeasible',
  ])
})

test('a project is saved, exported as it is, rerun on a revision, and its pieces are worked on', () => {
  const choices = ['--pull', '-z', '--shrinkage', '0', '--wall', '0,5in']
  expect(moldwright('mold', 'tray.stl', '--out', 'first', ...choices, '--save-project', 'tray.moldwright').exit).toBe(0)
  expect(moldwright('export', 'tray.moldwright', '--out', 'again').exit).toBe(0)
  for (const name of ['core.stl', 'cavity.stl', 'result.json'])
    expect(read(`again/mold/${name}`).equals(read(`first/${name}`))).toBe(true)

  expect(moldwright('rerun', 'tray.moldwright', '--revision', 'longer tray.stl', '--out', 'revised').exit).toBe(0)
  const [before, after] = [resultIn('first'), resultIn('revised/mold')]
  expect(after.parameters).toMatchObject({ pull: [0, 0, -1], wall: 12.7 })
  expect(after.details.block[0] - before.details.block[0]).toBeCloseTo(10, 0)

  expect(moldwright('analyse', 'tray.moldwright', '--on-piece', 'core', '--out', 'piece').exit).toBe(0)
  expect(resultIn('piece').partName).toBe('tray core')
  expect(moldwright('analyse', 'tray.moldwright', '--on-piece', 'lid', '--out', 'piece')).toMatchObject({
    exit: 2,
    error: expect.stringContaining('no piece "lid"'),
  })
})

test("no method's name or flag collides with the common ones", () => {
  const catalogue = operations.catalogue()
  for (const method of catalogue.methods) {
    expect(['inspect', 'rerun', 'export', 'serve', 'help']).not.toContain(method.name)
    expect(() => methodCommand(new Command(method.name), { catalogue }, method), method.name).not.toThrow()
  }
})

test('--treatments decides an undercut, which is listed, and the caveat is on the first line', () => {
  const snapBox = join(root, 'resources/samples/snap-box.stl')
  const automatic = moldwright('mold', snapBox, '--out', 'hooks', '--pull', '-z')
  expect(automatic.out).toMatch(/Undercuts:\n +1, 2 +2 × lifter +inside, 1\.5 mm deep/)
  const treatments = JSON.stringify([{ at: resultIn('hooks').details.undercuts[1].at, treatment: 'insert' }])
  const { exit, out } = moldwright('mold', snapBox, '--out', 'hooks', '--pull', '-z', '--treatments', treatments)
  const { caveat, verification } = resultIn('hooks')
  expect([exit, out.split('\n')[0]]).toEqual([0, expect.stringContaining(`: ${caveat}. `)])
  expect(verification.findings).toContainEqual(expect.objectContaining({ rule: 'drive', solid: 'insert-1' }))
  expect(out).toMatch(/\n +2 +hand insert \(chosen\)/)
  const refused = moldwright('mold', snapBox, '--out', 'hooks', '--treatments', '[{"treatment":"slide"}]')
  expect([refused.exit, refused.error]).toEqual([2, expect.stringContaining('name the undercut')])
})

import { readFileSync } from 'node:fs'
import { gzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src-worker/errors'
import { writeStl } from '../../src-worker/formats/stl'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { movedMesh } from '../../src-worker/mesh/mesh'
import { box, posed, randomPose, toMesh } from '../shapes/build'
import * as f from './fixtures'

const { cube, open, bytesOf, TEXT_WRITERS, BINARY_WRITERS } = f
const WRITERS = { ...TEXT_WRITERS, ...BINARY_WRITERS }
const BRICK = toMesh(box([0, 12.5], [-2.25, 20], [1, 4.5]))
const VOLUME = 12.5 * 22.25 * 3.5

async function expectBrick(data, name) {
  const { report } = await open(data, {}, name)
  expect(report).toMatchObject({ watertight: true, defects: [], bodies: 1 })
  expect(report.volumeMm3).toBeCloseTo(VOLUME, 6)
  report.sizeMm.forEach((x, k) => expect(x).toBeCloseTo([12.5, 22.25, 3.5][k], 8))
  return report
}

async function expectRefusal(data, message, options, name) {
  const error = await open(data, options, name).catch((error) => error)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toMatch(message)
}

describe('formats', () => {
  test.each(Object.keys(WRITERS))('%s is recognised whatever its name', async (format) => {
    expect((await expectBrick(WRITERS[format](BRICK), 'C:\\Teile\\Gehäuse 2.OBJ')).name).toBe('Gehäuse 2')
  })

  test.each(['asciiStl', 'obj', 'off', 'asciiPly', 'binaryPly', 'threeMf', 'tessellatedStep'])(
    '%s keeps every digit far from the origin',
    async (format) => {
      const far = posed(BRICK, randomPose(3, 1e5))
      const { part } = await open(WRITERS[format](far))
      expect(f.rows(part.mesh.positions).sort()).toEqual(f.rows(far.positions).sort())
    },
  )

  test('STEP keeps doubles far from the origin', async () => {
    const text = f
      .step(BRICK)
      .replace(/(?<=CARTESIAN_POINT\('',\()(?!0\.,0\.,0\.)[^,]+/g, (x) => (Number(x) + 100000.001).toFixed(6))
    const { part } = await open(text)
    expect(Math.min(...f.rows(part.mesh.positions).map(([x]) => x))).toBeCloseTo(100000.001, 8)
  })

  test('STEP keeps faces and colours', async () => {
    const { part, report } = await open(f.step(BRICK))
    expect([report.cadFaces, new Set(part.faceIds).size, part.faceIds.length]).toEqual([6, 6, 12])
    expect([...part.colours.slice(-3)]).toEqual([0x33, 0x66, 0x99])
  })

  test('a tessellated STEP keeps its name', async () => {
    expect((await open(f.tessellatedStep(BRICK))).report.bodyList[0].name).toBe('Körper')
  })

  test('OBJ polygons may be concave, continued, and count backward', async () => {
    const outline = [[2, 1], [1, 1], [1, 2], [0, 2], [0, 0], [2, 0]] // prettier-ignore
    const points = [0, 1].flatMap((z) => outline.map(([x, y]) => `v ${x} ${y} ${z} 1 0 0`))
    const walls = outline.map(
      (_, i) => `f ${[i + 1, ((i + 1) % 6) + 1, ((i + 1) % 6) + 7, i + 7].map((v) => `${v}//1`).join(' ')}`,
    )
    const { part, report } = await open(
      ['o L', ...points, 'f 6 5 4 \\', '3 2 1', 'f -6 -5 -4 -3 -2 -1 # top', ...walls].join('\n'),
    )
    expect(report).toMatchObject({
      repairs: [],
      volumeMm3: expect.closeTo(3),
      areaMm2: expect.closeTo(14),
      bodyList: [{ name: 'L' }],
    })
    expect([...part.colours.slice(0, 3)]).toEqual([255, 0, 0])
  })

  test('3MF components nest, mirror, carry colours and reach into other parts', async () => {
    const red = `<basematerials id="9"><base displaycolor="#FF0000FF"/></basematerials>`
    const other = f.modelXml(`${red}<object id="1" pid="9" pindex="0">${f.meshXml(cube())}</object>`, '')
    const use = (transform) => `<component objectid="1" p:path="/3D/a%20b.model" transform="${transform}"/>`
    const pair = `<object id="1" name="a &amp; b"><components>${use('1 0 0 0 1 0 0 0 1 2 0 0')}${use('-1 0 0 0 1 0 0 0 1 0 0 0')}</components></object>`
    const root = f.modelXml(pair, '<item objectid="1" transform="0 2 0 -1 0 0 0 0 1 5 5 5"/>', 'centimeter')
    const { part, report } = await open(f.packageOf(root, { '3D/a b.model': other }))
    expect(report).toMatchObject({ bodies: 2, repairs: [], sizeMm: [10, 80, 10], volumeMm3: expect.closeTo(4000) })
    expect(report.bodyList[1].name).toBe('a & b')
    expect([...part.colours.slice(-3)]).toEqual([255, 0, 0])
  })

  test('every sample opens clean', async () => {
    const folder = new URL('../../resources/samples/', import.meta.url)
    const samples = JSON.parse(readFileSync(new URL('samples.json', folder), 'utf8'))
    expect(samples.length).toBeGreaterThanOrEqual(5)
    for (const { file } of samples) {
      const { report } = await open(readFileSync(new URL(file, folder)))
      expect(report).toMatchObject({ watertight: true, bodies: 1, repairs: [], defects: [] })
    }
  })
})

describe('units', () => {
  const inUnit = (mm) => movedMesh(cube(), (p) => p.map((x) => (x * 50.8) / mm))
  const declaring = {
    ...TEXT_WRITERS,
    threeMf: (mesh, unit) => f.threeMf(mesh, { mm: 'millimeter', m: 'meter' }[unit] ?? unit),
  }

  describe.each(Object.entries({ mm: 1, m: 1000, inch: 25.4 }))('one cube written in %s', (unit, mm) => {
    test.each(['step', 'tessellatedStep', 'iges', 'threeMf'])('as %s', async (format) => {
      const { report } = await open(declaring[format](inUnit(mm), unit))
      expect(report).toMatchObject({ declaredUnit: unit, appliedUnit: unit, likelyUnit: null })
      expect(report.volumeMm3).toBeCloseTo(50.8 ** 3, 4)
    })

    test('as STL: the unit is offered, and applied only when asked', async () => {
      const file = f.asciiStl(inUnit(mm))
      const asIs = {
        declaredUnit: null,
        appliedUnit: 'mm',
        likelyUnit: unit,
        sizeMm: [50.8 / mm, 50.8 / mm, 50.8 / mm],
      }
      expect((await open(file)).report).toMatchObject(asIs)
      expect((await open(file, { units: unit })).report.volumeMm3).toBeCloseTo(50.8 ** 3, 4)
    })
  })

  test('a given unit replaces the declared one, and the scale comes on top', async () => {
    const { report } = await open(f.step(cube(2), 'inch'), { units: 'cm', scale: 1.5 })
    expect(report).toMatchObject({ declaredUnit: 'inch', appliedUnit: 'cm', volumeMm3: expect.closeTo(27000) })
  })

  test('a declared unit that makes the part a speck is doubted', async () => {
    expect((await open(f.threeMf(cube(0.05)))).report.likelyUnit).toBe('m')
  })
})

describe('input as it really comes', () => {
  const RESPELT = {
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'CR line ends': (text) => text.replaceAll('\n', '\r'),
    'CRLF line ends': (text) => text.replaceAll('\n', '\r\n'),
    'a Latin-1 name': (text) => Buffer.from(text.replaceAll('part', 'pärt'), 'latin1'),
    'trailing bytes': (text) => `${text}\x1a\0\0\0`,
    'a zip around it': (text) => f.zipOf({ 'model.dat': text }),
  }
  describe.each(Object.keys(TEXT_WRITERS))('%s', (format) => {
    test.each(Object.keys(RESPELT))('with %s', (change) => expectBrick(RESPELT[change](TEXT_WRITERS[format](BRICK))))
  })

  test.each([
    ['Windows-1252', Buffer.from('Gr\xf6\xdfe \x96 5 \x80', 'latin1'), 'Größe – 5 €'],
    ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('Größe '), Buffer.of(0xe9)]), 'Größe \ufffd'],
  ])('a name in %s keeps its letters', async (_, name, wanted) => {
    const [head, tail] = f.asciiStl(BRICK, '@').split('@')
    const { report } = await f.open(Buffer.concat([Buffer.from(head), name, Buffer.from(tail)]))
    expect(report.bodyList[0].name).toBe(wanted)
  })

  test('ASCII STL in capitals with decimal commas', () =>
    expectBrick(f.asciiStl(BRICK).toUpperCase().replaceAll('.', ',')))

  test('ASCII STL without its last line', () => expectBrick(f.asciiStl(BRICK).replace(/endsolid.*/, '')))

  test('binary STL headed "solid", with trailing bytes or no count', async () => {
    const bytes = Buffer.from(writeStl(BRICK))
    bytes.write('solid part')
    await expectBrick(bytes)
    await expectBrick(Buffer.concat([bytes, Buffer.alloc(7)]))
    await expectBrick(bytes.fill(0, 80, 84))
  })

  test('a STEP face that fails is named, and never patched over', async () => {
    const pocketed = toMesh(box([0, 50], [0, 50], [0, 50]).subtract(box([20, 21], [20, 21], [45, 51])))
    const text = f.step(pocketed)
    const last = text.lastIndexOf('=PLANE(')
    const { part } = await open(`${text.slice(0, last)}=NO_SUCH_SURFACE(${text.slice(last + 7)}`)
    expect([part.watertight, part.openEdges.length]).toEqual([false, 8])
    expect(part.defects[0]).toMatch(/^1 CAD face could not be meshed/)
  })
})

describe('refusals', () => {
  test.each(Object.keys(WRITERS))('a truncated %s', async (format) => {
    const bytes = bytesOf(WRITERS[format](BRICK))
    const cut = format === 'obj' ? bytes.length - 3 : Math.floor(0.8 * bytes.length)
    await expectRefusal(bytes.slice(0, cut), format === 'obj' ? /fewer than three corners/ : /truncated/)
  })

  const withNan = { ...BRICK, positions: BRICK.positions.with(4, NaN) }
  test.each(['asciiStl', 'binaryStl', 'obj', 'off', 'binaryPly', 'threeMf', 'tessellatedStep'])('NaN in %s', (format) =>
    expectRefusal(WRITERS[format](withNan), /finite number/),
  )

  const components = (id, to, count) =>
    `<object id="${id}"><components>${`<component objectid="${to}"/>`.repeat(count)}</components></object>`
  const doubling = Array.from({ length: 30 }, (_, i) => components(i + 1, i + 2, 2)).join('')
  function overstatedZip() {
    const random = seededRandom()
    const zip = Buffer.from(f.packageOf(new Uint8Array(1e6).map(() => 256 * random())))
    zip.writeUInt32LE(9e8, zip.lastIndexOf('PK\x01\x02') + 24)
    return zip
  }
  const moved =
    "#6=ITEM_DEFINED_TRANSFORMATION('','',#7,#8);#7=AXIS2_PLACEMENT_3D('',#9,$,$);#9=CARTESIAN_POINT('',(1.,0.,0.));#8=AXIS2_PLACEMENT_3D('',$,$,$);"

  test.each([
    ['an empty file', '', /is empty/],
    ['an STL without facets', 'solid a\nendsolid a\n', /no faces/],
    ['a point cloud', 'v 0 0 0\nv 1 0 0\n', /no faces/],
    ['a model of one point', f.obj(movedMesh(BRICK, () => [1, 1, 1])), /zero size/],
    ['a model squashed flat', f.obj(movedMesh(BRICK, ([x, y]) => [x, y, 0])), /zero size/],
    ['a missing vertex', 'v 0 0 0\nv 1 0 0\nf 1 2 3', /vertex that does not exist/],
    ['a PDF', '%PDF-1.7 …', /PDF document/],
    ['an LFS pointer', 'version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['prose', 'Dear Sir, please find attached', /not in a known format/],
    ['a zip of two models', f.zipOf({ 'a.stl': 'x', 'b.step': 'x' }), /holds 2 models/],
    ['archives in archives', [1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), writeStl(BRICK)), /within archives/],
    ['a zip that would unpack to 900 MB', overstatedZip(), /bytes of data, which is the limit/],
    ['a count beyond the limit', 'OFF\n8 4000000000 0\n', /5,000,000 triangles/],
    ['a 3MF that holds itself', f.packageOf(f.modelXml(components(1, 1, 1))), /levels of components/],
    ['a 3MF that doubles thirty times', f.packageOf(f.modelXml(`${doubling}<object id="31"/>`)), /10,000 bodies/],
    ['a tessellated assembly', f.tessellatedStep(BRICK).replace('#5=', `${moved}#5=`), /assembly of tessellated parts/],
  ])('%s', (_, data, message) => expectRefusal(data, message))

  test("a CAD program's own file", () => expectRefusal(new Uint8Array(300).fill(200), /own format/, {}, 'lid.SLDPRT'))
  test('a body that is not there', () => expectRefusal(f.obj(BRICK), /no body 2: the file has 1 body/, { body: 2 }))
  test('a scale of zero', () => expectRefusal(f.obj(BRICK), /scale/, { scale: 0 }))
})

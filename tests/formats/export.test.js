import { crc32, inflateSync } from 'node:zlib'
import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { exportResult } from '../../src-worker/formats/export'
import { EXPORT_FORMATS } from '../../src-worker/formats/export-schema'
import { drawView } from '../../src-worker/formats/write/drawing'
import { writeStep } from '../../src-worker/formats/write/step'
import { volumeOf } from '../../src-worker/mesh/measure'
import { box, toMesh } from '../shapes/build'
import { bytesOf, cube, open, textOf } from './fixtures'
import { HOSTILE, SHAPES, smallMold } from './results'

function exported(result, formats = [], more = {}) {
  const files = exportResult(result, {
    method: 'mold',
    partName: HOSTILE,
    parameters: { draftAngle: 1, note: HOSTILE },
    formats,
    ...more,
  })
  const byName = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))
  expect(Object.keys(byName)).toHaveLength(files.length)
  return { files: byName, summary: JSON.parse(textOf(byName['result.json'])) }
}

describe('a mold', () => {
  const result = smallMold()
  const { files, summary } = exported(result, [...EXPORT_FORMATS])

  test('has result.json and a binary STL for each solid, whatever the formats', async () => {
    expect(Object.keys(exported(result).files)).toEqual([
      'part.stl',
      'cavity.stl',
      'core.stl',
      'block.stl',
      'result.json',
    ])
    expect(summary).toMatchObject({
      format: 1,
      method: 'mold',
      status: 'ok',
      whole: 'block.stl',
      partName: HOSTILE,
      steps: result.steps,
    })
    for (const [i, { file }] of summary.solids.entries()) {
      const { report } = await open(files[file])
      expect(report).toMatchObject({
        format: 'STL',
        repairs: [],
        volumeMm3: expect.closeTo(volumeOf(result.solids[i].mesh), 6),
      })
    }
  })

  test.each([
    ['3mf', ['cavity', 'core'], 2],
    ['step', ['part', 'cavity', 'core'], 3],
  ])('has named, coloured solids in its %s', async (format, names, colours) => {
    const { part, report } = await open(files[summary.exports[format]])
    const volume = (name) => expect.closeTo(volumeOf(result.solids.find((solid) => solid.name === name).mesh), 2)
    expect(report.bodyList).toMatchObject(names.map((name) => ({ name, volumeMm3: volume(name) })))
    const paints = await Promise.all(
      names.map(async (_, i) =>
        (await open(files[summary.exports[format]], { body: i + 1 })).part.colours.slice(0, 3).join(),
      ),
    )
    expect([part.watertight, new Set(paints).size]).toEqual([true, colours])
  })

  test('has its curves as closed 3D polylines in the DXF', () => {
    const groups = [...textOf(files['curves.dxf']).matchAll(/ *(\d+)\r\n(.*)\r\n/g)].map(
      ([, code, value]) => `${code}=${value}`,
    )
    const entities = groups.slice(groups.indexOf('2=ENTITIES')).join(' ')
    expect(entities).toMatch(
      /^2=ENTITIES 0=POLYLINE .* 8=PARTING-LINE 100=AcDb3dPolyline .* 70=9( 0=VERTEX( [1-9]\S+){10}){3} 0=SEQEND( \S+){4} 0=ENDSEC/,
    )
    expect(groups.join(' ')).toMatch(/9=\$ACADVER 1=AC1015 .* 9=\$INSUNITS 70=4 /)
    const [seed, ...handles] = groups
      .filter((group) => /^(10)?5=/.test(group))
      .map((group) => parseInt(group.split('=')[1], 16))
    expect([new Set(handles).size, Math.max(...handles) < seed]).toEqual([handles.length, true])
    for (const pointer of groups.filter((group) => /^3[3459]0=[^0]/.test(group)))
      expect(handles).toContain(parseInt(pointer.slice(4), 16))
    expect(entities).toContain('10=0.000000 20=10.000000 30=0.500000')
  })

  test('has a self-contained report', () => {
    const page = textOf(files['report.html'])
    for (const text of [
      'Passed verification',
      'Take cavity away along +Z.',
      '306.15 mm²',
      'At (1, 2, 3).',
      'Draft angle',
    ]) {
      expect(page).toContain(text)
    }
    expect([...page.matchAll(/(?:src|href)="(.{14})/g)].map(([, start]) => start)).toEqual(
      Array(4).fill('data:image/png'),
    )
  })

  test('keeps names as text in every file', () => {
    const model = textOf(unzipSync(files['pieces.3mf'])['3D/3dmodel.model'])
    for (const markup of [textOf(files['report.html']), model]) {
      expect(markup).not.toContain('<script')
      expect(markup).toContain('&#60;script&#62;alert(&#34;x&#34;)&#60;/script&#62; &#38; &#39;Größe&#39; \\ 型 0 EOF')
    }
    expect(textOf(files['pieces.step'])).toContain(String.raw`& ''Gr\X2\00F600DF\X0\e'' \\ \X2\578B\X0\ 0 EOF'`)
  })

  test('is written the same each time', () => {
    const again = exported(result, [...EXPORT_FORMATS]).files
    for (const name in files) expect(Buffer.compare(again[name], files[name])).toBe(0)
  })
})

test('the report shows given pictures, and never hides a failed or missing verification', () => {
  const page = (verification) =>
    textOf(
      exported(smallMold({ verification }), ['report'], { pictures: [{ caption: 'Open', png: bytesOf('png') }] }).files[
        'report.html'
      ],
    )
  expect(page(undefined)).toContain('has not been verified')
  const failed = page({ tolerance: 0.01, faults: [{ check: 'motion', message: 'The core is locked.', points: [] }] })
  expect(failed).toMatch(/Failed verification.*The core is locked\./)
  expect(failed.match(/base64,[^"]*/g)).toEqual(['base64,cG5n'])
})

test("a split's whole is whole.stl, and no file replaces another or leaves the folder", () => {
  const own = ['result.json', '../up.nc', 'Whole.STL'].map((name) => ({ name, bytes: bytesOf(name) }))
  const { summary } = exported(smallMold({ solids: [{ name: 'a', role: 'piece', mesh: cube() }], files: own }))
  expect(summary).toMatchObject({ whole: 'whole.stl', files: ['result-2.json', '--up.nc', 'Whole-2.STL'] })
})

test('a refusal shows where, as a coloured PLY', async () => {
  const legend = [{ label: 'Free', colour: '#010203' }, { label: 'Undercut', colour: '#ff0000' }] // prettier-ignore
  const colourings = [{ name: 'Undercuts', mesh: cube(), classes: new Uint8Array(12).fill(1, 11), legend }]
  const refusal = smallMold({
    status: 'infeasible',
    reason: 'It locks.',
    solids: [],
    whole: undefined,
    steps: undefined,
    colourings,
  })
  const { files, summary } = exported(refusal, [...EXPORT_FORMATS])
  expect(summary).toMatchObject({
    status: 'infeasible',
    reason: 'It locks.',
    colourings: [{ file: 'undercuts.ply', legend }],
  })
  expect([...(await open(files['undercuts.ply'])).part.colours.slice(-6)]).toEqual([1, 2, 3, 255, 0, 0])
  expect(textOf(files['report.html'])).toMatch(/No design was found.*It locks\./)
})

test.each(Object.keys(SHAPES))('STEP of %s has true faces and the same volume', async (name) => {
  const [solid, faces] = SHAPES[name]
  const { report } = await open(writeStep([{ name, mesh: toMesh(solid), colour: '#808080' }], name))
  expect(report).toMatchObject({ watertight: true, defects: [], ...(faces && { cadFaces: faces }) })
  expect(report.volumeMm3 / solid.volume()).toBeCloseTo(1, 5)
})

test('a view is a PNG in which the nearer shape hides the further', () => {
  const far = { mesh: toMesh(box([-2, 2], [2, 3], [-2, 2])), paint: () => [0, 0, 255] }
  const near = { mesh: toMesh(box([-1, 1], [0, 1], [0, 1.5])), paint: () => [255, 0, 0] }
  const png = Buffer.from(drawView([near, far], [0, -1, 0]))
  const [width, height, length] = [16, 20, 33].map((at) => png.readUInt32BE(at))
  expect(png.readUInt32BE(41 + length)).toBe(crc32(png.subarray(37, 41 + length)))
  const rows = inflateSync(png.subarray(41, 41 + length))
  const lit = (x, y) =>
    [0, 1, 2].map((k) => Number(rows[height * y * (3 * width + 1) + 1 + 3 * width * x + k] > 100)).join('')
  expect([lit(0.5, 0.25), lit(0.5, 0.75), lit(0.05, 0.5)]).toEqual(['100', '001', '111'])
})

test('the report lists the undercuts, and tells what moves together and how far the part gives way', () => {
  const hook = { group: 1, treatment: 'lifter', side: 'inside', depth: 1.2, isChosen: false, note: HOSTILE }
  const steps = [
    { move: ['part', 'lifter-1'], direction: [0, 0, 1], distance: 12, flex: 0.4 },
    { move: ['lifter-1'], direction: [-1, 0, 0], distance: 2, simultaneous: true },
  ]
  const undercuts = [1, 2].map((id) => ({ ...hook, id }))
  const result = smallMold({ steps, details: { undercuts }, caveat: 'It breaks a rule' })
  const page = new TextDecoder().decode(
    exportResult(result, { method: 'mold', partName: 'box', parameters: {}, formats: ['report'] }).at(-2).bytes,
  )
  expect(page).toContain('<td>1, 2</td><td>2 × lifter</td><td>inside, 1.2 mm deep</td>')
  expect(page).toContain(
    '<li>Move part, lifter-1 12 mm along +Z. At the same time: Move lifter-1 2 mm along −X. The part gives way by up to 0.4 mm.</li>',
  )
  expect(page).toContain('<p class="verdict"><b>It breaks a rule.</b>')
  expect(page).not.toContain('<script>')
})

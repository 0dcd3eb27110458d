// Every source of colour, from the file to the painting that is split.
import { describe, expect, it } from 'vitest'
import { writeStep } from '../../../../src-worker/formats/write/step'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { fieldsOf } from '../../../../src-worker/jobs/fields'
import { cornersOf } from '../../../../src-worker/mesh/mesh'
import { materials } from '../../../../src-worker/methods/print/materials/method'
import { paintingOf } from '../../../../src-worker/methods/print/materials/painting'
import { cube, modelXml, open, packageOf, rows, textOf } from '../../../formats/fixtures'
import { box, toMesh } from '../../../shapes/build'
import { CASES, hexOf } from './paintings'

const { positions, triangles } = cube(10)
const [points, faces] = [rows(positions), rows(triangles)]
const [RED, BLUE, GREY] = ['#ff0000', '#0000ff', '#b4b9c0']
const halves = (first, second) => faces.map((_, t) => (t < 6 ? first : second))

function shown(part, choices = {}) {
  const { palette, colours } = paintingOf(part, materials.schema.parse(choices))
  return Array.from(colours, (colour) => palette[colour])
}
const coloursOf = async (file, choices) => shown((await open(file)).part, choices)

/** Red where two or three of a face's corners are on top. */
const BY_CORNERS = faces.map((face) => (face.filter((v) => points[v][2] > 0).length > 1 ? RED : BLUE))

describe('OBJ', () => {
  const vertices = (more = () => '') => points.map((p) => `v ${p.join(' ')} ${more(p)}\n`).join('')
  const some = (from, to) => faces.slice(from, to).map((face) => `f ${face.map((v) => v + 1).join(' ')}\n`).join('') // prettier-ignore
  const obj = `mtllib part.mtl\n${vertices()}usemtl Hard shell\n${some(0, 6)}usemtl Soft.001 # grip\n${some(6)}`
  const mtl = 'newmtl Hard shell\r\n\tKa 0 1 0\r\n\tKd 1 0 0\r\n\r\nnewmtl Soft.001\r\nKd 0.0 0.0 1.0 # blue\r\n'

  it('tells materials apart without their library', async () => {
    const colours = await coloursOf(obj)
    expect(colours).toEqual(halves(colours[0], colours[6]))
    expect(colours[0]).not.toBe(colours[6])
  })

  it('takes their colours from the library, given as a parameter or joined to the file', async () => {
    expect(await coloursOf(obj, { mtl })).toEqual(halves(RED, BLUE))
    expect(await coloursOf(`${obj}\n${mtl}`)).toEqual(halves(RED, BLUE))
    await expect(coloursOf(obj, { mtl: 'newmtl other\nKd 1 1 1' })).rejects.toThrow(/gives no colour/)
  })

  it('keeps two materials of one colour apart', async () => {
    const colours = await coloursOf(obj, { mtl: mtl.replace('0.0 0.0 1.0', '1 0 0') })
    expect(colours).toEqual(halves(RED, '#ff0001'))
  })

  it('lets a lone material hide nothing', async () => {
    expect((await open(`${vertices()}usemtl None\n${some(0)}`)).part.colours).toBeUndefined()
    expect(await coloursOf(`${vertices((p) => (p[2] ? '1 0 0' : '0 0 1'))}usemtl None\n${some(0)}`)).toEqual(BY_CORNERS)
  })
})

describe('PLY', () => {
  const ply = (ofVertex, vertex, ofFace, face) =>
    `ply\nformat ascii 1.0\nelement vertex 8\nproperty float x\nproperty float y\nproperty float z\n${ofVertex}element face 12\nproperty list uchar int vertex_indices\n${ofFace}end_header\n` +
    [...points.map((p) => `${p.join(' ')} ${vertex(p)}`), ...faces.map((f, t) => `3 ${f.join(' ')} ${face(t)}`)].join('\n') // prettier-ignore
  const channels = (type, names = ['red', 'green', 'blue']) =>
    names.map((name) => `property ${type} ${name}\n`).join('')

  it.each([
    ['uchar', 255],
    ['ushort', 65535],
    ['float', 1],
    ['float', 255],
    ['int', 255],
  ])(
    // prettier-ignore
    'reads vertex colours as %s up to %i',
    async (type, full) => {
      const file = ply(channels(type), (p) => (p[2] ? `${full} 0 0` : `0 0 ${full}`), '', () => '') // prettier-ignore
      expect(await coloursOf(file)).toEqual(BY_CORNERS)
    },
  )

  it('prefers the colours of faces, and keeps their shades', async () => {
    const file = ply(channels('uchar'), () => '9 9 9', channels('ushort', [...'rgb']), (t) => (t < 6 ? '32896 0 0' : '0 0 65535')) // prettier-ignore
    expect(await coloursOf(file)).toEqual(halves('#800000', BLUE))
  })
})

describe('3MF', () => {
  const file = (groups, attributes) =>
    packageOf(
      modelXml(
        `${groups}<object id="1" type="model"><mesh><vertices>${points.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('')}</vertices><triangles>` +
          `${faces.map(([a, b, c], t) => `<triangle v1="${a}" v2="${b}" v3="${c}" ${attributes(t)}/>`).join('')}</triangles></mesh></object>`,
      ),
    )
  const bases = '<basematerials id="5"><base name="a" displaycolor="#FF0000"/><base name="b" displaycolor="#0000FFFF"/></basematerials>' // prettier-ignore
  const group = '<m:colorgroup id="6"><m:color color="#0000FF"/><m:color color="#FF0000"/></m:colorgroup>'

  it('reads materials, corner colours and layered properties', async () => {
    expect(await coloursOf(file(bases, (t) => `pid="5" p1="${Number(t > 5)}"`))).toEqual(halves(RED, BLUE))
    const corners = (t) => faces[t].map((v, k) => `p${k + 1}="${points[v][2] / 10}"`).join(' ')
    expect(await coloursOf(file(group, (t) => `pid="6" ${corners(t)}`))).toEqual(BY_CORNERS)
    const layered = `${bases}${group}<m:multiproperties id="7" pids="5 6"><m:multi pindices="1 1"/><m:multi pindices="0"/></m:multiproperties>`
    expect(await coloursOf(file(layered, (t) => `pid="7" p1="${Number(t > 5)}"`))).toEqual(halves(RED, BLUE))
  })

  it.each(['slic3rpe:mmu_segmentation', 'paint_color'])("reads a slicer's %s", async (name) => {
    // Extruders 1, 2 and 3; then a triangle in four, three of them extruder 2.
    const codes = ['4', '8', '0C', '88483']
    const colours = await coloursOf(file('', (t) => (codes[t] ? `${name}="${codes[t]}"` : '')))
    expect(colours.slice(0, 5)).toEqual(['#e69f00', '#0072b2', '#009e73', '#0072b2', GREY])
  })
})

it('reads the colours of STEP bodies and faces', async () => {
  const solid = (x, colour) => ({
    name: `at-${x}`,
    role: 'piece',
    colour,
    mesh: toMesh(box([x, x + 5], [0, 5], [0, 5])),
  })
  const text = textOf(writeStep([solid(0, RED), solid(7, BLUE)], 'pair'))
  expect(new Set(await coloursOf(text))).toEqual(new Set([RED, BLUE]))

  /** The corners of what is blue once the last body's style is moved to its last face. */
  async function blueCorners(file) {
    const [, face] = [...file.matchAll(/(#\d+)=ADVANCED_FACE/g)].at(-1)
    const [style] = [...file.matchAll(/STYLED_ITEM\([^;]*;/g)].at(-1)
    const { part } = await open(file.replace(style, style.replace(/#\d+\);$/, `${face});`)))
    return new Set(shown(part).flatMap((colour, t) => (colour === BLUE ? cornersOf(part.mesh, t).map(String) : [])))
  }
  const alone = await blueCorners(textOf(writeStep([solid(7, BLUE)], 'one')))
  expect(alone.size).toBe(4)
  expect(await blueCorners(text), 'in an assembly').toEqual(alone)
})

describe('painting', () => {
  it('lays paint over the file, later layers on top, and offers it to the app', () => {
    const paint = [{ colour: '#FF0000', triangles: [0, 1] }, { colour: BLUE, triangles: [1] }] // prettier-ignore
    const part = CASES.cube()
    expect(shown(part, { paint })).toEqual([RED, BLUE, ...shown(part).slice(2)])
    expect(fieldsOf(materials.schema)[0]).toMatchObject({ key: 'paint', kind: 'json', paints: 'layers' })
  })

  it('reduces a noisy scan to its regions, and says so', () => {
    const part = CASES.linedHalves()
    const random = seededRandom(3)
    const colours = part.colours.map((x, i) => (i % 1500 === 300 ? 255 - x : Math.max(0, x - 12 * random())))
    const painting = paintingOf({ ...part, colours }, materials.schema.parse({ speckArea: 25 }))
    const clean = paintingOf(part, materials.schema.parse({}))
    expect(painting.colours.filter((colour, t) => colour !== clean.colours[t]).length).toBeLessThan(4)
    expect(painting.changes).toEqual([expect.stringMatching(/merged into 4/), expect.stringMatching(/specks? took/)])
    expect(clean.palette.toSorted()).toEqual([0, 1, 2, 3].map(hexOf).sort())
    expect(clean.changes).toEqual([])
  })
})

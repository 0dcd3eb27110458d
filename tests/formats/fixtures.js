// Files as other programs write them, made here from meshes.
import { gzipSync, strToU8, zipSync } from 'fflate'
import { importPart } from '../../src-worker/formats/import'
import { writeStl } from '../../src-worker/formats/stl'
import { writeStep } from '../../src-worker/formats/write/step'
import { joinedMeshes } from '../../src-worker/mesh/mesh'
import { box, toMesh } from '../shapes/build'

export const cube = (side = 1) => toMesh(box([0, side], [0, side], [0, side]))

export const rows = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => [...flat.slice(3 * i, 3 * i + 3)])
const lines = (items, line) => items.map(line).join('\n')
export const bytesOf = (data) => (typeof data === 'string' ? strToU8(data) : data)
export const textOf = (bytes) => new TextDecoder().decode(bytes)
export const open = (data, options, name = 'part') => importPart(bytesOf(data), name, options)

export function asciiStl({ positions, triangles }, name = 'part') {
  const points = rows(positions)
  const facet = (t) =>
    `facet normal 0 0 0\n outer loop\n${lines(t, (v) => `  vertex ${points[v].join(' ')}`)}\n endloop\nendfacet`
  return `solid ${name}\n${lines(rows(triangles), facet)}\nendsolid ${name}\n`
}

export const obj = ({ positions, triangles }) =>
  `# part\n${lines(rows(positions), (p) => `v ${p.join(' ')}`)}\n${lines(rows(triangles), (t) => `f ${t.map((v) => v + 1).join(' ')}`)}\n`

const indexedBody = ({ positions, triangles }) =>
  `${lines(rows(positions), (p) => p.join(' '))}\n${lines(rows(triangles), (t) => `3 ${t.join(' ')}`)}\n`

export const off = (mesh) => `OFF\n${mesh.positions.length / 3} ${mesh.triangles.length / 3} 0\n${indexedBody(mesh)}`

const plyHeader = ({ positions, triangles }, encoding) =>
  `ply\nformat ${encoding} 1.0\nelement vertex ${positions.length / 3}\n${lines([...'xyz'], (k) => `property double ${k}`)}\n` +
  `element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\nend_header\n`

export const asciiPly = (mesh) => plyHeader(mesh, 'ascii') + indexedBody(mesh)

export function binaryPly(mesh, little = true) {
  const body = new DataView(new ArrayBuffer(8 * mesh.positions.length + (13 * mesh.triangles.length) / 3))
  mesh.positions.forEach((x, i) => body.setFloat64(8 * i, x, little))
  rows(mesh.triangles).forEach((corners, t) => {
    const at = 8 * mesh.positions.length + 13 * t
    body.setUint8(at, 3)
    corners.forEach((v, k) => body.setInt32(at + 1 + 4 * k, v, little))
  })
  return Buffer.concat([
    bytesOf(plyHeader(mesh, `binary_${little ? 'little' : 'big'}_endian`)),
    new Uint8Array(body.buffer),
  ])
}

export const meshXml = ({ positions, triangles }) =>
  `<mesh><vertices>${lines(rows(positions), ([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`)}</vertices>` +
  `<triangles>${lines(rows(triangles), ([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`)}</triangles></mesh>`

export const modelXml = (resources, build = '<item objectid="1"/>', unit = 'millimeter') =>
  `<?xml version="1.0"?><model unit="${unit}" xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06"><resources>${resources}</resources><build>${build}</build></model>`

export const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, bytesOf(data)])), {
    mtime: new Date(2000, 0),
  })

export const packageOf = (xml, more = {}) => zipOf({ '3D/3dmodel.model': xml, ...more })

const oneObjectXml = (mesh, unit) => modelXml(`<object id="1">${meshXml(mesh)}</object>`, undefined, unit)
export const threeMf = (mesh, unit) => packageOf(oneObjectXml(mesh, unit))

const everyItem = (objects) => lines(objects, (_, i) => `<item objectid="${i + 1}"/>`)
const setting = (key, value) => `<metadata key="${key}" value="${value}"/>`
const settingsOf = (objects, volumeXml) =>
  `<config>${lines(objects, (volumes, i) => `<object id="${i + 1}">${lines(volumes, (each, k) => volumeXml(each, k, volumes, i))}</object>`)}</config>`

/** Each object is a list of volumes, `{ name, type, mesh }`. They share one mesh, and the settings give their ranges. */
export function prusaProject(objects, build = everyItem(objects)) {
  const meshOfAll = (volumes) => joinedMeshes(volumes.map(({ mesh }) => mesh))
  const volumeXml = ({ name, type }, k, volumes) => {
    const [first, end] = [k, k + 1].map((n) => meshOfAll(volumes.slice(0, n)).triangles.length / 3)
    const legacy = type === 'ModelPart' ? '' : setting('modifier', 1)
    return `<volume firstid="${first}" lastid="${end - 1}">${setting('name', name)}${legacy}${setting('volume_type', type)}</volume>`
  }
  const resources = lines(objects, (volumes, i) => `<object id="${i + 1}">${meshXml(meshOfAll(volumes))}</object>`)
  return packageOf(modelXml(resources, build), { 'Metadata/Slic3r_PE_model.config': settingsOf(objects, volumeXml) })
}

/** Each volume is a component in a further model part, of the type "other" unless it is printed. */
export function bambuProject(objects, build = everyItem(objects)) {
  const idOf = (i, k) => 100 * (i + 1) + k
  const meshes = lines(objects, (volumes, i) =>
    lines(
      volumes,
      ({ type, mesh }, k) =>
        `<object id="${idOf(i, k)}" type="${type === 'normal_part' ? 'model' : 'other'}">${meshXml(mesh)}</object>`,
    ),
  )
  const components = (volumes, i) =>
    lines(volumes, (_, k) => `<component p:path="/3D/Objects/all.model" objectid="${idOf(i, k)}"/>`)
  const resources = lines(
    objects,
    (volumes, i) => `<object id="${i + 1}"><components>${components(volumes, i)}</components></object>`,
  )
  const partXml = ({ name, type }, k, _, i) =>
    `<part id="${idOf(i, k)}" subtype="${type}">${setting('name', name)}</part>`
  return packageOf(modelXml(resources, build), {
    '3D/Objects/all.model': modelXml(meshes, ''),
    'Metadata/model_settings.config': settingsOf(objects, partXml),
  })
}

const MILLIMETRE = '(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))'
const STEP_UNITS = {
  mm: MILLIMETRE,
  m: '(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.))',
  inch: `(CONVERSION_BASED_UNIT('INCH',#900001)LENGTH_UNIT()NAMED_UNIT(#900003));
#900001=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#900002);
#900002=${MILLIMETRE};
#900003=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)`,
}

export const step = (mesh, unit = 'mm') =>
  textOf(writeStep([{ name: 'part', mesh, colour: '#336699' }], 'part')).replace(MILLIMETRE, STEP_UNITS[unit])

/** AP242 with triangles only: each triangle is a face, plain and complex in turn. */
export function tessellatedStep({ positions, triangles }, unit = 'mm') {
  const faces = rows(triangles).map((t) => t.map((v) => v + 1))
  const face = (t, i) =>
    i % 2
      ? `#${10 + i}=TRIANGULATED_FACE('',#3,3,(),$,(),((${t})));`
      : `#${10 + i}=COMPLEX_TRIANGULATED_FACE('',#3,3,((0.,0.,1.)),$,(${t}),${i % 4 ? '((1,2,3)),()' : '(),((1,2,3))'});`
  return `ISO-10303-21;\nHEADER;\nFILE_NAME('it''s #1=(a);');\nENDSEC;\nDATA;\n#1=${STEP_UNITS[unit]};
#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#1)) REPRESENTATION_CONTEXT('',''));
#3=COORDINATES_LIST('',${positions.length / 3},(${rows(positions).map((p) => `(${p})`)})); /* #3=POINTS(); */
#4=TESSELLATED_SOLID('K\\X2\\00F6\\X0\\rper',(${faces.map((_, i) => `#${10 + i}`)}),$);
#5=TESSELLATED_SHAPE_REPRESENTATION('',(#4),#2);\n${lines(faces, face)}\nENDSEC;\nEND-ISO-10303-21;\n`
}

/** Loose surfaces: each triangle is a bilinear patch (entity 128) with one side drawn to a point. */
export function iges({ positions, triangles }, unit = 'mm') {
  const record = (text, section, i) => text.padEnd(72) + section + String(i + 1).padStart(7)
  const fields = (...values) => values.map((x) => String(x).padStart(8)).join('')
  const wrapped = (values, width) => `${values.join(',')};`.match(new RegExp(`.{1,${width - 1}}[,;]`, 'g'))
  const flag = { mm: [2, '2HMM'], m: [6, '1HM'], inch: [1, '4HINCH'] }[unit]
  const date = '15H20000101.000000'
  const global = wrapped(['1H,', '1H;', '3Ha,b', '1Ha', '1Ha', '1Ha', 32, 38, 6, 308, 15, '1Ha', '1.', ...flag, 1, '1.', date, '1.E-8', '1000.', '1Ha', '1Ha', 11, 0], 72) // prettier-ignore
  const points = rows(positions)
  const [directory, parameters] = [[], []]
  for (const [a, b, c] of rows(triangles)) {
    const reals = [0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, ...[a, b, c, c].flatMap((v) => points[v]), 0, 1, 0, 1]
    const own = wrapped([128, 1, 1, 1, 1, 0, 0, 1, 0, 0, ...reals.map((x) => x.toFixed(10))], 64)
    const first = parameters.length + 1
    parameters.push(...own.map((line) => line.padEnd(64) + fields(directory.length + 1)))
    directory.push(fields(128, first, 0, 0, 0, 0, 0, 0, '00000000'), fields(128, 0, 0, own.length, 0))
  }
  const sections = Object.entries({ S: ['part'], G: global, D: directory, P: parameters })
  const counts = sections.map(([letter, { length }]) => letter + String(length).padStart(7)).join('')
  return [
    ...sections.flatMap(([letter, all]) => all.map((line, i) => record(line, letter, i))),
    record(counts, 'T', 0),
    '',
  ].join('\n')
}

export const TEXT_WRITERS = { asciiStl, obj, off, asciiPly, tessellatedStep, step, iges }
export const BINARY_WRITERS = {
  binaryStl: writeStl,
  binaryPly,
  bigEndianPly: (mesh) => binaryPly(mesh, false),
  threeMf,
  gzippedObj: (mesh) => gzipSync(bytesOf(obj(mesh)), { mtime: 1 }),
  zippedStl: (mesh) => zipOf({ 'Teil/ä b.STL': writeStl(mesh), 'readme.txt': 'x', '__MACOSX/._b.stl': 'x' }),
}

const paintedObj = (mesh) =>
  `newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0.5 1\n${obj(mesh).replace(/^f /gm, (f, at) => `usemtl ${'ab'[at % 2]}\n${f}`)}`

function paintedXml(mesh) {
  const groups =
    '<basematerials id="5"><base name="a" displaycolor="#FF0000"/><base name="b" displaycolor="#0000FF"/></basematerials>' +
    '<colorgroup id="6"><color color="#00FF00"/><color color="#FF00FF80"/></colorgroup>' +
    '<multiproperties id="7" pids="5 6"><multi pindices="1 1"/><multi pindices="0"/></multiproperties>'
  const paints = ['pid="5" p1="1"', 'pid="6" p1="0" p2="1" p3="1"', 'pid="7" p1="0"', 'paint_color="88483"']
  let count = 0
  const painted = meshXml(mesh).replaceAll('<triangle ', () => `<triangle ${paints[count++ % paints.length]} `)
  return modelXml(`${groups}<object id="1">${painted}</object>`)
}

/** What the fuzzer mutates: each a file, and how to wrap it once mutated. */
export const fuzzSeeds = (mesh) => ({
  ...Object.fromEntries(
    Object.entries({ ...TEXT_WRITERS, ...BINARY_WRITERS }).map(([name, write]) => [name, [write(mesh)]]),
  ),
  modelXml: [oneObjectXml(mesh), packageOf],
  slicerSettings: [
    `<config><object id="1"><volume firstid="0" lastid="11">${setting('volume_type', 'ModelPart')}</volume><volume firstid="12" lastid="23">${setting('volume_type', 'NegativeVolume')}</volume></object></config>`,
    (settings) =>
      packageOf(oneObjectXml(joinedMeshes([cube(3), cube(1)])), { 'Metadata/Slic3r_PE_model.config': settings }),
  ],
  paintedObj: [paintedObj(mesh)],
  paintedXml: [paintedXml(mesh), packageOf],
})

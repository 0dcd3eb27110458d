import { describe, expect, test } from 'vitest'
import { InputError } from '../../src-worker/errors'
import { joinedMeshes, subMesh } from '../../src-worker/mesh/mesh'
import { box, posed, randomPose, toMesh } from '../shapes/build'
import { bambuProject, meshXml, modelXml, open, packageOf, prusaProject } from './fixtures'

const brick = (...ranges) => toMesh(box(...ranges))
const PLATE = brick([0, 20], [0, 20], [0, 10])
const THROUGH = brick([7, 13], [7, 13], [-5, 15])

describe.each([
  [
    'PrusaSlicer',
    prusaProject,
    ['ModelPart', 'NegativeVolume', 'ParameterModifier', 'SupportBlocker', 'SupportEnforcer'],
  ],
  [
    'Bambu Studio',
    bambuProject,
    ['normal_part', 'negative_part', 'modifier_part', 'support_blocker', 'support_enforcer'],
  ],
])('a project of %s', (_, project, [SOLID, NEGATIVE, ...UNPRINTED]) => {
  const plate = { name: 'plate', type: SOLID, mesh: PLATE }
  const tool = (mesh, type = NEGATIVE) => ({ name: 'tool', type, mesh })

  // The negative volume, then the lumps, volume and area that it leaves.
  describe.each([
    ['through it', THROUGH, 1, 3640, 1768],
    ['flush with both faces', brick([7, 13], [7, 13], [0, 10]), 1, 3640, 1768],
    ['inside it', brick([7, 13], [7, 13], [2, 8]), 1, 3784, 1816],
    ['across it', brick([9, 11], [-1, 21], [-1, 11]), 2, 3600, 1880],
    ['beside it', brick([30, 35], [0, 5], [0, 5]), 1, 4000, 1600],
  ])('with a negative volume %s', (_, mesh, lumps, volume, area) => {
    test.each([0, 1, 2])('in pose %i', async (seed) => {
      const volumes = [plate, tool(mesh)].map((each) => ({
        ...each,
        mesh: seed ? posed(each.mesh, randomPose(seed, 200)) : each.mesh,
      }))
      const { report } = await open(project([seed === 2 ? volumes.reverse() : volumes]))
      expect(report).toMatchObject({ watertight: true, defects: [], lumps })
      expect(report.volumeMm3 / volume).toBeCloseTo(1, 4)
      expect(report.areaMm2 / area).toBeCloseTo(1, 4)
      expect(report.repairs.join()).toMatch(/Subtracted the negative volume "tool"/)
    })
  })

  test.each([...UNPRINTED, 'SeamPosition'])('leaves out a %s, and says where', async (type) => {
    const { report } = await open(project([[plate, tool(THROUGH, type)]]), { scale: 2 })
    expect(report).toMatchObject({ bodies: 1, volumeMm3: expect.closeTo(32000), sizeMm: [40, 40, 20] })
    expect(report.changes).toEqual([{ message: expect.stringMatching(/^Left out the .* "tool"/), at: [20, 20, 10] }])
  })

  test('a negative volume cuts each copy of its own object, and no other', async () => {
    const peg = { name: 'peg', type: SOLID, mesh: brick([9, 11], [9, 11], [0, 10]) }
    const items = [
      '<item objectid="1"/>',
      '<item objectid="1" transform="-1 0 0 0 1 0 0 0 1 -5 0 0"/>',
      '<item objectid="2"/>',
    ]
    const { report } = await open(project([[plate, tool(THROUGH)], [peg]], items.join('')), { units: 'cm' })
    expect(report).toMatchObject({ lumps: 3, volumeMm3: expect.closeTo(1000 * (2 * 3640 + 40), 0) })
  })

  test('an object that is switched off is left out, unless all are', async () => {
    const objects = [[plate], [tool(THROUGH, SOLID)]]
    const { report } = await open(project(objects, '<item objectid="1"/><item objectid="2" printable="0"/>'))
    expect(report).toMatchObject({ volumeMm3: expect.closeTo(4000), repairs: [expect.stringMatching(/unprintable/)] })
    expect((await open(project(objects, '<item objectid="1" printable="0"/>'))).report.volumeMm3).toBeCloseTo(4000)
  })

  test.each([
    [[plate, tool(subMesh(THROUGH, [0, 1, 2, 3, 4, 5]))], /"tool", whose surface is open/],
    [[plate, tool(brick([-1, 21], [-1, 21], [-1, 11]))], /leave nothing/],
    [[tool(THROUGH)], /nothing solid/],
  ])('refuses what cannot be built: %#', async (volumes, message) => {
    const error = await open(project([volumes])).catch((error) => error)
    expect([error.constructor, error.message]).toEqual([InputError, expect.stringMatching(message)])
  })
})

test('a list of volumes that does not fit the mesh is refused', async () => {
  const file = packageOf(modelXml(`<object id="1">${meshXml(joinedMeshes([PLATE, THROUGH]))}</object>`), {
    'Metadata/Slic3r_PE_model.config': '<config><object id="1"><volume firstid="12" lastid="24"/></object></config>',
  })
  await expect(open(file)).rejects.toThrow(/does not fit/)
})

test('parts of Bambu Studio that share a mesh keep their own roles', async () => {
  const components = '<component objectid="2"/><component objectid="2" transform="1 0 0 0 1 0 0 0 1 15 0 0"/>'
  const model = modelXml(
    `<object id="2">${meshXml(PLATE)}</object><object id="1"><components>${components}</components></object>`,
  )
  const parts = '<part id="2" subtype="normal_part"/><part id="2" subtype="negative_part"/>'
  const file = packageOf(model, {
    'Metadata/model_settings.config': `<config><object id="1">${parts}</object></config>`,
  })
  expect((await open(file)).report.volumeMm3).toBeCloseTo(3000)
})

test.each([
  ['True', 4000],
  ['False', 4360],
])("Cura's support blocker is left out if it is %s", async (flag, volume) => {
  const setting = `<metadatagroup><metadata name="cura:anti_overhang_mesh">${flag}</metadata></metadatagroup>`
  const objects = `<object id="1">${meshXml(PLATE)}</object><object id="2">${setting}${meshXml(THROUGH)}</object>`
  const { report } = await open(packageOf(modelXml(objects, '<item objectid="1"/><item objectid="2"/>')))
  expect(report.volumeMm3).toBeCloseTo(volume)
})

describe('3MF extensions', () => {
  const MICROSOFT = 'http://schemas.microsoft.com/3dmanufacturing'
  const DISPLACEMENT = 'http://schemas.3mf.io/3dmanufacturing/displacement/2023/10'
  const prefixed = (xml, prefix) => xml.replace(/<(\/?)(?=\w)/g, `<$1${prefix}:`)
  const xml = (attributes, inside = meshXml(PLATE)) =>
    modelXml(`<object id="1">${inside}</object>`).replace('<model ', `<model ${attributes} `)

  test.each([
    [DISPLACEMENT, /requires the displacement extension/],
    [`${MICROSOFT}/slice/2015/07`, /requires the slice extension/],
    [`${MICROSOFT}/beamlattice/2017/02`, /requires the beam lattice extension/],
    [`${MICROSOFT}/production/alternatives/2021/04`, /requires the production\/alternatives extension/],
    ['http://example.com/warp', /requires the extension "example.com\/warp"/],
  ])('a file that requires %s is refused by that name', async (namespace, message) => {
    await expect(open(packageOf(xml(`xmlns:m="${namespace}" requiredextensions="p  m"`)))).rejects.toThrow(message)
  })

  test('so is an object that is only in an extension', async () => {
    const file = packageOf(xml(`xmlns:d="${DISPLACEMENT}"`, prefixed(meshXml(PLATE), 'd')))
    await expect(open(file)).rejects.toThrow(/uses the displacement extension/)
  })

  test.each([
    ['supported ones', xml(`xmlns:x="${MICROSOFT}/material/2015/02" requiredextensions="x p"`)],
    ['a recommended one', xml(`xmlns:d="${DISPLACEMENT}" recommendedextensions="d"`)],
    ['foreign elements with our names', xml('xmlns:v="urn:v"', prefixed(meshXml(THROUGH), 'v') + meshXml(PLATE))],
    [
      'our elements within a foreign one',
      xml('', `<v:preview xmlns:v="urn:v">${meshXml(THROUGH)}<beam/></v:preview>${meshXml(PLATE)}`),
    ],
    ['another default namespace', xml('', `<extra xmlns="urn:v">${meshXml(THROUGH)}</extra>${meshXml(PLATE)}`)],
    ['a foreign path', xml('xmlns:v="urn:v"').replace('<item ', '<item v:path="/nowhere" ')],
    ['a prefix for the core', prefixed(xml(`xmlns:c="${MICROSOFT}/core/2015/02"`), 'c')],
  ])('a file with %s is read', async (_, model) => {
    expect((await open(packageOf(model))).report).toMatchObject({ volumeMm3: expect.closeTo(4000), repairs: [] })
  })
})

import { describe, expect, test } from 'vitest'
import { writeStep } from '../../src-worker/formats/write/step'
import { box, toMesh } from '../shapes/build'
import { cube, iges, open, tessellatedStep, textOf } from './fixtures'

const SOLIDS = [
  { name: 'plate', mesh: toMesh(box([0, 20], [0, 20], [0, 10])), colour: '#ff0000' },
  { name: 'tool', mesh: toMesh(box([5, 15], [5, 15], [5, 25])), colour: '#0000ff' },
]
const FILE = textOf(writeStep(SOLIDS, 'both'))

const idsOf = (pattern, text = FILE) =>
  [...text.matchAll(new RegExp(`(#\\d+) ?= ?${pattern}`, 'g'))].map(([, id]) => id)
/** Adds entities, numbered from #90000. */
const withEntities = (entities, text = FILE) =>
  text.replace(/ENDSEC;\s*END-ISO/, (end) => entities.map((entity, i) => `#${90000 + i} = ${entity};\n`).join('') + end)

const [STYLED, SOLID, SHELL, SHAPE] = ['STYLED_ITEM', 'MANIFOLD_SOLID_BREP', 'CLOSED_SHELL', 'ADVANCED_BREP_SHAPE'].map(
  (type) => idsOf(type)[1],
)
const FACES = idsOf('ADVANCED_FACE').slice(6)

describe('a hidden STEP body', () => {
  test.each([
    ['its style', [`INVISIBILITY((${STYLED}))`]],
    ['its layer', [`PRESENTATION_LAYER_ASSIGNMENT('tools; old','',(${SOLID}))`, 'INVISIBILITY ( ( #90000 ) )']],
    ['the layer of its style', [`PRESENTATION_LAYER_ASSIGNMENT('7','',(${STYLED}))`, 'INVISIBILITY((#90000))']],
    ['its shell', [`STYLED_ITEM('',(),${SHELL})`, 'INVISIBILITY((#90000))']],
    ['all its faces', [`PRESENTATION_LAYER_ASSIGNMENT('7','',(${FACES}))`, 'INVISIBILITY((#90000))']],
    ['its representation', [`INVISIBILITY((${SHAPE}))`]],
  ])('that is marked by %s is left out, with its place', async (_, entities) => {
    const { report } = await open(withEntities(entities))
    expect(report).toMatchObject({ bodies: 1, watertight: true, volumeMm3: expect.closeTo(4000), defects: [] })
    expect(report.changes).toEqual([{ message: expect.stringContaining('hidden body "tool"'), at: [10, 10, 15] }])
  })

  test.each([
    ['one of its faces', [`STYLED_ITEM('',(),${FACES[0]})`, 'INVISIBILITY((#90000))']],
    ['one saved view', [`CONTEXT_DEPENDENT_INVISIBILITY((${STYLED}),$)`]],
    ['a comment', [`COLOUR_RGB('INVISIBILITY((${STYLED}))',0.,0.,0.) /* INVISIBILITY((${STYLED})) */`]],
  ])('is not hidden by %s', async (_, entities) => {
    const { report } = await open(withEntities(entities))
    expect(report).toMatchObject({ bodies: 2, volumeMm3: expect.closeTo(5500) })
    expect(report.repairs.join()).not.toMatch(/hidden/)
  })

  test.each([
    ['a path', [`CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(),${SOLID},${STYLED},(#90004))`]],
    [
      'a style by context',
      [
        `OVER_RIDING_STYLED_ITEM('',(#90008),${SOLID},${STYLED})`,
        'PRESENTATION_STYLE_BY_CONTEXT((NULL_STYLE(.NULL.)),#90009)',
        `SHAPE_REPRESENTATION('',(#90001),${idsOf('\\(GEOMETRIC_REPRESENTATION_CONTEXT')[0]})`,
        'SHAPE_DEFINITION_REPRESENTATION(#90005,#90009)',
      ],
    ],
  ])('in one of two occurrences, named by %s, leaves the other', async (_, style) => {
    const [assembly, , toolDefinition] = [idsOf('PRODUCT_DEFINITION\\(').at(-1), ...idsOf('PRODUCT_DEFINITION\\(')]
    const [, origin] = new RegExp(`${SHAPE}=[^;]*?(#\\d+)`).exec(FILE)
    const assemblyShape = idsOf('SHAPE_REPRESENTATION\\(')[0]
    const { report } = await open(
      withEntities([
        "CARTESIAN_POINT('',(100.,0.,0.))",
        "AXIS2_PLACEMENT_3D('',#90000,$,$)",
        `NEXT_ASSEMBLY_USAGE_OCCURRENCE('3','spare','',${assembly},${toolDefinition},$)`,
        `ITEM_DEFINED_TRANSFORMATION('','',${origin},#90001)`,
        `(REPRESENTATION_RELATIONSHIP('','',${SHAPE},${assemblyShape})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#90003)SHAPE_REPRESENTATION_RELATIONSHIP())`,
        "PRODUCT_DEFINITION_SHAPE('','',#90002)",
        'CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#90004,#90005)',
        ...style,
        'INVISIBILITY((#90007))',
      ]),
    )
    expect(report).toMatchObject({ bodies: 2, volumeMm3: expect.closeTo(5500) })
    expect(report.changes[0]).toEqual({ message: expect.stringContaining('hidden body'), at: [110, 10, 15] })
  })

  test('is used if there is no other', async () => {
    const { report } = await open(withEntities([`INVISIBILITY((${idsOf('STYLED_ITEM')}))`]))
    expect(report.volumeMm3).toBeCloseTo(5500)
    expect(report.changes[0].message).toMatch(/Every body of the file is hidden/)
  })

  test('of triangles is left out too', async () => {
    const file = withEntities(
      [
        "COORDINATES_LIST('',4,((5.,5.,5.),(25.,5.,5.),(5.,25.,5.),(5.,5.,25.)))",
        "TRIANGULATED_SURFACE_SET('tool',#90000,4,(),(),((1,3,2),(1,2,4),(2,3,4),(3,1,4)))",
        "STYLED_ITEM('',(),#90001)",
        'INVISIBILITY((#90002))',
      ],
      tessellatedStep(cube(10)).replace('(#4)', '(#4,#90001)'),
    )
    const { report } = await open(file)
    expect(report).toMatchObject({ volumeMm3: expect.closeTo(1000), changes: [{ at: [15, 15, 15] }] })
  })
})

test('hidden IGES surfaces are named as read', async () => {
  expect((await open(iges(cube(10)))).report.changes).toEqual([])
  const { report } = await open(iges(cube(10)).replace('00000000D', '01000000D'))
  expect(report.changes).toEqual([{ message: expect.stringContaining('hidden surfaces') }])
})

describe('an assembly that refers to other files', () => {
  const references = [
    "DOCUMENT_FILE('lid.stp','',$,$,'',$)",
    "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('parts/lid.stp',$,$,(#90000))",
    "DOCUMENT('Base plate.STEP','',$,$)",
    "DOCUMENT_FILE('drawing.pdf','',$,$,'',$)",
  ]

  test('is refused with their names if it has no faces of its own', async () => {
    const file = withEntities(references, FILE.replace(/#\d+=ADVANCED_FACE[^;]*;/g, ''))
    await expect(open(file)).rejects.toThrow('refers to 2 other files ("lid.stp", "Base plate.STEP") for its parts')
  })

  test('warns that they are missing if it has', async () => {
    const { report } = await open(withEntities(references))
    expect(report.changes[0].message).toMatch(/"lid.stp", "Base plate.STEP"\), and whatever lies there is missing/)
  })
})

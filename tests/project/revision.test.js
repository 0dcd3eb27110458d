import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { moldSchema } from '../../src-worker/design/schema'
import { writeStl } from '../../src-worker/formats/stl'
import { vectorAt } from '../../src-worker/geometry/vec3'
import { importProject } from '../../src-worker/jobs/import-project'
import { areaOf, facetsOf } from '../../src-worker/mesh/measure'
import { joinedMeshes, movedMesh, subMesh } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { revisedProject } from '../../src-worker/project/revision'
import { box, toMesh } from '../shapes/build'

const SAMPLES = new URL('../../resources/samples/', import.meta.url)

const facing = ({ mesh }, axis) => {
  const { normals, areas } = facetsOf(mesh)
  return [...areas.keys()].filter((t) => vectorAt(normals, t)[axis] > 0.99)
}

/** With `hasFaces`, a box's six sides are its CAD faces. */
function imported(mesh, version, hasFaces) {
  const { normals, areas } = facetsOf(mesh)
  const faceIds = Uint32Array.from(
    areas,
    (_, t) => 4 + Math.round(normals[3 * t] + 2 * normals[3 * t + 1] + 3 * normals[3 * t + 2]),
  )
  return {
    importOptions: {},
    source: { name: 'a', bytes: Uint8Array.of(version) },
    part: { ...partOf(mesh), faceIds: hasFaces ? faceIds : undefined },
  }
}

function revise(next, hasFaces, version = 2) {
  const old = imported(toMesh(box([0, 30], [0, 20], [0, 10])), 1, hasFaces)
  const choices = {
    wall: 7,
    cavityTriangles: facing(old.part, 2),
    slides: [{ direction: [1, 0, 0], triangles: facing(old.part, 0) }],
  }
  const studies = [{ method: 'mold', choices, outcome: {} }]
  const { project, notes } = revisedProject({ ...old, studies }, imported(next(old.part.mesh), version, hasFaces))
  const [study] = project.studies
  const area = (triangles) => Math.round(areaOf(subMesh(project.part.mesh, triangles)))
  return { study, notes, top: area(study.choices.cavityTriangles), end: area(study.choices.slides[0].triangles) }
}

test('assigned areas follow the surface through another meshing', () => {
  const { study, ...rest } = revise(() => toMesh(box([0, 30], [0, 20], [0, 10]).refine(5)), false)
  expect(rest).toEqual({ top: 600, end: 200, notes: [] })
  expect(study).toMatchObject({ choices: { wall: 7, slides: [{ direction: [1, 0, 0] }] }, outcome: undefined })
})

test('a CAD face that grew stays assigned whole; one that moved is released, with a note', () => {
  const longer = () => toMesh(box([0, 45], [0, 20], [0, 10]).refine(6))
  expect(revise(longer, true)).toMatchObject({
    top: 900,
    end: 0,
    notes: [expect.stringContaining('no longer assigned')],
  })
})

test('the same file in other units keeps its assignments', () => {
  const inCentimetres = (mesh) => movedMesh(mesh, (p) => p.map((x) => 10 * x))
  expect(revise(inCentimetres, false, 1)).toMatchObject({ top: 60_000, end: 20_000, notes: [] })
})

describe('the choice for an undercut', () => {
  const stl = (solid) => ({ name: 'a.stl', bytes: writeStl(toMesh(solid)) })
  const slab = box([10, 40], [0, 20], [0, 10])

  async function carried(request, source = stl(slab), axis = 0) {
    const { project } = await importProject({ source, options: {} })
    const triangles = facing(project.part, axis)
    const treatments = [
      { at: [40, 5, 2], triangles, treatment: 'lifter', width: 6 },
      { triangles, treatment: 'slide' },
    ]
    const replacing = { ...project, studies: [{ method: 'mold', choices: { treatments } }] }
    const revised = await importProject({ source, options: {}, replacing, ...request })
    const { choices } = revised.project.studies[0]
    expect(moldSchema.safeParse(choices).error).toBeUndefined()
    const areas = choices.treatments.map((choice) => areaOf(subMesh(revised.project.part.mesh, choice.triangles)))
    return { ...choices, areas, notes: revised.notes, before: areaOf(subMesh(project.part.mesh, triangles)) }
  }
  const closeTo = (numbers) => numbers.map((x) => expect.closeTo(x, 6))

  test.each([
    [{ units: 'cm' }, 10],
    [{ units: 'inch', scale: 0.5 }, 12.7],
  ])('keeps its place on the part with %j', async (options, factor) => {
    expect(await carried({ options })).toMatchObject({
      treatments: [{ at: closeTo([40, 5, 2].map((x) => factor * x)), treatment: 'lifter', width: 6 }, {}],
      areas: closeTo([200 * factor ** 2, 200 * factor ** 2]),
      notes: [],
    })
  })

  test('keeps its faces when a STEP file is meshed anew at another scale', async () => {
    const name = readdirSync(SAMPLES).find((file) => file.endsWith('.step'))
    const source = { name, bytes: readFileSync(new URL(name, SAMPLES)) }
    const { areas, before, notes } = await carried({ options: { scale: 3, quality: 'fine' } }, source, 2)
    expect(areas[0] / before).toBeCloseTo(9, 0)
    expect(notes).toEqual([])
  })

  test('follows its triangles to a revision, and falls back on its point where they are gone', async () => {
    const revision = (solid) => carried({ source: stl(solid), isRevision: true })
    expect(await revision(slab.refine(3))).toMatchObject({ areas: closeTo([200, 200]), notes: [] })
    expect(await revision(box([10, 41], [0, 20], [0, 10]))).toMatchObject({
      treatments: [{ at: [40, 5, 2], triangles: [], treatment: 'lifter' }],
      notes: [expect.stringContaining('has moved or is gone')],
    })
  })
})

test('a revision inherits the units and the body only while the file is like the old one', async () => {
  const cube = (x) => toMesh(box([x, x + 2], [0, 2], [0, 2]))
  const stl = (...places) => ({ name: 'a.stl', bytes: writeStl(joinedMeshes(places.map(cube))) })
  const { project } = await importProject({ source: stl(0, 5), options: { units: 'cm', body: 2 } })
  const revised = (source) => importProject({ source, options: {}, replacing: project, isRevision: true })

  expect(await revised(stl(0, 6))).toMatchObject({ project: { importOptions: { units: 'cm', body: 2 } }, notes: [] })
  const declared = await revised({
    name: 'a.3mf',
    bytes: readFileSync(new URL('../../resources/samples/knob.3mf', import.meta.url)),
  })
  expect(declared.project.importOptions).toEqual({})
  expect(declared.notes).toEqual([expect.stringContaining('units'), expect.stringContaining('bodies')])
})

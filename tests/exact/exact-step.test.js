import { describe, expect, test } from 'vitest'
import { facesInBrep } from '../../src-worker/exact/brep-text'
import { CadKernel } from '../../src-worker/exact/kernel'
import { JOB_COLOURS } from '../../src-worker/formats/exact/face-colours'
import { importPart } from '../../src-worker/formats/import'
import { writeStl } from '../../src-worker/formats/stl'
import { channelsOf } from '../../src-worker/formats/write/colours'
import { writeStep } from '../../src-worker/formats/write/step'
import { inlineJob } from '../../src-worker/job'
import { operations } from '../../src-worker/jobs/operations'
import { volumeOf } from '../../src-worker/mesh/measure'
import { orFaceted, stepWarnings } from '../../src-worker/result/exact-step'
import { textOf } from '../formats/fixtures'
import * as mesh from '../shapes/build'
import { assembly, barrel, box, CAD_PARTS, cylinder, posed, sphere, stepOf, torus, united } from '../shapes/cad'
import { exactMold } from './molds'

const kernel = await CadKernel.load()
const SAME = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]

/** The surfaces of each solid of an exact export, by name, as OpenCascade reads the file. */
function surfacesIn({ bytes, report }) {
  const all = facesInBrep(kernel.brepOf(bytes), SAME).map(({ surface }) => surface)
  expect(report.solids.filter(({ isExact }) => !isExact)).toEqual([])
  expect(all).toHaveLength(report.solids.reduce((sum, { faces }) => sum + faces, 0))
  return Object.fromEntries(report.solids.map(({ name, faces }) => [name, all.splice(0, faces)]))
}

const curved = (surfaces) => surfaces.filter(({ kind }) => kind !== 'plane')
const cylinderOf = (radius) => expect.objectContaining({ kind: 'cone', slope: 0, radius: expect.closeTo(radius, 7) })
const BOSS = stepOf(CAD_PARTS['a plate with a boss']())

describe("the part's own faces", () => {
  test.each([
    [{}, {}, 4],
    [{ shrinkage: 2 }, {}, 4 / 0.98],
    [{}, { scale: 2.5 }, 10],
    [{}, { units: 'cm' }, 40],
  ])("a boss's hole in the steel is one cylinder, with %j and %j", async (choices, options, radius) => {
    const exported = await exactMold(BOSS, { pull: [0, 0, 1], ...choices }, options)
    const { part, cavity, core } = surfacesIn(exported)
    expect(curved(cavity)).toEqual([cylinderOf(radius)])
    expect(curved(core)).toEqual([])
    expect(part).toHaveLength(8)
    expect(Math.max(...exported.report.solids.map(({ gap }) => gap))).toBeLessThan(1e-6)
  })

  test("a sphere's halves are spherical faces", async () => {
    const { cavity, core } = surfacesIn(await exactMold(stepOf(sphere(10))))
    for (const half of [cavity, core]) {
      expect(curved(half)).not.toEqual([])
      for (const surface of curved(half))
        expect(surface).toMatchObject({ kind: 'sphere', radius: expect.closeTo(10, 7) })
      expect(half.length).toBeLessThanOrEqual(8)
    }
  })

  test('a ring is divided at its silhouettes, and keeps its torus', async () => {
    const { cavity, core } = surfacesIn(await exactMold(stepOf(torus(15, 4))))
    for (const half of [cavity, core])
      expect(curved(half)).toEqual([expect.objectContaining({ kind: 'torus', tube: expect.closeTo(4, 7) })])
  })

  test.each([1, 2, 3])('a cover in pose %i has the same faces as upright', async (seed) => {
    const cover = CAD_PARTS['a filleted cover']()
    const { part, cavity, core } = surfacesIn(
      await exactMold(stepOf(posed(cover, [seed, 1, -2], seed, [100 * seed, -40, 7]))),
    )
    const own = curved(facesInBrep(kernel.brepOf(stepOf(cover)), SAME).map(({ surface }) => surface))
    expect(curved(part)).toHaveLength(own.length)
    expect(curved([...cavity, ...core])).toHaveLength(own.length)
  })

  test('the bodies of an assembly are found where it places them', async () => {
    const { cavity } = surfacesIn(await exactMold(stepOf(assembly(CAD_PARTS['a plate with a boss'](), [[0, 30, 5], [0, 70, 5]])), { pull: [0, 0, 1] })) // prettier-ignore
    expect(curved(cavity)).toEqual([cylinderOf(4), cylinderOf(4)])
  })
})

describe('the tooling', () => {
  test("a core pin has the bore's own cylinder, up to its tip", async () => {
    const pin = surfacesIn(await exactMold(stepOf(CAD_PARTS['a cup with a side hole']())))['slide-1']
    expect(pin).toContainEqual(cylinderOf(3))
    expect(
      pin.filter(({ kind, slope }) => kind === 'cone' && !slope).every(({ radius }) => Math.abs(radius - 3) < 1e-7),
    ).toBe(true)
  })

  test('the land and the ramp at a round notch are ruled faces', async () => {
    const exported = await exactMold(stepOf(CAD_PARTS['a cover with a round notch']()), { pull: [0, 0, 1] })
    const { cavity } = surfacesIn(exported)
    expect(cavity.filter(({ kind, degrees }) => kind === 'spline' && degrees[1] === 1).length).toBeGreaterThanOrEqual(2)
    const faceted = textOf(writeStep([{ ...exported.result.solids[1], colour: '#808080' }], 'cavity'))
    expect(cavity.length).toBeLessThan(faceted.match(/ADVANCED_FACE/g).length / 2)
  })

  test('ejector holes are cylinders and the sprue a cone, in a mold of two cavities', async () => {
    const { cavity, core } = surfacesIn(
      await exactMold(BOSS, { preset: 'injection', cavities: 2, shrinkage: 2, ejectorDiameter: 3, pull: [0, 0, 1] }),
    )
    expect(cavity.filter(({ slope, radius }) => slope === 0 && Math.abs(radius - 4 / 0.98) < 1e-7)).toHaveLength(2)
    expect(cavity.some(({ slope }) => slope > 0)).toBe(true)
    expect(
      core.filter(({ slope, radius }) => slope === 0 && Math.abs(radius - 1.5) < 1e-4).length,
    ).toBeGreaterThanOrEqual(4)
  })

  test("a mesh part's facets stay as they are, and its mold's holes are round", async () => {
    const stl = writeStl(mesh.toMesh(mesh.cylinder(15, [0, 6], 14, 40)))
    const exported = await exactMold(stl, { preset: 'injection', ejectorDiameter: 3 }, {}, 'part.stl')
    const { hasCadFaces, solids } = exported.report
    expect([hasCadFaces, solids.map(({ isExact }) => isExact)]).toEqual([false, [false, true, true]])
    expect(stepWarnings(exported.report)).toEqual([])
    const all = facesInBrep(kernel.brepOf(exported.bytes), SAME).map(({ surface }) => surface)
    const [part, core] = [all.slice(0, 42), all.slice(-solids[2].faces)]
    expect([all.length - solids[1].faces - solids[2].faces, curved(part).length]).toEqual([42, 0])
    expect(core.some(({ slope, radius }) => slope === 0 && Math.abs(radius - 1.5) < 1e-4)).toBe(true)
  })
})

describe('the file', () => {
  test('its solids are named and fill the block, and its faces are coloured by their jobs', async () => {
    const { bytes, result } = await exactMold(stepOf(CAD_PARTS['a filleted cover']()))
    const { part, report } = await importPart(bytes, 'pieces.step', { body: 2 })
    expect(report.bodyList.map(({ name }) => name)).toEqual(['part', 'cavity', 'core'])
    expect(report.bodyList.reduce((sum, { volumeMm3 }) => sum + volumeMm3, 0) / volumeOf(result.whole)).toBeCloseTo(
      1,
      4,
    )
    const colours = new Set(
      Array.from({ length: part.colours.length / 3 }, (_, t) => String(part.colours.slice(3 * t, 3 * t + 3))),
    )
    for (const job of ['molding', 'parting', 'shut-off'])
      expect(colours).toContain(String(channelsOf(JOB_COLOURS[job])))
  })

  test('a saved project gives the same bytes', async () => {
    const { project, result, bytes } = await exactMold(BOSS)
    const studies = [{ method: 'mold', choices: {}, outcome: { result, parameters: {} } }]
    const saved = operations.openProject({
      name: 'a.moldwright',
      bytes: operations.packProject({ ...project, studies }),
    })
    const again = await operations.exactStep({ ...saved, result: saved.studies[0].outcome.result }, inlineJob)
    expect(textOf(again.bytes)).toBe(textOf(bytes))
  })
})

describe('what cannot be exact says so', () => {
  const summaryOf = (result, exact) => {
    const files = operations.exportResult(
      { result, exact, method: 'mold', partName: 'part', parameters: {}, formats: ['step'] },
      inlineJob,
    )
    return { ...JSON.parse(textOf(files.at(-1).bytes)), files }
  }

  test('a true surface that would lock the mold is not handed out', async () => {
    // The mesh has a plain boss. The file that is passed off as its source has a bulge on it, 0.03 mm high.
    const boss = (...more) => stepOf(united(box([-20, 20], [-12, 12], [0, 3]), ...more))
    const { project, result } = await exactMold(boss(cylinder(4, 8, [0, 0, 3])), { pull: [0, 0, 1] })
    const source = { name: 'part.step', bytes: boss(barrel(4, 8, 0.03, 3)) }
    const exact = await operations.exactStep({ ...project, source, result }, inlineJob)
    expect(curved(surfacesIn(exact).cavity)).toEqual([])
    expect(exact.report.facetedFaces).toHaveLength(1)
    expect(summaryOf(result, exact).warnings[0].message).toMatch(/Faceted in the STEP file: 1 face of the part/)
  })

  test('a crash of the export leaves a faceted file and a warning, and a cancel leaves nothing', async () => {
    const { project, result } = await exactMold(BOSS)
    const source = { name: 'part.step', bytes: project.source.bytes.slice(0, 2000) }
    const { files, step, warnings } = summaryOf(
      result,
      await orFaceted(operations.exactStep({ ...project, source, result }, inlineJob)),
    )
    expect(step.solids.map(({ isExact }) => isExact)).toEqual([false, false, false])
    expect(warnings[0].message).toMatch(
      /^Faceted in the STEP file: part, cavity, core\. The cause: the exact export stopped/,
    )
    expect(kernel.readBack(files.find(({ name }) => name === 'pieces.step').bytes, 0.01)).toMatchObject({
      isValid: true,
      solids: 3,
    })
    await expect(orFaceted(Promise.reject(Object.assign(new Error(), { name: 'Cancelled' })))).rejects.toThrow()
  })
})

import { describe, expect, test } from 'vitest'
import { writeStep } from '../../src-worker/formats/write/step'
import { facetsOf } from '../../src-worker/mesh/measure'
import { flippedMesh, joinedMeshes, meshOf, movedMesh, subMesh } from '../../src-worker/mesh/mesh'
import { twinsOf } from '../../src-worker/mesh/topology'
import { box, cylinder, posed, randomPose, toMesh } from '../shapes/build'
import { asciiStl, obj, open, rows } from './fixtures'

const brick = (...ranges) => toMesh(box(...ranges))
const cubeAt = (from, to) => brick([from, to], [from, to], [from, to])
const BASE = cubeAt(0, 10)

// Each case: the shells in the file, then the bodies, lumps, volume and area of what they make.
const CASES = {
  'face to face': [[BASE, brick([10, 20], [0, 10], [0, 10])], 2, 1, 2000, 1000],
  'a small block on a large one': [[BASE, brick([2, 3], [2, 3], [10, 15])], 2, 1, 1005, 620],
  'sharing a corner of a face': [[BASE, brick([0, 5], [0, 5], [10, 15])], 2, 1, 1125, 700],
  overlapping: [[BASE, cubeAt(5, 15)], 2, 1, 1875, 1050],
  'along an edge only': [[BASE, brick([10, 20], [10, 20], [0, 10])], 2, 2, 2000, 1200],
  'a real gap apart': [[BASE, brick([10.05, 20.05], [0, 10], [0, 10])], 2, 2, 2000, 1200],
  'one inside another': [[BASE, cubeAt(2, 4)], 2, 1, 1000, 600],
  'a void': [[BASE, flippedMesh(cubeAt(2, 4))], 1, 1, 992, 624],
  'a void, all inside out': [[flippedMesh(BASE), cubeAt(2, 4)], 1, 1, 992, 624],
  'an island in a void': [[BASE, flippedMesh(cubeAt(1, 9)), cubeAt(4, 6)], 2, 2, 496, 1008],
  'a void that another body fills': [[BASE, flippedMesh(cubeAt(2, 4)), cubeAt(2, 4)], 2, 1, 1000, 600],
  'one of two inside out': [[BASE, flippedMesh(cubeAt(20, 22))], 2, 2, 1008, 624],
}

describe.each(Object.keys(CASES))('%s', (name) => {
  const [shells, bodies, lumps, volume, area] = CASES[name]
  test.each([0, 1, 2, 3])('in pose %i', async (seed) => {
    const all = seed ? posed(joinedMeshes(shells), randomPose(seed, 1e5)) : joinedMeshes(shells)
    for (const write of [obj, asciiStl]) {
      const { part, report } = await open(write(all))
      expect(report).toMatchObject({ watertight: true, defects: [], bodies, lumps })
      expect(report.volumeMm3 / volume).toBeCloseTo(1, 5)
      expect(report.areaMm2 / area).toBeCloseTo(1, 4)
      expect(twinsOf(part.mesh)).not.toContain(-1)
    }
  })
})

test('a pin in a hole that is tessellated differently leaves no film', async () => {
  const tube = cylinder(20, [0, 10], 20, 64).subtract(cylinder(5, [-1, 11], 5, 64))
  const { report } = await open(
    obj(posed(joinedMeshes([tube, cylinder(5, [0, 10], 5, 56)].map(toMesh)), randomPose(5))),
  )
  expect(report).toMatchObject({ lumps: 1, defects: [] })
  expect(report.areaMm2 / cylinder(20, [0, 10], 20, 64).surfaceArea()).toBeCloseTo(1, 3)
})

test('a union keeps the digits of the vertices that it does not cut', async () => {
  const all = posed(joinedMeshes([BASE, cubeAt(5, 15)]), randomPose(2, 1e5))
  const given = new Set(rows(all.positions).map(String))
  const { part } = await open(obj(all))
  expect(rows(part.mesh.positions).filter((p) => given.has(String(p)))).toHaveLength(14)
})

describe('a STEP assembly', () => {
  const solids = [
    { name: 'Fuß', mesh: BASE, colour: '#ff0000' },
    { name: "it's", mesh: brick([2, 6], [2, 6], [10, 15]), colour: '#0000ff' },
  ]
  const file = writeStep(solids, 'both')

  test('keeps faces and colours through the union', async () => {
    const { part, report } = await open(file)
    expect(report.bodyList).toMatchObject([{ name: 'Fuß' }, { name: "it's", sizeMm: [4, 4, 5], triangles: 12 }])
    const { areas, normals } = facetsOf(part.mesh)
    const looks = new Set([...part.faceIds].map((id, t) => `${id} ${normals.slice(3 * t, 3 * t + 3).map(Math.round)}`))
    expect([looks.size, new Set(part.faceIds).size]).toEqual([11, 11])
    expect(areas.reduce((blue, area, t) => blue + (area * part.colours[3 * t + 2]) / 255, 0)).toBeCloseTo(96)
  })

  test('gives one body when asked', async () => {
    expect((await open(file, { body: 2 })).report).toMatchObject({ bodies: 2, lumps: 1, volumeMm3: expect.closeTo(80) })
  })
})

describe('beside a sound body', () => {
  /** The first `count` triangles of a cube. */
  const openCube = (from, to, count) => ({
    ...cubeAt(from, to),
    triangles: cubeAt(from, to).triangles.slice(0, 3 * count),
  })
  /** A strip of a cylinder of radius 50 that clears the top of BASE, as lettering on a curved face would. */
  const lettering = meshOf(
    [2, 4, 6, 8].flatMap((x) => [3, 7].flatMap((y) => [x, y, 10.5 - (x - 5) ** 2 / 100])),
    [0, 2, 4].flatMap((v) => [v, v + 2, v + 3, v, v + 3, v + 1]),
  )
  const foil = brick([20, 22], [0, 2], [0, 2e-5])

  test.each([0, 1, 2])('shells of no volume are dropped with a note, in pose %i', async (seed) => {
    const all = joinedMeshes([openCube(20, 30, 1), BASE, lettering, foil])
    const { part, report } = await open(obj(seed ? posed(all, randomPose(seed, 50)) : all))
    expect(report).toMatchObject({ watertight: true, defects: [], bodies: 4, lumps: 1, triangles: 12 })
    expect(report.volumeMm3).toBeCloseTo(1000, 3)
    expect(part.repairs.join()).toMatch(/Dropped 3 stray shells without volume, 82 mm² in all/)
  })

  test('bodies keep their numbers', async () => {
    const file = asciiStl(openCube(20, 30, 1), 'sheet') + asciiStl(BASE, 'solid')
    expect((await open(file, { body: 1 })).report).toMatchObject({ watertight: false, triangles: 1 })
    expect((await open(file, { body: 2 })).report).toMatchObject({ watertight: true, repairs: [] })
  })

  test('an open shell that holds volume keeps the part open', async () => {
    const cup = toMesh(cylinder(3, [20, 26]))
    const { normals } = facetsOf(cup)
    const walls = subMesh(
      cup,
      [...Array(normals.length / 3).keys()].filter((t) => normals[3 * t + 2] < 0.5),
    )
    const { part } = await open(obj(joinedMeshes([lettering, BASE, walls])))
    expect(part.watertight).toBe(false)
    expect(part.defects[1]).toMatch(/body 2 could be used alone/)
  })

  test('the unsewn faces of a larger body are not taken for strays', async () => {
    const large = cubeAt(20, 60)
    const { normals } = facetsOf(large)
    const faces = [...Array(12).keys()].map((t) =>
      movedMesh(subMesh(large, [t]), (p) => p.map((x, k) => x + (1 + t / 4) * normals[3 * t + k])),
    )
    const { part } = await open(obj(joinedMeshes([BASE, ...faces])))
    expect(part.watertight).toBe(false)
    expect(part.repairs.join()).not.toMatch(/stray/)
  })
})

// Judges a pin mold from its CSV table alone, with booleans and brute force.
import { expect } from 'vitest'
import { distanceToTriangle } from '../../../../src-worker/geometry/triangle'
import { vectorAt } from '../../../../src-worker/geometry/vec3'
import { cornersOf, meshInto, triangleCount, vertexCount } from '../../../../src-worker/mesh/mesh'
import { toSolid } from '../../../../src-worker/solid/manifold'
import { gridOf } from '../../../../src-worker/spatial/plan-grid'
import { figure } from '../../mill/milling-helpers'
import { box, Manifold, toMesh } from '../../../shapes/build'
import { freeTravel } from '../../../shapes/variants'

/** The table's rows, each with the box that its pin fills. */
export function pinsOf(result) {
  const text = new TextDecoder().decode(result.files.find(({ name }) => name === 'pins.csv').bytes)
  const [head, ...lines] = text.trim().split('\r\n')
  expect(head).toBe('wall,row,column,role,depth_mm,tip_x_mm,tip_y_mm,tip_z_mm,row_slope,column_slope')
  const width = figure(result, 'pinWidth')
  const { min, max } = result.details.box
  return lines.map((line) => {
    const [wall, row, column, role, ...numbers] = line.split(',')
    const [depth, x, y, z, ...slope] = numbers.map(Number)
    const [axis, sign] = ['xyz'.indexOf(wall[0]), wall.endsWith('plus') ? 1 : -1]
    const ranges = []
    ranges[axis] = sign > 0 ? [max[axis] - depth, max[axis]] : [min[axis], min[axis] + depth]
    ;[row, column].forEach((index, i) => {
      const k = (axis + 1 + i) % 3
      ranges[k] = [min[k] + index * width, min[k] + (+index + 1) * width]
    })
    return { wall, row: +row, column: +column, role, depth, tip: [x, y, z], slope, axis, sign, ranges }
  })
}

export function expectNoCollision(pins) {
  const out = pins.filter(({ depth }) => depth > 0).map(({ ranges }) => ranges.flat())
  const meet = (a, b) => [0, 2, 4].every((k) => a[k] < b[k + 1] - 2e-6 && b[k] < a[k + 1] - 2e-6)
  expect(out.filter((a, i) => out.some((b, j) => j < i && meet(a, b)))).toEqual([])
}

function farthest(points, mesh) {
  const triangles = Array.from({ length: triangleCount(mesh) }, (_, t) => cornersOf(mesh, t))
  let most = 0
  for (const p of points) {
    if (gridOf(mesh).surfaceWithin(p, most)) continue
    most = triangles.reduce((least, corners) => Math.min(least, distanceToTriangle(p, ...corners)), Infinity)
  }
  return most
}

/** For flat tips. `mesh` is the part in the file's frame. */
export function expectSoundTable(result, mesh, stroke = Infinity) {
  expect(result.reason).toBeUndefined()
  const part = meshInto(result.frame, mesh)
  const width = figure(result, 'pinWidth')
  const { min, max } = result.details.box
  const all = pinsOf(result)
  expectNoCollision(all)
  expect(all.filter(({ role, depth }) => (role === 'idle') !== (depth === 0) || depth > stroke)).toEqual([])

  const pins = all.filter(({ depth }) => depth > 0)
  const gouging = pins.filter(({ axis, sign, ranges, depth }) => {
    const start = ranges.map(([low, high], k) => (k !== axis ? (low + high) / 2 : sign > 0 ? high : low))
    return (
      freeTravel(
        part,
        start,
        [0, 1, 2].map((k) => (k === axis ? -sign : 0)),
      ) <
      depth - 1e-3 * width
    )
  })
  expect(gouging).toEqual([])

  // Grown by a hair, so that pins which share an edge seal.
  const hair = 1e-4 * width
  const steel = Manifold.union(pins.map(({ ranges }) => box(...ranges.map(([low, high]) => [low - hair, high + hair]))))
  const spaces = box(...min.map((low, k) => [low, max[k]]))
    .subtract(steel)
    .decompose()
  const solid = toSolid(part)
  const [cavity, ...others] = spaces.filter((space) => space.volume() > 0 && space.intersect(solid).volume() > width ** 3 / 2) // prettier-ignore
  expect(others).toEqual([])
  const bounds = cavity.boundingBox()
  expect([0, 1, 2].every((k) => bounds.min[k] > min[k] + hair && bounds.max[k] < max[k] - hair)).toBe(true)
  expect(cavity.volume() / figure(result, 'cavityVolume')).toBeCloseTo(1, 3)

  const pointsOn = (shape) => {
    const fine = toMesh(shape.refineToLength(width / 2))
    return Array.from({ length: vertexCount(fine) }, (_, v) => vectorAt(fine.positions, v))
  }
  const error = Math.max(farthest(pointsOn(cavity), part), farthest(pointsOn(solid), toMesh(cavity)))
  expect(Math.abs(error - figure(result, 'maxError'))).toBeLessThan(0.1 * width)
  expect(result.warnings.some(({ message }) => /over a pin's width/.test(message))).toBe(error > width)
}

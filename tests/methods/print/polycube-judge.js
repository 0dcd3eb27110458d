// Judges a polycube split from its meshes and its report alone, with Manifold's booleans.
import { expect } from 'vitest'
import { directionInto, frameAlong, pointInto } from '../../../src-worker/geometry/frame'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { meanOf } from '../../../src-worker/geometry/triangle'
import { dot, scale, vectorAt } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { facetsOf, volumeOf } from '../../../src-worker/mesh/measure'
import { cornersOf, meshInto, toleranceOf } from '../../../src-worker/mesh/mesh'
import { partOf } from '../../../src-worker/mesh/part'
import { twinsOf } from '../../../src-worker/mesh/topology'
import { polycube } from '../../../src-worker/methods/print/polycube/method'
import { scoped, toSolid } from '../../../src-worker/solid/manifold'
import { gridOf } from '../../../src-worker/spatial/plan-grid'
import { Manifold } from '../../shapes/build'

export const run = (mesh, choices = {}) => polycube.run(partOf(mesh), polycube.schema.parse(choices), inlineJob)
export const figure = (result, key) => result.figures.find((it) => it.key === key).value

/** The result, once it has passed every check. */
export async function split(mesh, choices = {}) {
  const result = await run(mesh, choices)
  judge(result, choices.chamber)
  return result
}

export function judge(result, chamber) {
  expect(result.status).toBe('ok')
  expectTiling(result)
  expectFlatJoints(result)
  result.solids.forEach(({ mesh }, n) => expectPoses(mesh, result.frame, result.details.pieces[n], chamber))
}

function expectTiling({ whole, solids }) {
  const volume = volumeOf(whole)
  expect(solids.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0) / volume).toBeCloseTo(1, 8)
  scoped((own) => {
    const pieces = solids.map(({ mesh }) => own(toSolid(mesh)))
    pieces.forEach((piece, n) => {
      expect(twinsOf(solids[n].mesh).includes(-1)).toBe(false)
      expect(piece.decompose().filter((shell) => own(shell).volume() > 0)).toHaveLength(1)
      for (const other of pieces.slice(0, n)) expect(own(piece.intersect(other)).volume()).toBeLessThan(1e-6 * volume)
    })
    expect(own(Manifold.difference([own(toSolid(whole)), ...pieces])).volume()).toBeLessThan(1e-6 * volume)
  })
}

/** Each triangle is on the part or on a plane. A piece's area on each side of a plane is that of its joints there. */
function expectFlatJoints({ whole, solids, frame, details }) {
  const near = toleranceOf(whole) / 20
  const planes = details.planes.map(({ normal, offset }) => {
    const local = directionInto(frame, normal)
    return { normal: local, offset: dot(local, pointInto(frame, scale(normal, offset))) }
  })
  const holds = ({ normal, offset }, points) => points.every((p) => Math.abs(dot(p, normal) - offset) < near)
  for (const { name, mesh } of solids) {
    const { areas, normals } = facetsOf(mesh)
    // Signed by the way that the piece faces, and in all.
    let [found, total] = [[0, 0, 0], 0]
    areas.forEach((area, t) => {
      const corners = cornersOf(mesh, t)
      if (gridOf(whole).surfaceWithin(meanOf(corners), near / 100)) return
      expect(planes.some((plane) => holds(plane, corners))).toBe(true)
      found = found.map((x, k) => x + area * vectorAt(normals, t)[k])
      total += area
    })
    for (const { pieces, plane, area } of details.joints.filter(({ pieces }) => pieces.includes(name))) {
      found = found.map((x, k) => x - (pieces[0] === name ? area : -area) * planes[plane].normal[k])
      total -= area
    }
    const slack = 1e-4 * volumeOf(whole) ** (2 / 3)
    expect(Math.max(Math.abs(total), ...found.map(Math.abs))).toBeLessThan(slack)
  }
}

function expectPoses(mesh, frame, piece, chamber) {
  const near = toleranceOf(mesh)
  const standing = (up, across) =>
    gridOf(meshInto(frameAlong(directionInto(frame, up), across && directionInto(frame, across)), mesh))
  const { min, max } = standing(piece.up, piece.across).bounds
  piece.size.forEach((extent, k) => {
    expect(max[k] - min[k]).toBeCloseTo(extent, 6)
    if (chamber) expect(extent).toBeLessThan(chamber[k] + near / 10)
  })
  if (!piece.threeAxisMillable) return
  const grid = standing(piece.threeAxisUp)
  const random = seededRandom()
  const between = (k) => grid.bounds.min[k] + random() * (grid.bounds.max[k] - grid.bounds.min[k])
  const lines = Array.from({ length: 200 }, () => grid.crossingsAt(between(0), between(1))).filter((it) => it.length)
  expect(lines.length).toBeGreaterThan(0)
  expect(lines.filter((line) => line.length !== 2 || line[0].z > grid.bounds.min[2] + near)).toEqual([])
}

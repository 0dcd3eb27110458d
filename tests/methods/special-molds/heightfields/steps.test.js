import { describe, expect, it } from 'vitest'
import { radians, seededRandom } from '../../../../src-worker/geometry/scalar'
import { distance, dot, vectorAt } from '../../../../src-worker/geometry/vec3'
import { facetsOf } from '../../../../src-worker/mesh/measure'
import { triangleCount } from '../../../../src-worker/mesh/mesh'
import { deformed, turnToFace } from '../../../../src-worker/design/patches/deformation'
import { groundMesh } from '../../../../src-worker/design/patches/ground-mesh'
import { smoothUnder } from '../../../../src-worker/design/patches/height-map'
import { patchesOf, segmented } from '../../../../src-worker/design/patches/segmentation'
import { sightOf } from '../../../../src-worker/design/patches/sight'
import { NO_DEFORM, sitesOf } from '../../../../src-worker/design/patches/sites'
import { PlanGrid } from '../../../../src-worker/spatial/plan-grid'
import { CrossSection, toMesh } from '../../../shapes/build'

const [UP, DOWN] = [[0, 0, 1], [0, 0, -1]] // prettier-ignore

it('turns a face that leans 10° away by just that', () => {
  const normal = [Math.cos(radians(10)), 0, -Math.sin(radians(10))]
  expect(distance(turnToFace(normal, UP, 0, [0, 1, 0])(normal), [1, 0, 0])).toBeLessThan(1e-12)
  expect(turnToFace(UP, UP, 0, [0, 1, 0])(normal)).toEqual(normal)
  expect(turnToFace(DOWN, UP, 0, [0, 1, 0])(DOWN)[2]).toBeCloseTo(0, 12)
})

describe('a dome with a shallow groove round it', () => {
  const radiusAt = (z) => 20 - 0.1 * z - (z > 6 && z < 12 ? 0.5 * (1 - Math.cos((Math.PI * (z - 6)) / 3)) : 0)
  const profile = Array.from({ length: 41 }, (_, i) => [radiusAt(i / 2), i / 2])
  const dome = toMesh(new CrossSection([[[0, -6], ...profile, [0, 22]]]).revolve(48))
  const layOut = (paint) => {
    const sites = sitesOf(dome, paint)
    const rules = { deviation: 2, island: Infinity, draft: 0 }
    const sight = sightOf(sites, [UP], rules)
    return { sites, labels: segmented(sites, sight, [0, 1]) }
  }
  const undercutOf = (mesh, { sites, labels }) => {
    const { normals, areas } = facetsOf(mesh)
    const directionOf = (t) => [UP, DOWN][labels[sites.siteOf[t]]]
    return areas.reduce((sum, area, t) => sum + area * Math.max(0, -dot(vectorAt(normals, t), directionOf(t))), 0)
  }

  it('is two patches that meet on its widest circle', () => {
    const { sites, labels } = layOut(new Uint8Array(triangleCount(dome)))
    const seam = sites.lengths.filter((_, pair) => labels[sites.pairs[2 * pair]] !== labels[sites.pairs[2 * pair + 1]])
    expect(patchesOf(sites, labels)).toHaveLength(2)
    expect(seam.reduce((sum, length) => sum + length, 0)).toBeCloseTo(48 * 40 * Math.sin(Math.PI / 48), 2)
  })

  it('bends most of the undercut away, within the limit, and leaves the seam and protected faces in place', () => {
    const isProtected = (mesh, v) => mesh.positions[3 * v + 2] > 14
    const paint = Uint8Array.from({ length: triangleCount(dome) }, (_, t) =>
      [0, 1, 2].some((k) => isProtected(dome, dome.triangles[3 * t + k])) ? NO_DEFORM : 0,
    )
    const layout = layOut(paint)
    const { mesh } = layout.sites
    const bent = deformed(layout.sites, layout.labels, [UP, DOWN], 1, 0)
    expect(undercutOf(bent, layout)).toBeLessThan(0.2 * undercutOf(mesh, layout))
    for (let v = 0; 3 * v < mesh.positions.length; v++) {
      const isFixed = isProtected(mesh, v) || mesh.positions[3 * v + 2] === 0
      expect(distance(vectorAt(mesh.positions, v), vectorAt(bent.positions, v))).toBeLessThanOrEqual(isFixed ? 0 : 1)
    }
  })
})

it.each([1, 2, 3])('a joint stays under every ceiling, with its draft, for seed %i', (seed) => {
  const random = seededRandom(seed)
  const plan = { x: -10, y: 5, step: 0.5, columns: 90, rows: 70 }
  const inside = (node) => [node % 90, Math.floor(node / 90)].every((at, k) => at > 3 && at < [86, 66][k])
  const ceilings = new Float32Array(90 * 70).map((_, node) => (inside(node) && random() < 0.004 ? -30 * random() : 0))
  const heights = smoothUnder(plan, ceilings, 5)
  const ground = groundMesh(plan, heights, ceilings, new Float32Array(heights.length).fill(0.05))
  const grid = new PlanGrid(ground)
  for (const node of [...ceilings.keys()].filter(inside)) {
    const [{ z }] = grid.crossingsAt(-10 + 0.5 * (node % 90), 5 + 0.5 * Math.floor(node / 90))
    expect(z).toBeLessThanOrEqual(ceilings[node] + 1e-3)
    expect(Math.abs(heights[node] - heights[node + 1])).toBeLessThanOrEqual(2.5 + 1e-4)
  }
  expect(facetsOf(ground).normals.every((z, i) => i % 3 < 2 || z > 0)).toBe(true)
  expect(triangleCount(ground)).toBeLessThan(heights.length)
})

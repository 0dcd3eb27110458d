import { describe, expect, it } from 'vitest'
import { frameAlong, pointInto } from '../../src-worker/geometry/frame'
import { hemisphereSamples } from '../../src-worker/geometry/sphere'
import { add, vectorAt } from '../../src-worker/geometry/vec3'
import { inlineJob } from '../../src-worker/job'
import { meshInto } from '../../src-worker/mesh/mesh'
import { PlanGrid } from '../../src-worker/spatial/plan-grid'
import { ABOVE, BELOW, blockedSides, sweep, trappedArea } from '../../src-worker/visibility/sweep'
import { sweepSceneOf } from '../../src-worker/visibility/sweep-scene'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const sidePocket = () => toMesh(box([0, 40], [0, 40], [0, 40]).subtract(box([30, 41], [15, 25], [15, 25])))

/** Long slivers, tiny facets and large faces together, as CAD exports have them. */
const mixed = () =>
  toMesh(
    Manifold.union([
      cylinder(6, [0, 80], 6, 96).subtract(cylinder(4, [-1, 81], 4, 96)),
      Manifold.sphere(9, 32).translate([12, 0, 20]),
      box([-30, 30], [-30, 30], [-2, 1]),
    ]),
  )

describe('the sweep', () => {
  it.each([
    ['one probe per triangle', undefined],
    ['probes spread by area', 1001],
    ['a single probe', 1],
  ])('agrees with float64 lines, with %s', (_, count) => {
    const mesh = posed(mixed(), randomPose(5, 1e4))
    const scene = sweepSceneOf(mesh, 0.02, count)
    let [wrong, total] = [0, 0]
    for (const direction of hemisphereSamples(24)) {
      const frame = frameAlong(direction, undefined, scene.centre)
      const grid = new PlanGrid(meshInto(frame, mesh))
      blockedSides(scene, direction).forEach((sides, i) => {
        const [x, y, z] = pointInto(frame, add(scene.centre, vectorAt(scene.probes, i)))
        const tops = grid.crossingsAt(x, y).filter(({ up }) => up)
        total++
        if (sides !== tops.reduce((bits, top) => bits | (top.z > z ? ABOVE : BELOW), 0)) wrong++
      })
    }
    // Float32 may decide otherwise for a line within a few millionths of an edge.
    expect(wrong / total).toBeLessThan(2e-4)
  })

  it('measures a side pocket, whose upright walls count too', () => {
    const scene = sweepSceneOf(sidePocket(), 0.01, 20000)
    expect(trappedArea(scene, [0, 0, 1]) / 500).toBeCloseTo(1, 1)
    expect(trappedArea(scene, [1, 0, 0])).toBe(0)
  })

  it('keeps scenes apart', () => {
    const [first, second] = [sweepSceneOf(sidePocket(), 0.01), sweepSceneOf(mixed(), 0.01)]
    expect([first, second, first].map((scene) => trappedArea(scene, [0, 0, 1]) === 500)).toEqual([true, false, true])
  })

  it('gives the same areas, in order, on any number of threads', async () => {
    const [scene, directions] = [sweepSceneOf(mixed(), 0.01), hemisphereSamples(401)]
    let shares = 0
    const map = (task, inputs) => ((shares = inputs.length), inlineJob.map(task, structuredClone(inputs)))
    const shared = await sweep(scene, directions, { ...inlineJob, threads: 3, map })
    expect(shares).toBe(3)
    expect(shared).toEqual(await sweep(scene, directions, inlineJob))
  })
})

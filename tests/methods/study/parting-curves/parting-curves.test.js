import { describe, expect, it } from 'vitest'
import { directionOutOf, IDENTITY, pointInto } from '../../../../src-worker/geometry/frame'
import { distance, lerp, Z } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { loopLength, vectorArea } from '../../../../src-worker/mesh/loops'
import { partOf } from '../../../../src-worker/mesh/part'
import { partingCurves } from '../../../../src-worker/methods/study/parting-curves/method'
import { slicesOf } from '../../../../src-worker/design/parting/slices'
import { gridOf } from '../../../../src-worker/spatial/plan-grid'
import { box, CrossSection, cylinder, Manifold, posed, randomPose, toMesh } from '../../../shapes/build'

const run = (mesh, choices) => partingCurves.run(partOf(mesh), partingCurves.schema.parse(choices), inlineJob)
const links = (points) => points.map((p, i) => [p, points[(i + 1) % points.length]])
const farthest = (points, measure) => Math.max(...points.map((p) => Math.abs(measure(p))))

const SLAB = box([-30, 30], [-20, 20], [0, 10])
const SPHERE = Manifold.sphere(20, 64)
const TORUS = CrossSection.circle(5, 24).translate([20, 0]).revolve(64)
// prettier-ignore
const GAP = Manifold.hull([[-10, 10, 0], [10, 10, 4], [0, 10, 8], [0, 10, -4], [-20, -10, 0], [20, -10, 0], [0, 0, 10], [0, 0, -6]])

describe.each([
  ['as drawn', IDENTITY],
  ['rotated', randomPose(3, 40)],
])('parting curves, %s', (_, pose) => {
  /** The loops by kind, back in the solid's frame. Each link must lie on the part. */
  async function traced(solid, choices = {}) {
    const mesh = toMesh(solid)
    const result = await run(posed(mesh, pose), { pull: directionOutOf(pose, Z), ...choices })
    const loops = { 'parting-line': [], 'shut-off': [], undercut: [] }
    for (const { kind, points, closed } of result.curves) {
      expect(closed).toBe(true)
      loops[kind].push(points.map((p) => pointInto(pose, p)))
    }
    const inAir = Object.values(loops)
      .flat()
      .flatMap(links)
      .filter(([a, b]) => !gridOf(mesh).surfaceWithin(lerp(a, b, 0.5), 0.04))
    expect(inAir).toHaveLength(result.details.jumps.length)
    return { outer: loops['parting-line'], inner: loops['shut-off'], undercuts: loops.undercut, inAir, result }
  }

  it.each([
    ['lowest', 0],
    ['middle', 5],
  ])('parts an upright box at its %s height', async (upright, z) => {
    const { outer, inner, undercuts } = await traced(SLAB, { upright })
    expect([outer.length, inner.length, undercuts.length]).toEqual([1, 0, 0])
    expect(loopLength(outer[0])).toBeCloseTo(200, 1)
    expect(farthest(outer[0], (p) => p[2] - z)).toBeLessThan(1e-3)
  })

  it('rings the mouth of a side pocket, and leaves the outer loop as it was', async () => {
    const { outer, undercuts } = await traced(SLAB.subtract(box([-5, 5], [14, 21], [4, 8])), { upright: 'lowest' })
    expect(outer.map(loopLength)).toEqual([expect.closeTo(200, 1)])
    expect(farthest(outer[0], (p) => p[2])).toBeLessThan(1e-3)
    expect(undercuts.map(loopLength)).toEqual([expect.closeTo(28, 1)])
    expect(farthest(undercuts[0], (p) => p[1] - 20)).toBeLessThan(0.02)
  })

  it('leaves no gap on a sphere wider than a cell of the two groups of slices', async () => {
    const { outer, inner, undercuts } = await traced(SPHERE, { spacing: 1, cuspHeight: 1 })
    expect([outer.length, inner.length, undercuts.length]).toEqual([1, 0, 0])
    expect(Math.max(...links(outer[0]).map(([a, b]) => distance(a, b)))).toBeLessThanOrEqual(Math.SQRT2)
    expect(farthest(outer[0], (p) => p[2])).toBeLessThan(0.02)
  })

  it('follows a sheared sphere', async () => {
    const { outer } = await traced(
      SPHERE.warp((p) => (p[2] += p[0] / 2)),
      { spacing: 1 },
    )
    expect(outer).toHaveLength(1)
    expect(farthest(outer[0], (p) => p[2] - p[0] / 2)).toBeLessThan(0.02)
    expect(vectorArea(outer[0])[2] / SPHERE.project().area()).toBeCloseTo(1, 3)
  })

  it.each([1, 0.5])('finds two loops on a torus and not its crests, at a spacing of %f', async (spacing) => {
    const { outer, inner, undercuts } = await traced(TORUS, { spacing })
    expect([outer.length, inner.length, undercuts.length]).toEqual([1, 1, 0])
    expect(farthest(outer[0], (p) => Math.hypot(p[0], p[1]) - 25)).toBeLessThan(0.04)
    expect(farthest(inner[0], (p) => Math.hypot(p[0], p[1]) - 15)).toBeLessThan(0.04)
    expect(farthest([...outer[0], ...inner[0]], (p) => p[2])).toBeLessThan(0.02)
  })

  it('bridges an upright patch on its surface', async () => {
    const { outer, inAir } = await traced(GAP, { spacing: 0.1 })
    expect(outer).toHaveLength(1)
    expect(inAir).toEqual([])
    expect(vectorArea(outer[0])[2] / 600).toBeCloseTo(1, 3)
    const bridge = links(outer[0]).filter((ends) => ends.every((p) => p[1] > 10 - 0.005))
    expect(Math.abs(bridge.reduce((sum, [a, b]) => sum + distance(a, b), 0) - 15 - Math.sqrt(41))).toBeLessThan(0.1)
    // From the other end, as a rotation may have it, the bridge is the same one turned over.
    const knee = (p) => Math.min(distance(p, [5, 10, 0]), pose === IDENTITY ? Infinity : distance(p, [-5, 10, 4]))
    expect(Math.min(...outer[0].map(knee))).toBeLessThan(0.1)
  })

  it('matches the projection of a U with a hole, whose slices meet the outline four times', async () => {
    const shape = Manifold.difference([
      SLAB,
      box([-15, 15], [-5, 21], [-1, 11]),
      cylinder(4, [-1, 11]).translate([0, -12, 0]),
    ])
    const { outer, inner, result } = await traced(shape)
    expect([outer.length, inner.length]).toEqual([1, 1])
    expect(result.figures.find(({ key }) => key === 'projectedArea').value / shape.project().area()).toBeCloseTo(1, 3)
  })

  it('says where the outline jumps from one lobe to another', async () => {
    const ball = Manifold.sphere(10, 32)
    const lobes = Manifold.union([ball, ball.translate([8, 0, 24]), cylinder(2, [0, 24]).translate([4, 0, 0])])
    const { outer, undercuts, inAir, result } = await traced(lobes)
    expect([outer.length, inAir.length]).toEqual([1, 2])
    expect(undercuts).toHaveLength(2)
    expect(result.warnings.map(({ message }) => message).join()).toMatch(/through the air in 2 places/)
  })
})

describe('slices', () => {
  it("are along the bounding box's thinnest side unless a pull is given", async () => {
    expect((await run(toMesh(SLAB), {})).details.pull).toEqual([0, 0, 1])
    expect((await run(toMesh(SLAB.rotate([0, 90, 0])), {})).details.pull).toEqual([1, 0, 0])
    expect((await run(toMesh(Manifold.cube(10)), {})).details.pull).toEqual([0, 0, 1])
  })

  it('are refined where the cusp is high', () => {
    const [planes] = slicesOf(toMesh(SPHERE), 2, 0.25)
    const gapAt = (x) => planes.find((plane) => plane > x) - planes.findLast((plane) => plane <= x)
    // The normal's component along x is x / 20, give or take half a facet.
    for (const x of [0.1, 5, 10, 15, 19]) expect(gapAt(x) * (x / 20)).toBeLessThanOrEqual(0.25)
    expect(gapAt(0.1)).toBeGreaterThan(3 * gapAt(19))
  })

  it('refuse a spacing that would never finish', async () => {
    await expect(run(toMesh(SLAB), { spacing: 1e-6 })).rejects.toThrow(/must be above/)
  })
})

import { describe, expect, it } from 'vitest'
import { frameAlong, pointInto } from '../../../../src-worker/geometry/frame'
import { radians, seededRandom } from '../../../../src-worker/geometry/scalar'
import { meanOf } from '../../../../src-worker/geometry/triangle'
import { along, dot, negate, vectorAt, X, Y, Z } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { loopLength } from '../../../../src-worker/mesh/loops'
import { areaOf, facetsOf } from '../../../../src-worker/mesh/measure'
import { cornersOf, meshInto, subMesh, triangleCount } from '../../../../src-worker/mesh/mesh'
import { partOf } from '../../../../src-worker/mesh/part'
import { surfaceSamples } from '../../../../src-worker/mesh/samples'
import { shellsOf } from '../../../../src-worker/mesh/topology'
import { coverWithDirections } from '../../../../src-worker/design/undercuts/direction-cover'
import { fewestRequest, partProbes } from '../../../../src-worker/methods/study/regions/directions'
import { divideIntoRegions } from '../../../../src-worker/methods/study/regions/divide'
import { regions as method } from '../../../../src-worker/methods/study/regions/method'
import { Sight } from '../../../../src-worker/design/undercuts/sight'
import { startingRegions } from '../../../../src-worker/design/undercuts/starting-regions'
import { interferenceOf } from '../../../../src-worker/visibility/interference'
import { box, CrossSection, cylinder, Manifold, toMesh } from '../../../shapes/build'
import { freeTravel, VARIANTS } from '../../../shapes/variants'

const AXES = [X, Y, Z].flatMap((axis) => [axis, negate(axis)])
const cube = (half) => box([-half, half], [-half, half], [-half, half])
const cup = () => box([0, 40], [0, 40], [0, 20]).subtract(box([10, 30], [10, 30], [10, 21]))
const frustum = (foot, head, z) => cylinder(foot * Math.SQRT2, z, head * Math.SQRT2, 4).rotate([0, 0, 45])
// Upright walls and a flat base could be slid off sideways, which would save a piece.
const flaredCup = () => frustum(18, 24, [0, 20]).subtract(box([-10, 10], [-10, 10], [5, 21]))
const pocketsIn = (sides) =>
  sides.reduce((solid, side) => solid.subtract(cube(5).translate(side.map((x) => 20 * x))), cube(20))
const hiddenRecess = () =>
  box([0, 40], [0, 40], [0, 40])
    .subtract(box([15, 25], [15, 25], [10, 41]))
    .subtract(box([24, 31], [18, 22], [16, 20]))

/** Uses only the mesh, the labels and the directions that came out. */
function validate(mesh, { surface, regions, faults, tolerance }, { strategy, draft = 0 }) {
  const owned = [...regions, ...faults].flatMap(({ triangles }) => triangles).sort((a, b) => a - b)
  expect(owned).toEqual([...Array(triangleCount(surface.mesh)).keys()])
  expect(areaOf(surface.mesh) / areaOf(mesh)).toBeCloseTo(1, 9)
  const edges = new Set()
  for (const { triangles, direction, loops } of regions) {
    const patch = subMesh(surface.mesh, triangles)
    if (strategy !== 'visibility') expect(shellsOf(patch)).toHaveLength(1)
    const { normals, areas } = facetsOf(patch)
    const slopes = [...areas.keys()].map((t) => dot(vectorAt(normals, t), direction))
    expect(Math.min(...slopes.filter((_, t) => areas[t] > tolerance ** 2))).toBeGreaterThan(
      Math.sin(radians(draft)) - 1e-3,
    )
    for (const { point, normal } of surfaceSamples(patch, 100, seededRandom(4))) {
      expect(freeTravel(mesh, along(point, normal, tolerance), direction)).toBe(Infinity)
    }
    // The whole swept region misses the part, and no two of its triangles overlap in plan.
    const frame = frameAlong(direction)
    expect(interferenceOf(meshInto(frame, patch), meshInto(frame, mesh), 2 * tolerance).locks).toEqual([])
    const outlines = [...areas.keys()]
      .filter((t) => slopes[t] > 1e-6)
      .map((t) => cornersOf(patch, t).map((p) => pointInto(frame, p).slice(0, 2)))
    const projected = slopes.reduce((sum, slope, t) => sum + slope * areas[t], 0)
    const united = outlines.length ? new CrossSection(outlines, 'Positive').area() : 0
    expect(Math.abs(united - projected)).toBeLessThan(1e-3 * areaOf(patch))
    for (const { points } of loops) points.forEach((p, i) => edges.add(`${p} ${points[(i + 1) % points.length]}`))
  }
  if (faults.length === 0) for (const edge of edges) expect(edges.has(edge.split(' ').reverse().join(' '))).toBe(true)
}

describe.each(VARIANTS)('regions, $name', ({ meshOf, turned, unturned, unmoved, size }) => {
  /** The validated division, in the frame and the size of the solid. */
  function divide(solid, options = {}) {
    const mesh = meshOf(solid)
    const found = divideIntoRegions(mesh, { ...options, directions: options.directions?.map(turned) })
    validate(mesh, found, options)
    expect(found.locks).toEqual([])
    const areaWhere = ({ triangles }, test) =>
      triangles
        .filter((t) => test(unmoved(meanOf(cornersOf(found.surface.mesh, t)))))
        .reduce((sum, t) => sum + found.surface.areas[t], 0) /
      size ** 2
    const regions = found.regions.map((region) => ({
      ...region,
      direction: unturned(region.direction),
      area: region.area / size ** 2,
      loops: region.loops.map(({ points, outer }) => ({ outer, length: loopLength(points) / size })),
    }))
    const pulled = (d) => regions.find(({ direction }) => dot(direction, d) > 1 - 1e-9)
    return { regions, faults: found.faults, pulled, areaWhere }
  }
  const near = (value) => expect.closeTo(value, 2)
  const level = (z, at) => Math.abs(z - at) < 1e-3

  it('parts a cup at its top outer edge', () => {
    expect(startingRegions(new Sight(meshOf(cup())))).toMatchObject([{ concave: true }])
    const { regions, pulled } = divide(cup())
    expect(regions).toHaveLength(2)
    expect(pulled(Z)).toMatchObject({ area: near(2400), loops: [{ outer: true, length: near(160) }] })
    expect(pulled(negate(Z)).area).toBeCloseTo(4800, 2)
  })

  it('frees a pocket only up to its taper', () => {
    const tapered = frustum(18, 24, [0, 20]).subtract(frustum(10, 10 + 11 * Math.tan(radians(5)), [10, 21]))
    expect(divide(tapered, { draft: 3 })).toMatchObject({ regions: { length: 2 }, faults: [] })
    expect(divide(tapered, { draft: 6 }).faults).toHaveLength(1)
    const { faults, areaWhere } = divide(cup(), { draft: 0.5 })
    expect(faults.map((fault) => areaWhere(fault, () => true))).toEqual([near(1200)])
  })

  it('gives a through hole to one of two pieces', () => {
    const { regions, pulled } = divide(cube(20).subtract(box([-5, 5], [-5, 5], [-21, 21])))
    expect(regions).toHaveLength(2)
    expect(pulled(Z) ?? pulled(negate(Z))).toBeDefined()
  })

  it.each([[[Z, negate(Z), X]], [AXES]])('takes a piece for each pocket of a cube', (sides) => {
    const { regions, pulled } = divide(pocketsIn(sides))
    expect(regions).toHaveLength(sides.length)
    for (const side of sides) expect(pulled(side)).toBeDefined()
  })

  it('splits an elbow between its two ends', () => {
    const elbow = box([0, 40], [0, 40], [0, 40])
      .subtract(box([10, 20], [15, 25], [10, 41]))
      .subtract(box([10, 41], [15, 25], [10, 20]))
    const { regions, faults, pulled, areaWhere } = divide(elbow)
    const inTunnel = (p) => p.every((x) => x > 1e-3 && x < 40 - 1e-3)
    expect([regions.length, faults.length]).toEqual([2, 0])
    expect(areaWhere(pulled(Z), inTunnel) + areaWhere(pulled(X), inTunnel)).toBeCloseTo(2000, 1)
  })

  it('joins two holes in one side into one region', () => {
    const hole = (y) => box([5, 30], [y, y + 4], [13, 17])
    expect(divide(flaredCup().subtract(hole(-8)).subtract(hole(4))).regions).toHaveLength(3)
  })

  const visibility = (directions) => ({ strategy: 'visibility', directions })

  it('parts a sphere at its equator', () => {
    const profile = Array.from({ length: 9 }, (_, i) => [
      10 * Math.sin((i * Math.PI) / 8),
      -10 * Math.cos((i * Math.PI) / 8),
    ])
    const { regions } = divide(new CrossSection([profile]).revolve(64), visibility([Z, negate(Z)]))
    const half = { area: near(regions[0].area), loops: [{ length: near(1280 * Math.sin(Math.PI / 64)) }] }
    expect(regions).toMatchObject([half, half])
  })

  it('gives a plate with two holes an outer and two inner loops on each side', () => {
    const plate = box([0, 40], [0, 40], [0, 5])
      .subtract(box([5, 15], [5, 15], [-1, 6]))
      .subtract(box([25, 35], [25, 35], [-1, 6]))
    const loops = [160, 40, 40].map((length, k) => ({ outer: k === 0, length: near(length) }))
    expect(divide(plate, visibility([Z, negate(Z)])).regions).toMatchObject([{ loops }, { loops }])
  })

  it('gives a piece the floor that it slides over', () => {
    const mushroom = Manifold.union([
      box([-20, 20], [-20, 20], [0, 5]),
      box([-5, 5], [-5, 5], [5, 15]),
      box([-10, 10], [-10, 10], [15, 20]),
    ])
    const { regions, pulled, areaWhere } = divide(mushroom, visibility([Z, negate(Z), X, negate(X)]))
    const onBase =
      (test) =>
      ([x, y, z]) =>
        level(z, 5) && test(x, Math.abs(y))
    const shaded = onBase((x, y) => Math.abs(x) < 10 && y < 10)
    expect(areaWhere(pulled(X), shaded) + areaWhere(pulled(negate(X)), shaded)).toBeCloseTo(300, 0)
    for (const side of [1, -1]) {
      // Only |y| < 5 is exact: both sides see past the post. Whoever takes the rest must slide over its strip too.
      const region = pulled([side, 0, 0])
      expect(
        areaWhere(
          region,
          onBase((x, y) => side * x > 10 && y < 5),
        ),
      ).toBeCloseTo(100, 0)
      const beside = areaWhere(
        region,
        onBase((x, y) => Math.abs(x) < 10 && y > 5.1 && y < 10),
      )
      expect(
        areaWhere(
          region,
          onBase((x, y) => side * x > 10 && y > 5.1 && y < 10),
        ),
      ).toBeGreaterThan(beside / 2 - 1)
    }
    expect(regions.length).toBeLessThanOrEqual(4)
  })

  it('adds exactly the axis of an oblique pocket', () => {
    const solid = cube(30).subtract(box([-3, 3], [-3, 3], [-20, 10]).rotate([0, 30, 0]).translate([0, 0, 30]))
    const { regions, faults } = divide(solid, visibility(AXES))
    const added = regions.filter(({ direction }) => Math.max(...direction.map(Math.abs)) < 0.999)
    expect(faults).toEqual([])
    expect(added).toMatchObject([{ direction: [0.5, 0, Math.sqrt(0.75)].map((x) => expect.closeTo(x, 5)) }])
  })

  it.each(['concave', 'visibility'])('rejects a recess in a shaft, with its ceiling marked: %s', (strategy) => {
    const { faults, areaWhere } = divide(hiddenRecess(), { strategy })
    expect(faults).toHaveLength(1)
    expect(areaWhere(faults[0], ([x, , z]) => x > 25 && level(z, 20))).toBeCloseTo(24, 1)
  })

  it('offers three directions for a cup with a side hole', () => {
    const mesh = meshOf(flaredCup().subtract(box([5, 30], [-5, 5], [12, 17])))
    const sight = new Sight(mesh)
    const { directions } = coverWithDirections(sight, sight.part, partProbes(sight), fewestRequest(sight))
    expect(directions).toHaveLength(3)
    for (const { point, normal } of surfaceSamples(mesh, 300, seededRandom(1))) {
      expect(directions.map((d) => freeTravel(mesh, along(point, normal, 0.01 * size), d))).toContain(Infinity)
    }
  })
})

describe('the regions method', () => {
  const run = (solid) => method.run(partOf(toMesh(solid)), method.schema.parse({}), inlineJob)

  it('colours the regions and draws their loops', async () => {
    const { status, colourings, curves, details } = await run(cup())
    expect([status, new Set(colourings[0].classes).size, curves.length]).toEqual(['ok', 2, 2])
    expect(details.regions.map(({ projectedArea }) => projectedArea)).toEqual(
      [1600, 1600].map((x) => expect.closeTo(x, 6)),
    )
  })

  it.each([hiddenRecess, () => cube(20).subtract(cube(5))])(
    'refuses trapped surface and names its triangles',
    async (solid) => {
      const { status, reason, warnings, details } = await run(solid())
      expect(status).toBe('infeasible')
      expect(reason).toMatch(/No straight pull/)
      expect(warnings[0].at).toHaveLength(3)
      expect(details.faults[0].triangles.length).toBeGreaterThan(1)
    },
  )
})

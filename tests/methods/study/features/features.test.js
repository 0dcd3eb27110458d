import { describe, expect, it } from 'vitest'
import { seededRandom } from '../../../../src-worker/geometry/scalar'
import { along, distance, dot, negate, X, Y, Z } from '../../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../../src-worker/job'
import { loopLength } from '../../../../src-worker/mesh/loops'
import { areaOf } from '../../../../src-worker/mesh/measure'
import { partOf } from '../../../../src-worker/mesh/part'
import { surfaceSamples } from '../../../../src-worker/mesh/samples'
import { features as method } from '../../../../src-worker/methods/study/features/method'
import { OWNER, recogniseFeatures } from '../../../../src-worker/design/undercuts/features/recognise'
import { box, cylinder, Manifold, toMesh } from '../../../shapes/build'
import { freeTravel, VARIANTS } from '../../../shapes/variants'
import { molded } from '../../mold/mold-helpers'
import { randomEnclosure } from '../../mold/molded-shapes'

const block = () => box([0, 60], [0, 40], [0, 30])
const pocketed = () => block().subtract(box([40, 61], [10, 30], [10, 20]))
const cup = () => cylinder(20, [0, 30], 20, 24).subtract(cylinder(17, [3, 31], 17, 24))
const alongX = (solid) => solid.rotate([0, 90, 0])

/** Checks owners, directions and loops with rays that share no code with the method. */
function validate(mesh, pull, { features, surface, owners, tolerance }) {
  expect(areaOf(surface.mesh) / areaOf(mesh)).toBeCloseTo(1, 9)
  expect(surface.twins).not.toContain(-1)
  for (const { point, normal, triangle } of surfaceSamples(surface.mesh, 400, seededRandom(2))) {
    const travel = (d) => freeTravel(mesh, along(point, normal, tolerance), d)
    const [up, down] = [pull, negate(pull)].map((d) => travel(d) === Infinity)
    const feature = features[owners[triangle] - 1]
    if (owners[triangle] === OWNER.cavity) expect(up).toBe(true)
    else if (owners[triangle] === OWNER.core) expect(down).toBe(true)
    else if (owners[triangle] === OWNER.either) expect(up && down).toBe(true)
    else if (feature.kind === 'protrusion') expect(up || down).toBe(true)
    else if (feature.verdict === 'side-core') for (const d of feature.directions) expect(travel(d)).toBe(Infinity)
    else if (feature.verdict === 'side-cores') expect(feature.directions.map(travel)).toContain(Infinity)
    else if (feature.room) expect(travel(feature.directions[0])).toBeGreaterThan(feature.room - tolerance)
  }
  for (const { trappedAt, directions, verdict } of features) {
    if (verdict !== 'split-core') continue
    for (const d of directions) expect(freeTravel(mesh, along(trappedAt, d, -1e-6), d)).toBeLessThan(Infinity)
  }
}

describe.each(VARIANTS)('features, $name', ({ meshOf, turned, unturned, size }) => {
  /** The validated features, in the frame and the size of the solid. */
  function recognise(solid, pull = Z) {
    const mesh = meshOf(solid)
    const found = recogniseFeatures(mesh, turned(pull))
    validate(mesh, turned(pull), found)
    const owned = (owner) => found.surface.areas.reduce((sum, area, t) => sum + (found.owners[t] === owner) * area, 0)
    const features = found.features.map((feature) => ({
      ...feature,
      area: feature.area / size ** 2,
      undercutArea: feature.undercutArea / size ** 2,
      depth: feature.depth / size,
      room: feature.room / size,
      volume: feature.volume / size ** 3,
      loops: feature.loops.map((loop) => loopLength(loop) / size),
      directions: feature.directions.map(unturned),
    }))
    const shutOffs = found.shutOffs.map(({ loop, feature }) => ({ length: loopLength(loop) / size, feature }))
    return { features, shutOffs, cavity: owned(OWNER.cavity) / size ** 2, core: owned(OWNER.core) / size ** 2 }
  }
  const near = (value) => expect.closeTo(value, 1)
  const towards = (...directions) => directions.map((d) => d.map((x) => expect.closeTo(x, 4)))
  const inAnyOrder = (found, ...directions) => {
    expect(found).toHaveLength(directions.length)
    expect(found).toEqual(expect.arrayContaining(towards(...directions)))
  }

  it('splits a face at the shadow of an overhang', () => {
    const solid = Manifold.union([
      box([0, 40], [0, 20], [0, 5]),
      box([0, 5], [0, 20], [5, 15]),
      box([0, 20], [0, 20], [15, 20]),
    ])
    expect(recognise(solid).features).toMatchObject([
      {
        kind: 'blind',
        verdict: 'side-core',
        area: near(800),
        depth: near(15),
        volume: near(3000),
        directions: towards(X),
      },
    ])
  })

  it('tells blind, through, tapered and oblique holes apart', () => {
    const hole = (tool) => recognise(block().subtract(tool)).features
    expect(hole(box([50, 61], [15, 25], [10, 20]))).toMatchObject([
      {
        kind: 'blind',
        area: near(500),
        depth: near(10),
        volume: near(1000),
        loops: [near(40)],
        directions: towards(X),
      },
    ])
    const through = hole(box([-1, 61], [15, 25], [10, 20]))
    expect(through).toMatchObject([
      { kind: 'through', verdict: 'side-core', area: near(2400), loops: [near(40), near(40)] },
    ])
    inAnyOrder(through[0].directions, X, negate(X))
    const taper = Manifold.hull([box([-1, 0], [17, 23], [12, 18]), box([60, 61], [15, 25], [10, 20])])
    expect(hole(taper)).toMatchObject([{ kind: 'through', verdict: 'side-core', directions: towards(X) }])
    const oblique = box([-12, 9], [-4, 4], [-4, 4]).rotate([0, -30, 0]).translate([60, 20, 18])
    expect(hole(oblique)).toMatchObject([
      { kind: 'blind', verdict: 'side-core', directions: towards([Math.sqrt(0.75), 0, 0.5]) },
    ])
  })

  it('takes a shaft into a pocket for a shut-off, not a mouth, from either side', () => {
    const solid = pocketed().subtract(box([45, 51], [17, 23], [19, 31]))
    const [up, down] = [recognise(solid), recognise(solid, negate(Z))]
    for (const { features, shutOffs } of [up, down]) {
      expect(features).toMatchObject([
        { kind: 'blind', area: near(1364), undercutArea: near(1328), directions: towards(X) },
      ])
      expect(shutOffs).toEqual([{ length: near(24), feature: 1 }])
    }
    expect([down.core, down.cavity]).toEqual([near(up.cavity), near(up.core)])
  })

  it('finds an elbow unbounded', () => {
    const { features } = recognise(
      block()
        .subtract(box([25, 61], [15, 25], [10, 20]))
        .subtract(box([25, 35], [15, 41], [10, 20])),
    )
    expect(features).toMatchObject([{ kind: 'intersecting', intersection: 'unbounded', verdict: 'side-cores' }])
    inAnyOrder(features[0].directions, X, Y)
  })

  it('divides a blind or through child from its parent', () => {
    const parent = { kind: 'blind', verdict: 'side-core', area: near(1364), directions: towards(X), children: [2] }
    const child = { parent: 1, intersection: 'bounded' }
    expect(recognise(pocketed().subtract(box([44, 50], [29, 35], [12, 18]))).features).toMatchObject([
      parent,
      {
        ...child,
        kind: 'blind',
        verdict: 'split-core',
        area: near(156),
        loops: [near(24)],
        directions: towards(negate(Y)),
        room: near(20),
      },
    ])
    expect(recognise(pocketed().subtract(box([44, 50], [29, 41], [12, 18]))).features).toMatchObject([
      parent,
      { ...child, kind: 'through', verdict: 'side-core', area: near(240), directions: towards(Y) },
    ])
  })

  it('needs no side core for a free protrusion, and a split core for a peg in a pocket', () => {
    expect(recognise(block().add(box([59, 68], [15, 25], [10, 20]))).features).toMatchObject([
      {
        kind: 'protrusion',
        verdict: 'none',
        area: near(420),
        depth: near(8),
        volume: near(800),
        loops: [near(40)],
        directions: [],
      },
    ])
    expect(recognise(pocketed().add(box([48, 52], [26, 31], [13, 17]))).features).toMatchObject([
      { kind: 'blind', verdict: 'split-core', directions: towards(X) },
      { kind: 'protrusion', parent: 1, area: near(80) },
    ])
  })

  it('gives a protrusion the direction that frees its shadow', () => {
    const solid = Manifold.union([block(), box([0, 80], [0, 40], [0, 5]), box([59, 68], [15, 25], [15, 20])])
    expect(recognise(solid).features).toMatchObject([
      { kind: 'protrusion', verdict: 'side-core', directions: towards(X) },
      { kind: 'overhang', parent: 1, volume: near(800) },
    ])
  })

  it('does not take the body round a round blind hole for a protrusion', () => {
    const { features } = recognise(block().subtract(alongX(cylinder(5, [50, 61], 5, 24)).translate([0, 20, 15])))
    expect(features).toMatchObject([{ kind: 'blind', depth: near(10), directions: towards(X) }])
  })

  it('frees a hole in the wall of a cup from outside only', () => {
    const { features } = recognise(cup().subtract(alongX(cylinder(4, [10, 21], 4, 16)).translate([0, 0, 15])))
    expect(features).toMatchObject([{ kind: 'through', verdict: 'side-core', directions: towards(X) }])
  })

  it('reports a sealed void', () => {
    expect(recognise(block().subtract(box([10, 20], [10, 20], [10, 20]))).features).toMatchObject([
      { kind: 'sealed-void', verdict: 'not-moldable', area: near(600), volume: near(1000) },
    ])
  })

  it('splits the cavity for an outside groove, and the core for an inside one', () => {
    const ring = (outer, inner) => cylinder(outer, [10, 15], outer, 24).subtract(cylinder(inner, [9, 16], inner, 24))
    const [outside] = recognise(cup().subtract(ring(21, 18))).features
    expect(outside).toMatchObject({ kind: 'groove', verdict: 'side-cores', depth: near(2) })
    expect(outside.directions).toHaveLength(2)
    expect(dot(...outside.directions)).toBeCloseTo(-1, 3)
    expect(recognise(cup().subtract(ring(19, 16))).features).toMatchObject([
      { kind: 'groove', verdict: 'split-core', depth: near(2) },
    ])
  })

  it('gives an inside recess a lifter, with its room', () => {
    const tray = block()
      .subtract(box([5, 55], [5, 35], [3, 31]))
      .subtract(box([54, 57], [15, 25], [10, 20]))
    expect(recognise(tray).features).toMatchObject([
      { verdict: 'lifter', depth: near(2), room: near(50), directions: towards(negate(X)) },
    ])
  })

  it('finds the shut-off of a window along the pull', () => {
    expect(recognise(block().subtract(box([10, 20], [10, 20], [-1, 31])))).toMatchObject({
      features: [],
      shutOffs: [{ length: near(40) }],
    })
  })
})

describe('the features method', () => {
  const run = (solid, parameters) => method.run(partOf(toMesh(solid)), method.schema.parse(parameters), inlineJob)

  it('lists a feature with its place, loop and colour', async () => {
    const { warnings, curves, colourings, details } = await run(pocketed(), { pull: [0, 0, 2] })
    expect(warnings).toHaveLength(1)
    expect(warnings[0].message).toBe(
      'Feature 1, blind depression, 20 mm deep, 1400 mm², 4000 mm³: one side core frees it, along +X.',
    )
    expect(warnings[0].at[0]).toBeGreaterThanOrEqual(40)
    expect(curves).toHaveLength(1)
    expect([...colourings[0].classes].map((k) => colourings[0].legend[k].label)).toContain('One side core')
    expect(details.areas.features).toBeCloseTo(1400, 6)
  })

  it('finds the pull by itself', async () => {
    const { details } = await run(pocketed(), {})
    expect([Math.abs(details.pull[0]), details.features]).toEqual([1, []])
  })

  it.each([1, 2, 3])('lists the undercuts of the mold, by their numbers, for enclosure %d', async (seed) => {
    const { solid } = randomEnclosure(seed)
    // A dent that is narrower than three tolerances, which only counts as minor.
    const dented = solid.add(box([-3, 3], [-3, 3], [2, 40]).subtract(box([2.95, 4], [-1, 1], [35, 37])))
    const { undercuts } = (await molded(dented, { pull: Z })).details
    const { features, minorUndercuts } = (await run(dented, { pull: Z })).details
    const roots = features.filter(({ undercut, parent }) => undercut && features[parent - 1]?.undercut !== undercut)
    const listed = [...roots, ...minorUndercuts].sort((a, b) => a.undercut - b.undercut)
    expect([roots.length > 1, minorUndercuts.length > 0]).toEqual([true, true])
    expect(listed.map(({ undercut }) => undercut)).toEqual(undercuts.map(({ id }) => id))
    listed.forEach(({ at }, i) => expect(distance(at, undercuts[i].at)).toBeLessThan(undercuts[i].radius + 0.1))
  })

  it('ignores an undercut within the tolerance, and still warns of a minor one', async () => {
    const dented = (depth) =>
      run(block().subtract(box([60 - depth, 61], [15, 25], [10, 20])), { pull: Z, tolerance: 0.05 })
    expect((await dented(0.03)).warnings).toEqual([])
    expect((await dented(0.12)).warnings).toMatchObject([{ message: expect.stringContaining('Minor undercuts') }])
    expect((await dented(0.3)).details.features).toHaveLength(1)
  })
})

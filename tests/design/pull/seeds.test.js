import { describe, expect, it } from 'vitest'
import { directionInto, directionOutOf } from '../../../src-worker/geometry/frame'
import { partAxis, seedDirections } from '../../../src-worker/design/pull/seeds'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../../shapes/build'
import { cup, missOf, POCKET_AXIS, slantedPocket } from './cases'

const pose = randomPose(7, 100)
const asFloat32 = (mesh) => ({ ...mesh, positions: mesh.positions.map(Math.fround) })
const seedsOf = (solid) => seedDirections(asFloat32(posed(toMesh(solid), pose)))
const nearest = (seeds, axis) => Math.min(...seeds.map(({ direction }) => missOf(direction, pose, axis)))

/** A tool along z, tipped by 25° about y and then turned by 40° about z. */
const tipped = (tool) => tool.rotate([0, 25, 40])
const [tip, turn] = [(25 * Math.PI) / 180, (40 * Math.PI) / 180]
const TIPPED = [Math.sin(tip) * Math.cos(turn), Math.sin(tip) * Math.sin(turn), Math.cos(tip)]

describe('seeds, in a turned float32 file', () => {
  it("start with a cup's axis, and end with the file's", () => {
    const seeds = seedsOf(cup())
    expect(missOf(seeds[0].direction, pose, [0, 0, 1])).toBeLessThan(1e-4)
    expect(seeds.slice(-3).map(({ origin }) => origin)).toEqual(['file', 'file', 'file'])
  })

  it('hold the axis of a slanted pocket, which is no normal', () => {
    expect(nearest(seedsOf(slantedPocket()), POCKET_AXIS)).toBeLessThan(1e-3)
  })

  it.each([
    ['hole', cylinder(1, [-60, 60], 1, 16)],
    ['tapered hole', cylinder(1, [-60, 60], 3, 16)],
  ])('hold the axis of a small oblique %s in a large round part', (_, tool) => {
    const barrel = cylinder(50, [-10, 10], 45, 128).add(Manifold.sphere(20, 64).translate([25, 0, 10]))
    expect(nearest(seedsOf(barrel.subtract(tipped(tool).translate([-20, 5, 0]))), TIPPED)).toBeLessThan(1e-2)
  })

  it('take no facet of a ball for a face', () => {
    expect(seedsOf(Manifold.sphere(10, 48)).filter(({ origin }) => origin === 'faces')).toEqual([])
  })
})

describe('partAxis', () => {
  const bracket = toMesh(box([0, 20], [0, 50], [0, 4]).add(box([0, 35], [0, 8], [0, 4])))

  it("is the longer of the faces' axes, not the axis of inertia", () => {
    expect(partAxis(bracket, [0, 0, 1])).toEqual([0, 1, 0])
  })

  it.each([
    ['a bracket', bracket],
    ['a cup', toMesh(cup())],
  ])('turns with %s', (_, mesh) => {
    const [first, ...others] = [1, 2, 3, 4].map((seed) => {
      const turn = randomPose(seed, 50)
      return directionInto(turn, partAxis(posed(mesh, turn), directionOutOf(turn, [0, 0, 1])))
    })
    expect(first[2]).toBeCloseTo(0, 6)
    for (const other of others) other.forEach((x, k) => expect(x).toBeCloseTo(first[k], 5))
  })
})

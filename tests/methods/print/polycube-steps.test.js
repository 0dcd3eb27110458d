import { describe, expect, it } from 'vitest'
import { directionOutOf, pointOutOf } from '../../../src-worker/geometry/frame'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { distance, dot, X, Y, Z } from '../../../src-worker/geometry/vec3'
import { areaOf, volumeOf } from '../../../src-worker/mesh/measure'
import { movedMesh, triangleCount } from '../../../src-worker/mesh/mesh'
import { twinsOf } from '../../../src-worker/mesh/topology'
import { alignedFrame } from '../../../src-worker/methods/print/polycube/axes'
import { SURFACE } from '../../../src-worker/methods/print/polycube/body'
import { boxesOf, boxVolume } from '../../../src-worker/methods/print/polycube/boxes'
import { planeThrough } from '../../../src-worker/methods/print/polycube/joint-plane'
import { Lattice } from '../../../src-worker/methods/print/polycube/lattice'
import { eulerOf, judged } from '../../../src-worker/methods/print/polycube/map'
import { carried } from '../../../src-worker/methods/print/polycube/mean-value'
import { coarsened, refined } from '../../../src-worker/methods/print/polycube/remesh'
import { Section } from '../../../src-worker/methods/print/polycube/section'
import { box, Manifold, posed, randomPose, toMesh } from '../../shapes/build'

const U = toMesh(box([0, 30], [0, 30], [0, 10]).subtract(box([10, 20], [10, 31], [-1, 11])))

describe('the steps of a polycube split', () => {
  it('flattens a twisted side onto its middle plane', () => {
    const { normal, offset } = planeThrough([
      [1, 1, 0.1],
      [-1, 1, -0.1],
      [-1, -1, 0.1],
      [1, -1, -0.1],
    ])
    expect(Math.abs(normal[2])).toBeCloseTo(1, 12)
    expect(offset).toBeCloseTo(0, 12)
  })

  it('finds the axes of a turned part', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const pose = randomPose(seed)
      const { x, y, z } = alignedFrame(posed(U, pose))
      for (const axis of [X, Y, Z])
        expect(Math.max(...[x, y, z].map((found) => Math.abs(dot(found, directionOutOf(pose, axis)))))).toBeCloseTo(
          1,
          10,
        )
    }
  })

  it('carries points in, on and beside a cage through an affine map', () => {
    const affine = ([x, y, z]) => pointOutOf(randomPose(2, 9), [x + 0.3 * y, 2 * y, z - 0.1 * x])
    const targets = movedMesh(U, affine).positions
    for (const point of [
      [5, 20, 5],
      [10, 10, 0],
      [10, 10, 4],
      [10, 3, 10],
      [10, 5, 5],
      [15, 20, 5],
    ])
      expect(distance(carried(U, targets, point), affine(point))).toBeLessThan(1e-6)
  })

  it('refines without moving the surface, and coarsens without opening it', () => {
    const fine = refined(U, 1, 100_000)
    expect(triangleCount(fine)).toBeGreaterThan(2 * areaOf(U))
    expect([volumeOf(fine), areaOf(fine)].map(Math.round)).toEqual([7000, 3000])
    expect(triangleCount(refined(U, 1, 500))).toBeLessThanOrEqual(triangleCount(U) + 500)
    const coarse = coarsened(fine, 3, true).mesh
    expect(triangleCount(coarse)).toBeLessThan(triangleCount(fine) / 4)
    expect(volumeOf(coarse)).toBeCloseTo(7000, 6)
    for (const mesh of [fine, coarse]) expect(twinsOf(mesh).includes(-1)).toBe(false)
  })

  it("makes any lattice a manifold whose topology and boxes agree with Manifold's", () => {
    for (let seed = 1; seed <= 25; seed++) {
      const random = seededRandom(seed)
      const lattice = new Lattice(
        [
          [0, 1, 3, 4, 7, 8],
          [0, 2, 3, 5, 6],
          [0, 1, 2, 4],
        ],
        () => random() < 0.35,
      )
      lattice.makeManifold()
      const cells = []
      lattice.forEachCell((cell) => {
        if (lattice.has(cell)) cells.push(Manifold.cube(lattice.sizeOf(cell)).translate(lattice.pointAt(cell)))
      })
      const solid = Manifold.union(cells)
      const bodies = solid.decompose().filter((shell) => shell.volume() > 0).length
      expect(lattice.topology()).toMatchObject({ euler: eulerOf(toMesh(solid)), bodies, isPinched: false })
      const { boxes, sides } = boxesOf(lattice)
      expect(boxes.reduce((sum, it) => sum + boxVolume(it), 0)).toBeCloseTo(solid.volume(), 9)
      // Neighbours share whole sides.
      for (const {
        boxes: [low, high],
        axis,
      } of sides)
        for (const end of ['min', 'max'])
          expect(boxes[low][end].toSpliced(axis, 1)).toEqual(boxes[high][end].toSpliced(axis, 1))
    }
  })

  it('falls back on one box when the lattice is empty', () => {
    const map = judged(U, new Int32Array(triangleCount(U)), U, new Lattice([[0], [0], [0]], () => true), 1)
    expect(map.isFallback).toBe(true)
    expect(boxesOf(map.lattice).boxes).toEqual([{ min: [0, 0, 0], max: [30, 30, 10] }])
  })

  it('cuts one limb and leaves another that the plane also crosses', () => {
    const body = { mesh: U, images: U.positions, cuts: new Int32Array(triangleCount(U)).fill(SURFACE) }
    // The lower plane lies on the flat face between the arms.
    for (const [offset, arm] of [
      [22, 800],
      [10, 2000],
    ]) {
      const section = new Section(body, { normal: Y, offset }, 1e-6)
      expect(section.caps).toHaveLength(2)
      const owners = section.fragments.map((_, n) => Number(n === section.caps[0].above))
      const bodies = section.bodies(owners, 0)
      expect(bodies.map(({ mesh }) => Math.round(volumeOf(mesh)))).toEqual([arm, 7000 - arm])
      expect(bodies.reduce((sum, { mesh }) => sum + areaOf(mesh), 0)).toBeCloseTo(3200, 6)
    }
  })
})

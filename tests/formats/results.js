// Solids and a small result for the writers' tests.
import { IDENTITY } from '../../src-worker/geometry/frame'
import { resultOf } from '../../src-worker/result/result'
import { toSolid } from '../../src-worker/solid/manifold'
import { box, cylinder, Manifold, posed, randomPose, toMesh } from '../shapes/build'

const slab = box([-20, 20], [-15, 15], [0, 10])
const plate = slab.subtract(cylinder(4, [-1, 11], 4, 12)).subtract(box([10, 15], [-5, 5], [6, 11]))
const tilted = (solid, seed) => toSolid(posed(toMesh(solid), randomPose(seed, 20)))

/** Each with its number of planar faces, where that is known. */
export const SHAPES = {
  'a plate with a hole and a pocket': [plate, 6 + 12 + 5],
  'the plate finely divided and tilted': [tilted(plate.refine(4), 1), 6 + 12 + 5],
  'a void and a second lump': [slab.subtract(box([1, 3], [1, 3], [1, 3])).add(box([30, 35], [0, 5], [0, 5])), 18],
  'a blade a micron thick on a face': [slab.add(box([0, 5], [0, 0.001], [5, 10.5]))],
  'a ledge of two microns': [slab.add(box([-20, 19.998], [-15, 15], [10, 15])), 8],
  'a hole that touches the outline of its face': [
    slab.subtract(Manifold.hull([[20, 0, 10], [10, 5, 10], [10, -5, 10], [12, 0, 5]])), // prettier-ignore
  ],
  'slivers from nearly equal cutters': [
    tilted(slab, 2)
      .subtract(tilted(Manifold.sphere(12, 16), 2))
      .subtract(tilted(Manifold.sphere(12.00002, 16).rotate([0, 0, 0.01]), 2)),
  ],
}

export const HOSTILE = `<script>alert("x")</script> & 'Größe' \\ 型\n0\nEOF`

export function smallMold(fields) {
  const block = box([-20, 20], [-20, 20], [-10, 20])
  const part = cylinder(10, [0, 10], 8, 16)
  const solids = {
    part,
    cavity: block.trimByPlane([0, 0, 1], 0).subtract(part),
    core: block.trimByPlane([0, 0, -1], 0),
  }
  return resultOf(IDENTITY, {
    whole: toMesh(block),
    solids: Object.entries(solids).map(([name, solid]) => ({ name, role: name, mesh: toMesh(solid) })),
    steps: ['cavity', 'part'].map((name) => ({ move: [name], direction: [0, 0, 1] })),
    curves: [{ name: HOSTILE, kind: 'parting-line', closed: true, points: [[10, 0, 0], [0, 10, 0.5], [-10, 0, 0]] }], // prettier-ignore
    figures: [{ key: 'area', label: 'Projected area', value: 306.147, unit: 'mm²' }],
    warnings: [{ message: HOSTILE, at: [1, 2, 3] }],
    tooling: 'press',
    verification: { tolerance: 0.01, faults: [], findings: [] },
    ...fields,
  })
}

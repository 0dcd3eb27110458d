// The inside of a closed mesh as a lattice of cubes. Unlike tetrahedra that conform to the surface, it cannot fail to
// be built; it says nothing of what is thinner than a cell.
import { boundsOf, boxSize } from '../geometry/box'
import type { Vec3 } from '../geometry/vec3'
import type { Mesh } from './mesh'

export interface VolumeMesh {
  /** The side of a cell, in mm. */
  size: number
  /** x, y and z of each cell. A cell belongs to the mesh if its centre is inside the solid. */
  centres: Float64Array
  /** Six per cell, towards −x, +x, −y, +y, −z and +z: the cell beyond that face, or −1. */
  neighbours: Int32Array
}

export function volumeMeshOf(mesh: Mesh, size: number): VolumeMesh {
  const box = boundsOf(mesh.positions)
  const counts = boxSize(box).map((side) => Math.ceil(side / size)) as Vec3
  const origin = counts.map((count, k) => (box.min[k] + box.max[k] - (count - 1) * size) / 2)
  const strides = [counts[1] * counts[2], counts[2], 1]
  const steps = windingSteps({ ...mesh, positions: mesh.positions.map((x, i) => (x - origin[i % 3]) / size) }, counts)

  const cells = new Int32Array(steps.length).fill(-1)
  const places: number[] = []
  for (let place = 0, winding = 0; place < steps.length; place++) {
    winding = (place % counts[2] ? winding : 0) + steps[place]
    if (winding > 0) cells[place] = places.push(place) - 1
  }
  const centres = new Float64Array(3 * places.length)
  const neighbours = new Int32Array(6 * places.length)
  places.forEach((place, cell) => {
    for (let k = 0; k < 3; k++) {
      const index = Math.floor(place / strides[k]) % counts[k]
      centres[3 * cell + k] = origin[k] + size * index
      neighbours[6 * cell + 2 * k] = index > 0 ? cells[place - strides[k]] : -1
      neighbours[6 * cell + 2 * k + 1] = index < counts[k] - 1 ? cells[place + strides[k]] : -1
    }
  })
  return { size, centres, neighbours }
}

/** For each lattice point, how much the winding number has changed since the point under it. Lengths are in cells. */
function windingSteps({ positions: p, triangles }: Mesh, [columns, rows, layers]: Vec3): Int16Array {
  const steps = new Int16Array(columns * rows * layers)
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2] // prettier-ignore
    for (let x = Math.ceil(Math.min(p[a], p[b], p[c])); x <= Math.max(p[a], p[b], p[c]); x++) {
      for (
        let y = Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1]));
        y <= Math.max(p[a + 1], p[b + 1], p[c + 1]);
        y++
      ) {
        const weight = (from: number, to: number): number => (p[from] - x) * (p[to + 1] - y) - (p[from + 1] - y) * (p[to] - x) // prettier-ignore
        // A column through an edge is pushed to one side, the same for both triangles there.
        const isLeft = (from: number, to: number): boolean => (weight(from, to) || p[from + 1] - p[to + 1] || p[to] - p[from]) > 0 // prettier-ignore
        const facesUp = isLeft(a, b)
        const total = weight(b, c) + weight(c, a) + weight(a, b)
        if (isLeft(b, c) !== facesUp || isLeft(c, a) !== facesUp || total === 0) continue
        const z = Math.ceil((weight(b, c) * p[a + 2] + weight(c, a) * p[b + 2] + weight(a, b) * p[c + 2]) / total)
        if (z < layers) steps[(x * rows + y) * layers + z] += facesUp ? -1 : 1
      }
    }
  }
  return steps
}

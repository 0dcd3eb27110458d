// The rectangles between the walls' pins, the cavity and the idle space, in the lattice's units.
import type { Vec3 } from '../../../geometry/vec3'
import type { Cavity } from './cavity'
import type { Lattice } from './lattice'

/** What fills a place, besides the walls 0 to 5 with their pins. */
export const CAVITY = 6
export const IDLE = 7
const OUTSIDE = 8
const MIXED = 9

/** Square to `axis`. Its u runs along the next axis, and its v along the one after. */
export interface Face {
  axis: number
  level: number
  u0: number
  u1: number
  v0: number
  v1: number
  /** What lies on its low and on its high side. */
  below: number
  above: number
}

interface Filling {
  kind: number
  min: Vec3
  max: Vec3
}

/** One face at most per cell and side. Each wall has a plate, one pin width thick, that carries its pins. */
export function facesOf(lattice: Lattice, { cells }: Cavity): Face[] {
  const { size, strides } = lattice
  const box = new Float64Array(6)
  const cellOf = (x: number, y: number, z: number): number => x + y * strides[1] + z * strides[2]
  function kindAt(x: number, y: number, z: number): number {
    if (x < 0 || y < 0 || z < 0 || x >= size[0] || y >= size[1] || z >= size[2]) {
      if (x < -1 || y < -1 || z < -1 || x > size[0] || y > size[1] || z > size[2]) return OUTSIDE
      const plates = [x === size[0], x < 0, y === size[1], y < 0, z === size[2], z < 0]
      return plates.indexOf(true) === plates.lastIndexOf(true) ? plates.indexOf(true) : IDLE
    }
    const cell = cellOf(x, y, z)
    const axis = lattice.owners[cell] - 1
    if (axis < 0) return cells[cell] ? CAVITY : IDLE
    lattice.freeBox(cell, box)
    return box[axis] === 1 ? 2 * axis + 1 : box[axis + 3] === 0 ? 2 * axis : MIXED
  }
  function fillingsAt(min: Vec3, kind: number): Filling[] {
    const max: Vec3 = [min[0] + 1, min[1] + 1, min[2] + 1]
    if (kind !== MIXED) return [{ kind, min, max }]
    const cell = cellOf(...min)
    const axis = lattice.owners[cell] - 1
    lattice.freeBox(cell, box)
    const ends = [0, box[axis], box[axis + 3], 1]
    return [2 * axis + 1, cells[cell] ? CAVITY : IDLE, 2 * axis].flatMap((kind, i) => {
      const at = (end: number) => (x: number, k: number) => (k === axis ? min[k] + end : x)
      return ends[i] < ends[i + 1] ? [{ kind, min: min.map(at(ends[i])) as Vec3, max: max.map(at(ends[i + 1])) as Vec3 }] : [] // prettier-ignore
    })
  }

  const faces: Face[] = []
  function join(low: Filling, high: Filling, axis: number): void {
    if (low.kind === high.kind || low.max[axis] !== high.min[axis]) return
    const u = (axis + 1) % 3, v = (axis + 2) % 3 // prettier-ignore
    const u0 = Math.max(low.min[u], high.min[u]), u1 = Math.min(low.max[u], high.max[u]) // prettier-ignore
    const v0 = Math.max(low.min[v], high.min[v]), v1 = Math.min(low.max[v], high.max[v]) // prettier-ignore
    if (u0 < u1 && v0 < v1)
      faces.push({ axis, level: low.max[axis], u0, u1, v0, v1, below: low.kind, above: high.kind })
  }
  // Cells run from −2, outside the plates, and each looks back at the three that came before it.
  const back = [1, size[0] + 4, (size[0] + 4) * (size[1] + 4)]
  const kinds = new Uint8Array(back[2] * (size[2] + 4))
  for (let z = -2, i = 0; z < size[2] + 2; z++) {
    for (let y = -2; y < size[1] + 2; y++) {
      for (let x = -2; x < size[0] + 2; x++, i++) {
        const kind = (kinds[i] = kindAt(x, y, z))
        if (x < -1 || y < -1 || z < -1) continue
        let here: Filling[] | undefined
        for (let axis = 0; axis < 3; axis++) {
          const before = kinds[i - back[axis]]
          if (before === kind && kind !== MIXED) continue
          here ??= fillingsAt([x, y, z], kind)
          const corner: Vec3 = [x, y, z]
          corner[axis]--
          for (const low of fillingsAt(corner, before)) for (const high of here) join(low, high, axis)
          for (let k = 1; k < here.length; k++) join(here[k - 1], here[k], axis)
        }
      }
    }
  }
  return faces
}

/** The same surface in fewer rectangles. */
export function mergedFaces(faces: Face[]): Face[] {
  const planes = new Map<number, Face[]>()
  for (const face of faces) {
    const key = face.level * 2 ** 21 + 81 * face.axis + 9 * face.below + face.above
    if (!planes.get(key)?.push(face)) planes.set(key, [face])
  }
  return [...planes.values()].flatMap((plane) => {
    const [first, second] = [runsOf(runsOf(plane, 'u'), 'v'), runsOf(runsOf(plane, 'v'), 'u')]
    return first.length < second.length ? first : second
  })
}

function runsOf(faces: Face[], way: 'u' | 'v'): Face[] {
  const [start, end, low, high] =
    way === 'u' ? (['u0', 'u1', 'v0', 'v1'] as const) : (['v0', 'v1', 'u0', 'u1'] as const)
  const runs: Face[] = []
  for (const face of [...faces].sort((a, b) => a[low] - b[low] || a[high] - b[high] || a[start] - b[start])) {
    const run = runs.at(-1)
    if (run && run[low] === face[low] && run[high] === face[high] && run[end] === face[start]) run[end] = face[end]
    else runs.push({ ...face })
  }
  return runs
}

/** The faces that bound `kind`, counter-clockwise seen from outside it. */
export function polygonsOf(faces: Face[], kind: number): Vec3[][] {
  return faces
    .filter(({ below, above }) => below === kind || above === kind)
    .map(({ axis, level, u0, u1, v0, v1, below }) => {
      const at = (u: number, v: number): Vec3 =>
        axis === 0 ? [level, u, v] : axis === 1 ? [v, level, u] : [u, v, level]
      const polygon = [at(u0, v0), at(u1, v0), at(u1, v1), at(u0, v1)]
      return below === kind ? polygon : polygon.reverse()
    })
}

// A flanged shell: all of the block that lies within one thickness of the part, of a joint or of a channel.
// Trimming a piece cannot lock it, and keeping steel along the joints puts a flange on every one of them.
import { boxSize, grownBox } from '../../geometry/box'
import { seededRandom } from '../../geometry/scalar'
import { distanceToTriangle } from '../../geometry/triangle'
import type { Vec3 } from '../../geometry/vec3'
import { areaOf, volumeOf } from '../../mesh/measure'
import { cornersOf, joinedMeshes, subMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { surfaceSamples } from '../../mesh/samples'
import { kernel, scoped, toMesh } from '../../solid/manifold'
import { gridOf } from '../../spatial/plan-grid'
import { bodiesOf } from '../cut/stock'
import type { Site } from './site'

/** Grid steps in one thickness. */
const STEPS = 1.7
const SAMPLES_PER_STEP_SQUARED = 3
/** The grid has at most about this many nodes, which sets the thinnest shell of a large mold. */
const MOST_NODES = 1e6

export function thinnestShell({ block }: Site): number {
  const [length, width, height] = boxSize(block)
  return STEPS * Math.cbrt((length * width * height) / MOST_NODES)
}

/** The shell's outer surface. It runs out past the block, whose sides become the flanges' edges. */
export function shellEnvelope(site: Site, channels: Mesh[], thickness: number): Mesh {
  const step = thickness / STEPS
  const bounds = grownBox(site.block, 1.37 * step)
  const counts = boxSize(bounds).map((size) => Math.ceil(size / step) + 1)
  const { min } = bounds
  const nodeAt = (i: number, j: number, k: number): number => (i * counts[1] + j) * counts[2] + k
  const faces = joinedMeshes([
    ...[site.cavity, site.core, ...site.actions].map((piece) => innerFaces(site, piece)),
    ...channels,
  ])

  // Scattered points find each node's nearest triangle, whose exact distance then keeps flat faces flat.
  const range = thickness + 1.5 * step
  const squares = new Float32Array(counts[0] * counts[1] * counts[2]).fill(range ** 2)
  const nearest = new Int32Array(squares.length).fill(-1)
  const count = (SAMPLES_PER_STEP_SQUARED * areaOf(faces)) / step ** 2
  for (const { point, triangle } of surfaceSamples(faces, count, seededRandom())) {
    const [x, y, z] = point.map((value, k) => value - min[k])
    const [i0, j0, k0] = [x, y, z].map((value) => Math.max(0, Math.ceil((value - range) / step)))
    const [i1, j1, k1] = [x, y, z].map((value, k) => Math.min(counts[k] - 1, Math.floor((value + range) / step)))
    for (let i = i0; i <= i1; i++) {
      for (let j = j0; j <= j1; j++) {
        const flat = (i * step - x) ** 2 + (j * step - y) ** 2
        for (let k = k0, node = nodeAt(i, j, k0); k <= k1; k++, node++) {
          const square = flat + (k * step - z) ** 2
          if (square >= squares[node]) continue
          squares[node] = square
          nearest[node] = triangle
        }
      }
    }
  }
  const inside = new Float32Array(squares.length)
  const grid = gridOf(site.part)
  for (let i = 0; i < counts[0]; i++) {
    for (let j = 0; j < counts[1]; j++) {
      const crossings = grid.crossingsAt(min[0] + i * step, min[1] + j * step)
      for (let k = 0; k < counts[2]; k++) {
        const [p, node]: [Vec3, number] = [[min[0] + i * step, min[1] + j * step, min[2] + k * step], nodeAt(i, j, k)]
        if (crossings.find(({ z }) => z > p[2])?.up) inside[node] = thickness
        else
          inside[node] =
            thickness - (nearest[node] < 0 ? range : distanceToTriangle(p, ...cornersOf(faces, nearest[node])))
      }
    }
  }

  const interpolated = (p: Vec3): number => {
    const [u, v, w] = p.map((value, k) => Math.max(0, Math.min(counts[k] - 1.001, (value - min[k]) / step)))
    const [i, j, k] = [u | 0, v | 0, w | 0]
    const upright = (node: number): number => inside[node] + (w - k) * (inside[node + 1] - inside[node])
    const across = (row: number): number =>
      (j + 1 - v) * upright(nodeAt(row, j, k)) + (v - j) * upright(nodeAt(row, j + 1, k))
    return (i + 1 - u) * across(i) + (u - i) * across(i + 1)
  }
  const surface = scoped((own) =>
    toMesh(own(own(kernel.Manifold.levelSet(interpolated, bounds, step)).simplify(thickness / 100))),
  )
  // Sealed hollows, as in the middle of a wide funnel, are filled.
  return joinedMeshes(bodiesOf(surface, site.tolerance).filter((body) => volumeOf(body) > 0))
}

/** The piece's surface, less what lies on the block's. */
function innerFaces({ block: { min, max }, tolerance }: Site, piece: Mesh): Mesh {
  const isOuter = (corners: Vec3[]): boolean =>
    [0, 1, 2].some((k) => [min[k], max[k]].some((face) => corners.every((p) => Math.abs(p[k] - face) < tolerance)))
  const all = Array.from({ length: triangleCount(piece) }, (_, t) => t)
  return subMesh(
    piece,
    all.filter((t) => !isOuter(cornersOf(piece, t))),
  )
}

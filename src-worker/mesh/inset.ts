import { cross, dot, length, scale, type Vec3 } from '../geometry/vec3'
import { facetsOf, type Facets } from './measure'
import { triangleCount, vertexCount, type Mesh } from './mesh'

/** Keeps a vertex on a smooth surface from sliding sideways. */
const DAMPING = 2e-3
/** Limits the mitre at a sharp tip, in depths. */
const MITRE_LIMIT = 2

/** What an inset takes from the triangles, whatever its depth. */
interface Shapes extends Facets {
  /** Per triangle, the square of its least altitude; per corner, its angle. */
  widths: Float64Array
  angles: Float64Array
}

/** Each cutter of a mold insets the same part by a depth of its own. */
const known = new WeakMap<Mesh, Shapes>()

function shapesOf(mesh: Mesh): Shapes {
  const { positions: p, triangles } = mesh
  const { normals, areas } = facetsOf(mesh)
  const [widths, angles] = [new Float64Array(areas.length), new Float64Array(triangles.length)]
  const squares = [0, 0, 0]
  for (let t = 0; t < areas.length; t++) {
    for (let k = 0; k < 3; k++) {
      const a = 3 * triangles[3 * t + ((k + 1) % 3)], b = 3 * triangles[3 * t + ((k + 2) % 3)] // prettier-ignore
      squares[k] = (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2
    }
    widths[t] = (4 * areas[t] ** 2) / Math.max(squares[0], squares[1], squares[2])
    for (let k = 0; k < 3; k++)
      angles[3 * t + k] = Math.atan2(4 * areas[t], squares[(k + 1) % 3] + squares[(k + 2) % 3] - squares[k])
  }
  return { normals, areas, widths, angles }
}

/**
 * Moves every face inward by a small `depth`, with mitred edges. Features thinner than twice the depth
 * turn inside out, so the result is a surface to cast shadows with, not a solid for booleans.
 */
export function insetMesh(mesh: Mesh, depth: number): Mesh {
  const { positions: p, triangles } = mesh
  const { normals, areas, widths, angles } = known.get(mesh) ?? known.set(mesh, shapesOf(mesh)).get(mesh)!
  // Least squares per vertex: the sums of w n nᵀ (six numbers) and of w n, weighted by corner angle.
  const sums = new Float64Array(9 * vertexCount(mesh))
  for (let t = 0; t < triangleCount(mesh); t++) {
    if (areas[t] === 0) continue
    // The normal of a sliver is noise.
    const trust = Math.min(1, widths[t] / (0.1 * depth) ** 2)
    const x = normals[3 * t], y = normals[3 * t + 1], z = normals[3 * t + 2] // prettier-ignore
    for (let k = 0; k < 3; k++) {
      const w = trust * angles[3 * t + k]
      const s = 9 * triangles[3 * t + k]
      sums[s] += w * x * x
      sums[s + 1] += w * y * y
      sums[s + 2] += w * z * z
      sums[s + 3] += w * x * y
      sums[s + 4] += w * y * z
      sums[s + 5] += w * z * x
      sums[s + 6] += w * x
      sums[s + 7] += w * y
      sums[s + 8] += w * z
    }
  }
  const positions = p.slice()
  for (let v = 0, s = 0; s < sums.length; v++, s += 9) {
    const damping = DAMPING * (sums[s] + sums[s + 1] + sums[s + 2])
    if (damping === 0) continue
    const a: Vec3 = [sums[s] + damping, sums[s + 3], sums[s + 5]]
    const b: Vec3 = [sums[s + 3], sums[s + 1] + damping, sums[s + 4]]
    const c: Vec3 = [sums[s + 5], sums[s + 4], sums[s + 2] + damping]
    const wanted: Vec3 = [sums[s + 6], sums[s + 7], sums[s + 8]]
    const bc = cross(b, c)
    const out = scale([dot(bc, wanted), dot(cross(c, a), wanted), dot(cross(a, b), wanted)], 1 / dot(a, bc))
    const factor = depth * Math.min(1, MITRE_LIMIT / length(out))
    for (let k = 0; k < 3; k++) positions[3 * v + k] -= factor * out[k]
  }
  return { positions, triangles }
}

import { triangleCount, type Mesh } from './mesh'

export interface Facets {
  /** Unit outward normal per triangle; zero for a degenerate one. */
  normals: Float64Array
  areas: Float64Array
}

export function facetsOf(mesh: Mesh): Facets {
  const { positions: p, triangles } = mesh
  const normals = new Float64Array(triangles.length)
  const areas = new Float64Array(triangleCount(mesh))
  for (let t = 0; t < areas.length; t++) {
    const a = 3 * triangles[3 * t]
    const b = 3 * triangles[3 * t + 1]
    const c = 3 * triangles[3 * t + 2]
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2] // prettier-ignore
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2] // prettier-ignore
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx // prettier-ignore
    const size = Math.sqrt(nx * nx + ny * ny + nz * nz)
    areas[t] = size / 2
    if (size === 0) continue
    normals[3 * t] = nx / size
    normals[3 * t + 1] = ny / size
    normals[3 * t + 2] = nz / size
  }
  return { normals, areas }
}

/** Makes no arrays: the window's own thread asks this of a million triangles. */
export function areaOf({ positions: p, triangles }: Mesh): number {
  let area = 0
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2] // prettier-ignore
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2] // prettier-ignore
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2] // prettier-ignore
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx // prettier-ignore
    area += Math.sqrt(nx * nx + ny * ny + nz * nz)
  }
  return area / 2
}

/** Signed: negative when inside out. Summed about a vertex, so it stays accurate far from the origin. */
export function volumeOf({ positions: p, triangles }: Mesh): number {
  let volume = 0
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2] // prettier-ignore
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2] // prettier-ignore
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2] // prettier-ignore
    volume += (p[a] - p[0]) * (uy * vz - uz * vy) + (p[a + 1] - p[1]) * (uz * vx - ux * vz) + (p[a + 2] - p[2]) * (ux * vy - uy * vx) // prettier-ignore
  }
  return volume / 6
}

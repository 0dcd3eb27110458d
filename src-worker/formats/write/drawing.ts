// A shaded, outlined parallel view without a GPU, for reports written from the command line.
import { boundsOf, boxCentre, boxSize } from '../../geometry/box'
import { frameAlong, pointInto } from '../../geometry/frame'
import { cross, distance, dot, lerp, unit, vectorAt, Z, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { joinedMeshes, meshInto, movedMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import { writePng } from './png'

export interface Shape {
  mesh: Mesh
  /** The sRGB bytes of a triangle. */
  paint(t: number): number[]
}

const [WIDTH, HEIGHT] = [720, 540]
/** Drawn at twice the size, then averaged. */
const [COLUMNS, ROWS] = [2 * WIDTH, 2 * HEIGHT]
const LIGHT = unit([-0.35, 0.55, 0.75])
const CREASE = Math.cos(0.6)
const INK = 40

/** The nearest triangle at each pixel, or -1, and its height toward the eye. */
function rasterise({ positions: p, triangles }: Mesh): { seen: Int32Array; heights: Float32Array } {
  const seen = new Int32Array(COLUMNS * ROWS).fill(-1)
  const heights = new Float32Array(COLUMNS * ROWS).fill(-Infinity)
  for (let h = 0; h < triangles.length; h += 3) {
    const corners = [0, 1, 2].map((k) => vectorAt(p, triangles[h + k]))
    const [a, b, c] = corners.sort((u, v) => u[1] - v[1])
    for (let y = Math.ceil(a[1]); y < c[1]; y++) {
      const [from, to] = y < b[1] ? [a, b] : [b, c]
      let left = lerp(a, c, (y - a[1]) / (c[1] - a[1]))
      let right = lerp(from, to, (y - from[1]) / (to[1] - from[1]))
      if (right[0] < left[0]) [left, right] = [right, left]
      const slope = (right[2] - left[2]) / (right[0] - left[0])
      for (let x = Math.ceil(left[0]), i = y * COLUMNS + x; x < right[0]; x++, i++) {
        const z = left[2] + (x - left[0]) * slope
        if (z <= heights[i]) continue
        heights[i] = z
        seen[i] = h / 3
      }
    }
  }
  return { seen, heights }
}

/** A PNG of the shapes from the direction `eye`, with `up` upward. `lines` are polylines drawn where they show. */
export function drawView(shapes: Shape[], eye: Vec3, lines: Vec3[][] = [], up: Vec3 = Z): Uint8Array {
  const view = frameAlong(eye, cross(up, eye))
  const turned = meshInto(view, joinedMeshes(shapes.map(({ mesh }) => mesh)))
  const box = boundsOf(turned.positions)
  const [centre, size] = [boxCentre(box), boxSize(box)]
  const zoom = 0.92 * Math.min(COLUMNS / size[0], ROWS / size[1], 1e12)
  const toPixels = (p: Vec3): Vec3 => [
    (p[0] - centre[0]) * zoom + COLUMNS / 2,
    (centre[1] - p[1]) * zoom + ROWS / 2,
    (p[2] - centre[2]) * zoom,
  ]
  const { seen, heights } = rasterise(movedMesh(turned, toPixels))
  const { normals: n } = facetsOf(turned)

  const shades = new Uint8Array(n.length)
  let t = 0
  for (const { mesh, paint } of shapes) {
    for (let own = 0; own < triangleCount(mesh); own++, t++) {
      const light = 0.55 + 0.5 * Math.abs(dot(vectorAt(n, t), LIGHT))
      paint(own).forEach((byte, k) => (shades[3 * t + k] = Math.min(255, byte * light)))
    }
  }

  /** An outline runs where the surface ends, creases, or jumps by more than its slope explains. */
  function differ(i: number, j: number): boolean {
    const a = 3 * seen[i], b = 3 * seen[j] // prettier-ignore
    if (a === b || a < 0 || b < 0) return a !== b
    if (n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2] < CREASE) return true
    return Math.abs(heights[i] - heights[j]) * Math.min(Math.abs(n[a + 2]), Math.abs(n[b + 2])) > 2
  }
  const inked = new Uint8Array(seen.length)
  for (let i = 0; i < seen.length - COLUMNS; i++) inked[i] = Number(differ(i, i + 1) || differ(i, i + COLUMNS))
  for (const line of lines.map((points) => points.map((p) => toPixels(pointInto(view, p))))) {
    for (let k = 1; k < line.length; k++) {
      const steps = Math.min(COLUMNS + ROWS, Math.ceil(distance(line[k - 1], line[k])) || 1)
      for (let step = 0; step <= steps; step++) {
        const [x, y, z] = lerp(line[k - 1], line[k], step / steps)
        const i = Math.round(y) * COLUMNS + Math.round(x)
        if (x < 1 || x > COLUMNS - 2 || !(z > heights[i] - 6)) continue
        for (const row of [-COLUMNS, 0, COLUMNS]) inked.fill(1, i + row - 1, i + row + 2)
      }
    }
  }

  const sums = new Uint16Array(3 * WIDTH * HEIGHT)
  for (let i = 0; i < seen.length; i++) {
    const pixel = 3 * (Math.floor(i / COLUMNS / 2) * WIDTH + ((i % COLUMNS) >> 1))
    for (let k = 0; k < 3; k++) sums[pixel + k] += inked[i] ? INK : seen[i] < 0 ? 255 : shades[3 * seen[i] + k]
  }
  return writePng(new Uint8Array(sums.map((sum) => sum >> 2)), WIDTH, HEIGHT)
}

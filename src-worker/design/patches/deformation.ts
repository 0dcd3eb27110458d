// Bends each patch, as rigidly as it can, until it faces its direction. Seams and protected areas stay where they are.
import { along, cross, dot, length, scale, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, toleranceOf, triangleCount, vertexCount, type Mesh, type Triangle } from '../../mesh/mesh'
import { selfCrossings } from '../../mesh/repair/crossings'
import { cholesky, Triplets } from '../../solvers/sparse'
import { NO_DEFORM, type Sites } from './sites'

const ROUNDS = 10
/** A face that must turn is so much stiffer than one that only follows. */
const INSISTENCE = 6
/** In limits: how far round an undercut the surface follows it. */
const SPREAD = 8
/** Cotangent weights are kept within these, so that slivers neither fold nor freeze. */
const WEIGHTS = [0.02, 20]

/** The smallest turn that gives the unit normal `normal` the draft (as a sine) along `d`. `edge` settles a tie. */
export function turnToFace(normal: Vec3, d: Vec3, draft: number, edge: Vec3): (v: Vec3) => Vec3 {
  const angle = Math.asin(draft) - Math.asin(Math.max(-1, Math.min(1, dot(normal, d))))
  if (angle <= 0) return (v) => v
  const across = cross(normal, d)
  const axis = unit(length(across) > 1e-9 ? across : edge)
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return (v) => along(along(scale(v, cos), cross(axis, v), sin), axis, dot(axis, v) * (1 - cos))
}

/** The sites' mesh with no vertex moved by more than `limit`; the same object if none has to move, or if it would fold. */
export function deformed(sites: Sites, labels: Int32Array, directions: Vec3[], limit: number, draft: number): Mesh {
  const { mesh, siteOf } = sites
  const directionOf = (t: number): Vec3 => directions[labels[siteOf[t]]]
  const { normals, areas } = facetsOf(mesh)
  const tolerance = toleranceOf(mesh)
  // An undercut narrower in plan than the tolerance is noise.
  const isUndercut = Uint8Array.from(areas, (area, t) =>
    Number(-dot(vectorAt(normals, t), directionOf(t)) > Math.min(0.05, (0.5 * tolerance) / Math.sqrt(area))),
  )
  const unknownOf = freeVertices(sites, labels, isUndercut, SPREAD * limit)
  const unknowns = unknownOf.reduce((most, unknown) => Math.max(most, unknown + 1), 0)
  if (unknowns === 0) return mesh

  const corner = (t: number, k: number): number => mesh.triangles[3 * t + (k % 3)]
  const faces = [...areas.keys()]
    .filter((t) => areas[t] > 0 && [0, 1, 2].some((k) => unknownOf[corner(t, k)] >= 0))
    .map((t) => {
      const corners = cornersOf(mesh, t)
      const edges = corners.map((from, k) => sub(corners[(k + 1) % 3], from))
      const weights = edges.map((_, k) => {
        const cotangent = -dot(edges[(k + 1) % 3], edges[(k + 2) % 3]) / (2 * areas[t])
        return Math.min(WEIGHTS[1], Math.max(WEIGHTS[0], cotangent)) * (isUndercut[t] ? INSISTENCE : 1)
      })
      const [x, y] = axesOf(corners)
      return { t, edges, weights, flat: edges.map((edge) => [dot(edge, x), dot(edge, y)]) }
    })
  // The unknowns are displacements. A faint spring to zero holds a patch that has no seam.
  const matrix = new Triplets(unknowns)
  for (let i = 0; i < unknowns; i++) matrix.add(i, i, 1e-6)
  for (const { t, weights } of faces) {
    weights.forEach((weight, k) => {
      const [i, j] = [unknownOf[corner(t, k)], unknownOf[corner(t, k + 1)]]
      if (i >= 0 && j >= 0) matrix.addSpring(i, j, weight)
      else if (Math.max(i, j) >= 0) matrix.add(Math.max(i, j), Math.max(i, j), weight)
    })
  }
  const factor = cholesky(matrix.matrix())

  const bent = { positions: mesh.positions.slice(), triangles: mesh.triangles }
  for (let round = 0; round < ROUNDS; round++) {
    const forces = [0, 1, 2].map(() => new Float64Array(unknowns))
    for (const { t, edges, weights, flat } of faces) {
      const corners = cornersOf(bent, t)
      const [x, y] = axesOf(corners)
      // The turn in the face's plane that best carries its old edges onto its present ones.
      let [cos, sin] = [0, 0]
      corners.forEach((from, k) => {
        const edge = sub(corners[(k + 1) % 3], from)
        cos += weights[k] * (flat[k][0] * dot(edge, x) + flat[k][1] * dot(edge, y))
        sin += weights[k] * (flat[k][0] * dot(edge, y) - flat[k][1] * dot(edge, x))
      })
      const u = unit(along(scale(x, cos), y, sin))
      const normal = cross(x, y)
      const turn = turnToFace(normal, directionOf(t), isUndercut[t] ? draft : 0, x)
      const [newX, newY] = [turn(u), turn(cross(normal, u))]
      flat.forEach(([a, b], k) => {
        const [i, j] = [unknownOf[corner(t, k)], unknownOf[corner(t, k + 1)]]
        for (let axis = 0; axis < 3; axis++) {
          const change = weights[k] * (a * newX[axis] + b * newY[axis] - edges[k][axis])
          if (i >= 0) forces[axis][i] -= change
          if (j >= 0) forces[axis][j] += change
        }
      })
    }
    const [xs, ys, zs] = forces.map((force) => factor.solve(force))
    unknownOf.forEach((i, v) => {
      if (i < 0) return
      const move: Vec3 = [xs[i], ys[i], zs[i]]
      // A soft limit leaves no crease where it starts to hold.
      const share = 1 / Math.sqrt(Math.sqrt(1 + (length(move) / limit) ** 4))
      bent.positions.set(along(vectorAt(mesh.positions, v), move, share), 3 * v)
    })
  }
  const folds = selfCrossings(bent, tolerance / 10).length
  return folds > 0 && folds > selfCrossings(mesh, tolerance / 10).length ? mesh : bent
}

function axesOf([a, b, c]: Triangle): [Vec3, Vec3] {
  const x = unit(sub(b, a))
  return [x, unit(cross(cross(x, sub(c, a)), x))]
}

/** Numbers the vertices within `spread` of an undercut, along the surface, that are on no seam and not protected. */
function freeVertices(
  { mesh, siteOf, paint }: Sites,
  labels: Int32Array,
  isUndercut: Uint8Array,
  spread: number,
): Int32Array {
  const { positions, triangles } = mesh
  const [UNSET, FIXED] = [-1, -2]
  const labelOf = new Int32Array(vertexCount(mesh)).fill(UNSET)
  const gaps = new Float64Array(vertexCount(mesh)).fill(Infinity)
  triangles.forEach((v, h) => {
    const t = Math.floor(h / 3)
    const label = paint[siteOf[t]] & NO_DEFORM ? FIXED : labels[siteOf[t]]
    labelOf[v] = labelOf[v] === UNSET || labelOf[v] === label ? label : FIXED
    if (isUndercut[t]) gaps[v] = 0
  })
  for (let changed = true; changed;) {
    changed = false
    for (let h = 0; h < 3 * triangleCount(mesh); h++) {
      const [from, to] = [triangles[h], triangles[h % 3 === 2 ? h - 2 : h + 1]]
      if (gaps[to] < Infinity || gaps[from] === Infinity || labelOf[from] === FIXED) continue
      const gap = gaps[from] + length(sub(vectorAt(positions, from), vectorAt(positions, to)))
      if (gap < spread) [gaps[to], changed] = [gap, true]
    }
  }
  let count = 0
  return labelOf.map((label, v) => (label >= 0 && gaps[v] < Infinity ? count++ : -1))
}

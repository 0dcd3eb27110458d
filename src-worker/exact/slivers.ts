// The mesh design keeps its cuts a hair off the part's edges, which leaves strips and ledges a few microns wide. The
// exact solids have none: there the cut lies on the edge.
import { along, cross, distance, dot, length, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { halfEdgeVector } from '../mesh/loops'
import { areaOf, volumeOf } from '../mesh/measure'
import { cornersOf, meshOf, subMesh } from '../mesh/mesh'
import { nextHalfEdge as next, shellsOf, triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import type { CadPart } from './cad-part'
import { MeshSurgery } from './mesh-surgery'
import { PRECISION, SNAP, type Patch, type PatchedMesh } from './patches'
import { distanceToSurface } from './surfaces'

/** In tolerances: a triangle thinner than this is left by rounding, even among the part's own. */
const NOTHING = 0.02
/** In slivers' widths: the farthest that one vertex after another may carry a point. */
const MOST_DRIFT = 1.5
/** For each triangle. Flips among slivers could go on for ever. */
const MOST_CHANGES = 10

/**
 * Closes the strips narrower than `width` tolerances, but only at the given points if there are any. A short edge
 * becomes a point, and a border that passes close by a vertex is led through it. Of two vertices, the one that is more
 * firmly the part's stays, and the part's own fine detail is kept.
 */
export function withoutSlivers(
  solid: PatchedMesh,
  part: CadPart,
  width = SNAP,
  where?: (p: Vec3) => boolean,
): PatchedMesh {
  const surgery = new MeshSurgery(solid.mesh)
  const { twins, isGone, startOf } = surgery
  const patches = solid.patches.slice()
  const thin = width * part.tolerance
  const ranks = new Map<Vec3, number>()
  const rankOf = (p: Vec3): number =>
    ranks.get(p) ??
    ranks
      .set(
        p,
        part.hasVertex(p)
          ? 2 + Number(part.edgesAt(p).size > 0)
          : Number(part.triangleAt(p, NOTHING * part.tolerance) >= 0),
      )
      .get(p)!
  const drifts = new Map<Vec3, number>()
  const spanOf = (h: number): number => distance(startOf(h), startOf(next(h)))

  const waiting = [...patches.keys()]
  for (let i = 0; i < Math.min(waiting.length, MOST_CHANGES * patches.length); i++) {
    const t = waiting[i]
    if (isGone[t]) continue
    const corners = [startOf(3 * t), startOf(3 * t + 1), startOf(3 * t + 2)]
    const spans = [spanOf(3 * t), spanOf(3 * t + 1), spanOf(3 * t + 2)]
    const height = length(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0]))) / Math.max(...spans) || 0
    if (height >= thin) continue
    const isFixed = where
      ? !corners.some(where)
      : height > NOTHING * part.tolerance && patches[t].source !== 'tooling' && corners.every((p) => rankOf(p) >= 2)
    if (isFixed) continue

    const short = 3 * t + spans.indexOf(Math.min(...spans))
    const h = rankOf(startOf(short)) > rankOf(startOf(next(short))) ? twins[short] : short
    const [from, to] = [startOf(h), startOf(next(h))]
    const drift = (drifts.get(from) ?? 0) + spanOf(h)
    const isDetail = (p: Vec3): boolean => !where && height > NOTHING * part.tolerance && rankOf(p) === 3
    if (spanOf(h) < thin && drift < MOST_DRIFT * thin && !isDetail(from)) {
      drifts.set(to, Math.max(drift, drifts.get(to) ?? 0))
      waiting.push(...surgery.collapse(h))
      continue
    }
    const long = 3 * t + spans.indexOf(Math.max(...spans))
    const beside = triangleOfHalfEdge(twins[long])
    const isShorter = distance(startOf(next(next(long))), startOf(next(next(twins[long])))) < spanOf(long)
    const isOwnEdge =
      [t, beside].every((one) => patches[one].source !== 'tooling') && isDetail(startOf(next(next(long))))
    if (patches[beside] === patches[t] ? !isShorter : isOwnEdge) continue
    patches[t] = patches[beside]
    surgery.flip(long)
    waiting.push(t, beside)
  }

  const all = meshOf(surgery.points.flat(), surgery.triangles)
  const standing = [...patches.keys()].filter((t) => !isGone[t])
  const left = subMesh(all, standing)
  const isSolid = (shell: number[]): boolean =>
    Math.abs(volumeOf(subMesh(left, shell))) > (thin / 2) * areaOf(subMesh(left, shell))
  const kept = shellsOf(left).filter(isSolid).flat()
  const mesh = subMesh(left, kept)
  return { mesh, twins: twinsOf(mesh), patches: kept.map((t) => patches[standing[t]]) }
}

/**
 * The solid in which each of the given groups of triangles has gone to the neighbour that it shares most of its rim with,
 * if that one's surface passes within `reach` mm of it.
 */
export function withoutFaces(solid: PatchedMesh, faces: number[][], reach: number): PatchedMesh {
  const { mesh, twins } = solid
  const patches = solid.patches.slice()
  for (const triangles of faces) {
    const shares = new Map<Patch, number>()
    for (const h of triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])) {
      const beside = patches[triangleOfHalfEdge(twins[h])]
      if (beside !== patches[triangles[0]])
        shares.set(beside, (shares.get(beside) ?? 0) + length(halfEdgeVector(mesh, h)))
    }
    const points = triangles.flatMap((t) => cornersOf(mesh, t))
    const heir = [...shares]
      .sort((a, b) => b[1] - a[1])
      .find(([{ surface, chord }]) => points.every((p) => distanceToSurface(surface, p) < reach + chord))
    for (const t of triangles) patches[t] = heir?.[0] ?? patches[t]
  }
  return patches.some((patch, t) => patch !== solid.patches[t]) ? { ...solid, patches } : solid
}

/** Moves each plane of the tooling on to the part's edges, where most of its points on them lie at one distance from it. */
export function snapPlanes(solids: PatchedMesh[], part: CadPart): void {
  const offsets = new Map<Patch, number[]>()
  for (const { mesh, twins, patches } of solids)
    mesh.triangles.forEach((v, h) => {
      const patch = patches[triangleOfHalfEdge(h)]
      const { source, surface } = patch
      if (source !== 'tooling' || surface.kind !== 'plane' || patches[triangleOfHalfEdge(twins[h])] === patch) return
      const exact = part.onEdge(vectorAt(mesh.positions, v))
      const offset = exact && dot(sub(exact, surface.origin), surface.axis)
      if (offset !== undefined) (offsets.get(patch) ?? offsets.set(patch, []).get(patch)!).push(offset)
    })
  for (const [{ surface }, all] of offsets) {
    const usual = all.sort((a, b) => a - b)[all.length >> 1]
    const agreed = all.filter((offset) => Math.abs(offset - usual) < PRECISION * part.tolerance)
    if (surface.kind === 'plane' && 2 * agreed.length > all.length && Math.abs(usual) < SNAP * part.tolerance)
      surface.origin = along(surface.origin, surface.axis, usual)
  }
}

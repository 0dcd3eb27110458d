// The first stage for each solid: its triangles go to the CAD face that they lie on, and the rest into flat facets.
import { meanOf } from '../geometry/triangle'
import { along, distance, dot, length, scale, sub, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { vectorArea } from '../mesh/loops'
import { facetsOf } from '../mesh/measure'
import { cornersOf, type Mesh } from '../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../mesh/topology'
import type { CadPart } from './cad-part'
import { PRECISION, type Patch, type PatchedMesh } from './patches'
import { distanceToSurface, footOn, planeThrough } from './surfaces'

/** Neighbouring triangles of one solid in one plane. */
export interface Facet {
  solid: PatchedMesh
  triangles: number[]
  points: Vec3[]
  normal: Vec3
  area: number
  isOnPart: boolean
}

/** In tolerances: rounding to float32 and the booleans' own clean-up move a point by less. */
const FLATNESS = 0.02
/**
 * In tolerances. A fill only mends the tessellation of a curved face if it lies no deeper under the true surface than
 * `depth`, and stands hardly `proud` of it.
 */
const DENT = { depth: 1.5, proud: 0.8, proudInUndercut: 0.2 }
/** The cosine between two normals that point the same way. */
const ALONGSIDE = 0.9

/** The mesh with its CAD patches, but for those that are to stay `faceted`, and the facets that still need one. */
export function dividedMesh(
  mesh: Mesh,
  part: CadPart,
  isUndercut: (p: Vec3) => boolean,
  faceted: Set<Patch | undefined>,
): { solid: PatchedMesh; facets: Facet[] } {
  const { tolerance } = part
  const solid: PatchedMesh = { mesh, twins: twinsOf(mesh), patches: [] }
  const { normals, areas } = facetsOf(mesh)
  const known: boolean[] = []
  const touches = (v: number): boolean =>
    (known[v] ??= part.grid.surfaceWithin(vectorAt(mesh.positions, v), 2 * FLATNESS * tolerance))
  const isOnPart = Array.from(areas, (_, t) => {
    if (!mesh.triangles.subarray(3 * t, 3 * t + 3).every(touches)) return false
    const under = part.triangleAt(meanOf(cornersOf(mesh, t)), FLATNESS * tolerance)
    if (part.patches[under] && !faceted.has(part.patches[under])) solid.patches[t] = part.patches[under]!
    return under >= 0
  })

  const isTaken = Array.from(areas, (_, t) => solid.patches[t] !== undefined)
  const facets: Facet[] = []
  for (const seed of [...areas.keys()].filter((t) => !isTaken[t]).sort((a, b) => areas[b] - areas[a])) {
    if (isTaken[seed]) continue
    const points: Vec3[] = cornersOf(mesh, seed)
    const triangles = [seed]
    // The plane follows the facet as it grows, as one triangle's is too rough to carry far.
    let sum = scale(vectorAt(normals, seed), areas[seed])
    let normal: Vec3 = areas[seed] ? unit(sum) : [0, 0, 1]
    isTaken[seed] = true
    for (const t of triangles)
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = triangleOfHalfEdge(solid.twins[h])
        if (isTaken[other] || isOnPart[other] !== isOnPart[seed]) continue
        const corners = cornersOf(mesh, other)
        if (corners.some((p) => Math.abs(dot(sub(p, points[0]), normal)) > FLATNESS * tolerance)) continue
        const isSliver =
          areas[other] < FLATNESS * tolerance * (distance(corners[0], corners[1]) + distance(corners[0], corners[2]))
        if (!isSliver && dot(vectorAt(normals, other), normal) < ALONGSIDE) continue
        isTaken[other] = true
        triangles.push(other)
        points.push(...corners)
        sum = along(sum, vectorAt(normals, other), areas[other])
        if (length(sum)) normal = unit(sum)
      }
    const facet = { solid, triangles, points, normal, area: length(sum), isOnPart: isOnPart[seed] }
    const mended = facet.isOnPart ? undefined : faceUnder(facet, part, isUndercut)
    if (mended && !faceted.has(mended)) assign(facet, mended)
    else facets.push(facet)
  }
  return { solid, facets }
}

/** The CAD face that a facet follows so closely that it only fills a dent of the tessellation, if there is one. */
function faceUnder(
  { solid, triangles, points, normal }: Facet,
  part: CadPart,
  isUndercut: (p: Vec3) => boolean,
): Patch | undefined {
  const { tolerance } = part
  const centres = triangles.map((t) => meanOf(cornersOf(solid.mesh, t)))
  const under = part.triangleAt(centres[0], DENT.depth * tolerance)
  const patch = part.patches[under]
  if (!patch || patch.surface.kind === 'plane') return undefined
  const outward = unit(vectorArea(cornersOf(part.mesh, under)))
  const isLoose = Math.abs(dot(outward, normal)) > ALONGSIDE && !isUndercut(points[0])
  const isInDent = (p: Vec3): boolean => {
    if (!part.grid.surfaceWithin(p, DENT.depth * tolerance)) return false
    const foot = footOn(patch.surface, p)
    const isProud = dot(sub(p, foot.point), outward) > 0
    const most = isProud ? (isLoose ? DENT.proud : DENT.proudInUndercut) : DENT.depth
    return (
      distance(p, foot.point) < most * tolerance &&
      (isLoose || part.patches[part.triangleAt(p, DENT.depth * tolerance)] === patch)
    )
  }
  return [...points, ...centres].every(isInDent) ? patch : undefined
}

export function assign({ solid, triangles }: Facet, patch: Patch): void {
  for (const t of triangles) solid.patches[t] = patch
}

export const isAssigned = ({ solid, triangles }: Facet): boolean => solid.patches[triangles[0]] !== undefined

/** Gives each facet that is left a plane. The tooling's facets that lie in one plane share it, whichever solid they are of. */
export function assignPlanes(facets: Facet[], tolerance: number): void {
  const known: (Patch & { surface: { axis: Vec3 } })[] = []
  for (const facet of facets.filter((one) => !isAssigned(one)).sort((a, b) => b.area - a.area)) {
    const { points, normal, isOnPart } = facet
    const same = isOnPart
      ? undefined
      : known.find(
          ({ surface }) =>
            Math.abs(dot(surface.axis, normal)) > 0.9999 &&
            points.every((p) => distanceToSurface(surface, p) < FLATNESS * tolerance),
        )
    const patch = same ?? {
      source: isOnPart ? ('facet' as const) : ('tooling' as const),
      surface: squared(facet, PRECISION * tolerance),
      chord: 0,
    }
    if (!same && !isOnPart) known.push(patch)
    assign(facet, patch)
  }
}

/** The facet's plane, made square to the axes where only rounding keeps it from that. */
function squared({ points, normal }: Facet, slack: number): ReturnType<typeof planeThrough> {
  const centre = meanOf(points)
  const spread = (k: number): number => points.reduce((most, p) => Math.max(most, Math.abs(p[k] - centre[k])), 0)
  const kept = normal.map((x, k) => (Math.abs(x) < 1e-3 && Math.abs(x) * spread(k) < 4 * slack ? 0 : x)) as Vec3
  return planeThrough(centre, unit(kept))
}

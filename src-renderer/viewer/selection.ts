// Which triangles a click or a dab of the brush takes.
import { Triangle, Vector3 } from 'three'
import { dot, radians, sub, vectorAt, type Vec3 } from '../../src-worker/api'
import type { Surface } from './surface'

/** Shares of the surface. A smaller plane may be one facet of a cylinder; a larger smooth area is a free-form shape. */
const SMALLEST_PLANE = 0.025
const LARGEST_FACE = 0.55
const PLANE = Math.cos(radians(0.2))
const PATCH = Math.cos(radians(20))

function spread({ neighbours }: Surface, seed: number, accepts: (t: number) => boolean): number[] {
  const taken = new Set([seed])
  for (const t of taken) {
    for (const other of vectorAt(neighbours, t)) if (other >= 0 && !taken.has(other) && accepts(other)) taken.add(other)
  }
  return [...taken]
}

/** The CAD face. Without one: a large plane, the area up to the nearest creases, or a patch that faces one way. */
export function faceAt(surface: Surface, seed: number): number[] {
  const { faceIds, areas, facets } = surface
  if (faceIds) return [...faceIds.keys()].filter((t) => faceIds[t] === faceIds[seed])
  const total = areas.reduce((sum, area) => sum + area, 0)
  const shareOf = (triangles: number[]): number => triangles.reduce((sum, t) => sum + areas[t], 0) / total
  const within = (cosine: number): number[] =>
    spread(surface, seed, (t) => dot(vectorAt(facets, 3 * seed), vectorAt(facets, 3 * t)) > cosine)
  const plane = within(PLANE)
  if (shareOf(plane) > SMALLEST_PLANE) return plane
  const smooth = within(-Infinity)
  return shareOf(smooth) <= LARGEST_FACE ? smooth : within(PATCH)
}

/** The triangles within `radius` of a point on `seed`. It spreads over the surface, so it never reaches through a wall. */
export function dabAt(surface: Surface, seed: number, point: Vec3, radius: number): number[] {
  const centre = new Vector3(...sub(point, surface.centre))
  const [triangle, nearest] = [new Triangle(), new Vector3()]
  const normal = vectorAt(surface.facets, 3 * seed)
  return spread(surface, seed, (t) => {
    ;[triangle.a, triangle.b, triangle.c].forEach((corner, k) => corner.fromArray(surface.positions, 9 * t + 3 * k))
    const facesUs = dot(normal, vectorAt(surface.facets, 3 * t)) > -0.2
    return facesUs && triangle.closestPointToPoint(centre, nearest).distanceTo(centre) <= radius
  })
}

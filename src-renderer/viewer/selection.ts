// Which triangles a click or a dab of the brush takes.
import { Triangle, Vector3 } from 'three'
import { dot, radians, sub, vectorAt, type Vec3 } from '../../src-worker/api'
import type { Surface } from './surface'

/** On a mesh without CAD faces, a smooth area that holds more of the triangles than this is no face. */
const LARGEST_FACE = 0.4
const PATCH = Math.cos(radians(20))

function spread({ neighbours }: Surface, seed: number, accepts: (t: number) => boolean): number[] {
  const taken = new Set([seed])
  for (const t of taken) {
    for (const other of vectorAt(neighbours, t)) if (other >= 0 && !taken.has(other) && accepts(other)) taken.add(other)
  }
  return [...taken]
}

/** The CAD face; without one, the area up to the nearest creases or, on a free-form shape, a patch that faces one way. */
export function faceAt(surface: Surface, seed: number): number[] {
  const { faceIds } = surface
  if (faceIds) return [...faceIds.keys()].filter((t) => faceIds[t] === faceIds[seed])
  const smooth = spread(surface, seed, () => true)
  if (3 * smooth.length <= LARGEST_FACE * surface.neighbours.length) return smooth
  const normal = vectorAt(surface.facets, 3 * seed)
  return spread(surface, seed, (t) => dot(normal, vectorAt(surface.facets, 3 * t)) > PATCH)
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

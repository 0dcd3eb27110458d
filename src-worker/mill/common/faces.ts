// A solid's faces: the flat ones, whose planes make good cuts, and the ones that a designer sees and names.
import { add, dot, scale, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { bendsOf, CREASE, FLAT, labelsOf, patchesOf } from '../../mesh/faces'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { twinsOf } from '../../mesh/topology'

/** The points p with normal · p = offset. The normal is a unit vector. */
export interface Plane {
  normal: Vec3
  offset: number
}

export interface FlatFace extends Plane {
  area: number
  triangles: number[]
}

export interface Faces {
  twins: Int32Array
  bends: Float64Array
  /** Largest first. Each facet of a round is one. */
  flats: FlatFace[]
  /** For each triangle, its place in `flats`. */
  flatOf: Int32Array
}

const known = new WeakMap<Mesh, Faces>()

export function facesOf(mesh: Mesh): Faces {
  if (known.has(mesh)) return known.get(mesh)!
  const { normals, areas } = facetsOf(mesh)
  const twins = twinsOf(mesh)
  const bends = bendsOf(mesh, normals, twins)
  const flats = patchesOf(areas.keys(), twins, (h) => Math.abs(bends[h]) < FLAT)
    .map((triangles): FlatFace => {
      const normal = unit(triangles.map((t) => scale(vectorAt(normals, t), areas[t])).reduce(add))
      const area = triangles.reduce((sum, t) => sum + areas[t], 0)
      return { normal, offset: dot(normal, cornersOf(mesh, triangles[0])[0]), area, triangles }
    })
    .sort((a, b) => b.area - a.area)
  const flatOf = labelsOf(flats.map(({ triangles }) => triangles), areas.length) // prettier-ignore
  known.set(mesh, { twins, bends, flats, flatOf })
  return known.get(mesh)!
}

/** The triangles of each CAD face or, without those, of each surface between creases. */
export function designFaces(mesh: Mesh, faceIds?: Uint32Array): number[][] {
  const { twins, bends, flatOf } = facesOf(mesh)
  return patchesOf(flatOf.keys(), twins, (h, from, to) =>
    faceIds ? faceIds[from] === faceIds[to] : Math.abs(bends[h]) < CREASE,
  )
}

export const areParallel = (a: Vec3, b: Vec3): boolean => Math.abs(dot(a, b)) > Math.cos(FLAT)

/** Whichever way each faces. */
export const isSamePlane = (a: Plane, b: Plane, within: number): boolean =>
  areParallel(a.normal, b.normal) && Math.abs(a.offset - Math.sign(dot(a.normal, b.normal)) * b.offset) < within

/** The least and the greatest of direction · p over flat xyz coordinates. */
export function rangeAlong(p: ArrayLike<number>, [x, y, z]: Vec3): [number, number] {
  let low = Infinity, high = -Infinity // prettier-ignore
  for (let i = 0; i < p.length; i += 3) {
    const height = p[i] * x + p[i + 1] * y + p[i + 2] * z
    if (height < low) low = height
    if (height > high) high = height
  }
  return [low, high]
}

const MOST_FACES = 200
/** Shares of the range: the least flat face that counts, squared, and the thinnest wafer that a cut may leave on it. */
const LEAST_FACE = 0.03
const WAFER = 0.015

/** Where to try cuts square to `normal`: on flat faces, largest first, then evenly spread from the middle outward. */
export function levelsAlong(
  mesh: Mesh,
  normal: Vec3,
  [low, high]: [number, number],
  steps: number,
): { offset: number; isFace: boolean }[] {
  const span = high - low
  const faces = facesOf(mesh)
    .flats.slice(0, MOST_FACES)
    .filter((face) => face.area > (LEAST_FACE * span) ** 2 && areParallel(face.normal, normal))
    .map((face) => dot(normal, cornersOf(mesh, face.triangles[0])[0]))
    .filter((offset, i, all) => all.findIndex((other) => Math.abs(other - offset) < 1e-5 * span) === i)
  const spread = Array.from(
    { length: steps - 1 },
    (_, i) => (low + high) / 2 + ((i % 2 ? i + 1 : -i) * span) / (2 * steps),
  ).filter((offset) => faces.every((face) => Math.abs(face - offset) > WAFER * span))
  return [...faces.map((offset) => ({ offset, isFace: true })), ...spread.map((offset) => ({ offset, isFace: false }))]
}

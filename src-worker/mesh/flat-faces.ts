// A solid's faces: the flat ones, whose planes make good cuts, and the ones that a designer sees and names.
import type { Plane } from '../geometry/plane'
import { add, dot, scale, unit, vectorAt, type Vec3 } from '../geometry/vec3'
import { bendsOf, CREASE, FLAT, labelsOf, patchesOf } from './faces'
import { facetsOf } from './measure'
import { cornersOf, type Mesh } from './mesh'
import { twinsOf } from './topology'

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

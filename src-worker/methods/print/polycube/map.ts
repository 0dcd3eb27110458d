// The polycube map: label, bend towards the labels, press the charts flat, and take a coarse lattice of the result.
import { boundsOf } from '../../../geometry/box'
import { meanOf } from '../../../geometry/triangle'
import { vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { Deformer } from './deform'
import { axisOf, labelled, signOf } from './labels'
import { Lattice } from './lattice'
import { snapped } from './levels'
import { carried } from './mean-value'
import { coarsened, refined } from './remesh'

/** Lengths, as shares of the root of the part's area: the finest detail that is mapped. */
const GRAIN = 1 / 45
/** Per unit of compactness: the cost of a border between labels, and the distance within which levels snap. */
const BORDER = 1 / 450
const GAP = 1 / 90
const MOST_TRIANGLES = 16_000
/** In radians, and as a share of the part's size. */
const ROUNDING = 1e-5
/** Each round labels the surface as bent so far, which straightens slanted limbs instead of making stairs of them. */
const ROUNDS = 3
const STEPS = 2
/** Shares of the border cost, tried in turn until the polycube has the part's genus and fits well. */
const ATTEMPTS = [1, 0.5, 0.2]
export const GOOD_FIT = 0.8

export interface PolycubeMap {
  /** The part at an even grain. */
  surface: Mesh
  labels: Int32Array
  /** The same triangles in polycube space. */
  image: Mesh
  lattice: Lattice
  /** The share of the surface that lands on a face of the lattice, the right way up. */
  fit: number
  /** Whether the lattice has the part's Euler characteristic. */
  keepsGenus: boolean
  /** No solid lattice was found, and one box stands in for it. */
  isFallback: boolean
}

/** Half that of the surface: 1 − genus for each body, and 1 more for each hollow. */
export const eulerOf = (mesh: Mesh): number => (new Set(mesh.triangles).size - triangleCount(mesh) / 2) / 2

/** The size of the finest detail that is mapped and judged, in mm. */
export const grainOf = (mesh: Mesh): number => GRAIN * Math.sqrt(areaOf(mesh))

/** The map of a closed mesh whose axes are the polycube's, and the image of each of the mesh's vertices. */
export function mapped(mesh: Mesh, compactness: number): { map: PolycubeMap; images: Float64Array } {
  const size = Math.sqrt(areaOf(mesh))
  const { mesh: surface, vertexOf } = evened(mesh)
  let built: Deformer | undefined
  const deformer = (): Deformer => (built ??= new Deformer(surface))
  const euler = eulerOf(mesh)
  const merit = ({ fit, keepsGenus }: PolycubeMap): number => fit + (keepsGenus ? 1 - GOOD_FIT : 0)
  const maps: PolycubeMap[] = []
  for (const share of ATTEMPTS) {
    const borderCost = share * compactness * BORDER * size
    let [posed, labels] = [surface, labelled(surface, surface, borderCost)]
    // A part that is a polycube already needs no bending, unless some of its levels snap.
    const isSquare = facesLabels(surface, labels)
    for (let round = 0; round < ROUNDS && !isSquare; round++) {
      if (round) labels = labelled(surface, posed, borderCost, labels)
      for (let step = 0; step < STEPS; step++) posed = deformer().turned(posed, labels)
    }
    const flat = isSquare ? surface : deformer().flattened(posed, labels)
    const { lattice, levelOf } = snapped(flat, labels, compactness * GAP * size, euler)
    const isInPlace = (level: number, t: number): boolean =>
      Math.abs(level - cornersOf(flat, t)[0][axisOf(labels[t])]) < ROUNDING * size
    const image = isSquare && levelOf.every(isInPlace) ? flat : deformer().flattened(posed, labels, levelOf)
    const map = judged(surface, labels, image, lattice, euler)
    maps.push(map)
    if (map.keepsGenus && map.fit > GOOD_FIT) break
  }
  const map = maps.reduce((best, other) => (merit(other) > merit(best) ? other : best))
  const images = new Float64Array(mesh.positions.length)
  for (let v = 0; v < vertexCount(mesh); v++) images.set(vectorAt(map.image.positions, vertexOf?.[v] ?? v), 3 * v)
  return { map, images }
}

function facesLabels(mesh: Mesh, labels: Int32Array): boolean {
  const { normals } = facetsOf(mesh)
  return labels.every((label, t) => signOf(label) * normals[3 * t + axisOf(label)] > Math.cos(ROUNDING))
}

function evened(mesh: Mesh): { mesh: Mesh; vertexOf?: Int32Array } {
  const grain = grainOf(mesh)
  const fine = refined(mesh, 1.5 * grain, 5 * MOST_TRIANGLES)
  let even: ReturnType<typeof evened> = { mesh: fine }
  for (let tries = 0; triangleCount(even.mesh) > MOST_TRIANGLES && tries < 6; tries++)
    even = coarsened(fine, 0.6 * grain * 1.4 ** (tries % 3), tries < 3)
  return even
}

/** Measures how well `image` lies on the lattice. */
export function judged(surface: Mesh, labels: Int32Array, image: Mesh, lattice: Lattice, euler: number): PolycubeMap {
  const shape = lattice.topology()
  if (shape.bodies === 0) {
    const { min, max } = boundsOf(surface.positions)
    const box = new Lattice(min.map((low, axis) => [low, max[axis]]), () => true) // prettier-ignore
    return { surface, labels, image: surface, lattice: box, fit: 0, keepsGenus: euler === 1, isFallback: true }
  }
  const { areas } = facetsOf(surface)
  const { normals } = facetsOf(image)
  const reach = 0.02 * grainOf(surface)
  let [fitting, total] = [0, 0]
  areas.forEach((area, t) => {
    total += area
    const [axis, sign, centre] = [axisOf(labels[t]), signOf(labels[t]), meanOf(cornersOf(image, t))]
    const cell = lattice.cellAt(centre)
    // From the cell below a level to the one above it, a face that looks up the axis goes from filled to empty.
    const isFace = (level: number, n: number): boolean =>
      Math.abs(level - centre[axis]) < reach &&
      [n - 1, n].every((at, above) => lattice.has(cell.with(axis, at) as Vec3) === (sign > 0 !== above > 0))
    if (sign * normals[3 * t + axis] > 0.9 && lattice.levels[axis].some(isFace)) fitting += area
  })
  return { surface, labels, image, lattice, fit: fitting / total, keepsGenus: shape.euler === euler, isFallback: false }
}

/** Where a point of polycube space lies in the part. */
export const mappedBack = ({ image, surface }: PolycubeMap, point: Vec3): Vec3 =>
  carried(image, surface.positions, point)

import { dot, type Vec3 } from '../../geometry/vec3'
import { areParallel, facesOf } from '../../mesh/flat-faces'
import { cornersOf, type Mesh } from '../../mesh/mesh'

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

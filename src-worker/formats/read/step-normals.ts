// The true normal of each triangle of a STEP part. A facet of a fillet may lean several degrees from it, which would
// show as missing draft. The surfaces come straight from the file's entities, and each is tied to its face by fitting it.
import { distanceToSurface, footOn, type Placement, type Surface } from '../../exact/surfaces'
import { boundsOf, boundsOfPoints, boxDiagonal, boxHolds, grownBox, type Box } from '../../geometry/box'
import { radians } from '../../geometry/scalar'
import { meanOf } from '../../geometry/triangle'
import { vectorArea } from '../../mesh/loops'
import { add, dot, perpendicular, scale, sub, unit, type Vec3 } from '../../geometry/vec3'
import { cornersOf, type Mesh } from '../../mesh/mesh'
import { listOf, numbersOf, type Entity, type StepEntities, type Value } from './step-entities'

const SPLINE = 'B_SPLINE_SURFACE_WITH_KNOTS'
export const CURVED_TYPES = ['CYLINDRICAL_SURFACE', 'CONICAL_SURFACE', 'SPHERICAL_SURFACE', 'TOROIDAL_SURFACE', SPLINE]

/** Of the part's diagonal: how near its surface a vertex lies. Those on an edge miss it by the file's own gaps. */
const FIT = 5e-5
const TESTED_TRIANGLES = 4
/** A spline's normal takes some 20 µs to find, so a part with more of their triangles keeps the facets' for the rest. */
const MOST_ON_SPLINES = 40_000

/**
 * Three numbers a triangle, pointing either way. They are zero where the facet's own normal must do: on planes, on swept
 * and offset surfaces, and on bodies that an assembly has moved. `mesh` is in the file's own unit.
 */
export function trueNormals(step: StepEntities, mesh: Mesh, faceIds: Uint32Array): Float32Array | undefined {
  const surfaces = CURVED_TYPES.flatMap((type) => step.idsOf(type).flatMap((id) => surfacesOf(step, step.at({ id }))))
  if (surfaces.length === 0) return undefined
  const fit = FIT * boxDiagonal(boundsOf(mesh.positions))
  const normals = new Float32Array(3 * faceIds.length)
  let onSplines = 0
  for (let first = 0, end = 0; first < faceIds.length; first = end) {
    while (faceIds[end] === faceIds[first]) end++
    const tested = Array.from({ length: TESTED_TRIANGLES }, (_, k) => cornersOf(mesh, first + Math.floor(((end - first) * (k + 0.5)) / TESTED_TRIANGLES))) // prettier-ignore
    const points = tested.flat()
    // A flat face has its rim on the curved ones beside it, and must not be taken for one.
    if (isFlat(mesh, first, end, fit)) continue
    const misfitOf = ({ surface, bounds }: Candidate): number =>
      (!bounds || points.every((p) => boxHolds(grownBox(bounds, fit), p))) &&
      points.every((p) => distanceToSurface(surface, p) < fit)
        ? tested.reduce((sum, corners) => sum + distanceToSurface(surface, meanOf(corners)), 0)
        : Infinity
    const [best] = surfaces
      .map((one) => ({ ...one, misfit: misfitOf(one) }))
      .filter(({ misfit }) => misfit < Infinity)
      .sort((a, b) => a.misfit - b.misfit)
    if (!best || (best.bounds && (onSplines += end - first) > MOST_ON_SPLINES)) continue
    for (let t = first; t < end; t++) normals.set(footOn(best.surface, meanOf(cornersOf(mesh, t))).normal, 3 * t)
  }
  return normals
}

function isFlat(mesh: Mesh, first: number, end: number, fit: number): boolean {
  const triangles = Array.from({ length: end - first }, (_, i) => cornersOf(mesh, first + i))
  const normal = unit(triangles.map(vectorArea).reduce(add))
  return triangles.every((corners) => corners.every((p) => Math.abs(dot(sub(p, triangles[0][0]), normal)) < fit))
}

interface Candidate {
  surface: Surface
  /** Of a spline's poles. */
  bounds?: Box
}

const coordinatesOf = (step: StepEntities, point: Value | undefined): number[] =>
  numbersOf([...step.at(point).values()][0]?.[1])

/** None for a damaged entity. A cone gives two, as its angle may be in radians or in degrees. */
function surfacesOf(step: StepEntities, entity: Entity): Candidate[] {
  if (entity.has(SPLINE)) return splineOf(step, entity)
  const [[type, [, position, ...sizes]] = ['', []]] = entity
  const [origin, axis] = (step.at(position).get('AXIS2_PLACEMENT_3D')?.slice(1, 3) ?? []).map((one) =>
    coordinatesOf(step, one),
  )
  if (origin?.length !== 3) return []
  const z: Vec3 = axis?.length === 3 ? unit(axis as Vec3) : [0, 0, 1]
  const placement: Placement = { origin: origin as Vec3, axis: z, x: perpendicular(z) }
  const [radius, second] = numbersOf(sizes)
  if (type === 'SPHERICAL_SURFACE') return [{ surface: { kind: 'sphere', ...placement, radius } }]
  if (type === 'TOROIDAL_SURFACE') return [{ surface: { kind: 'torus', ...placement, radius, tube: second } }]
  const slopes = type === 'CONICAL_SURFACE' ? [second, radians(second)].map(Math.tan) : [0]
  return slopes.map((slope) => ({ surface: { kind: 'cone', ...placement, radius, slope } }))
}

function splineOf(step: StepEntities, entity: Entity): Candidate[] {
  // A simple entity has all parameters in one list, after its name. A rational one has a list for each supertype.
  const own = entity.get(SPLINE)!
  const [uDegree, vDegree, grid] = entity.get('B_SPLINE_SURFACE') ?? own.slice(1)
  const [uTimes, vTimes, uKnots, vKnots] = own.slice(-5).map(numbersOf)
  const weights = listOf(entity.get('RATIONAL_B_SPLINE_SURFACE')?.[0]).map(numbersOf)
  const points = listOf(grid).map((row) => listOf(row).map((point) => coordinatesOf(step, point) as Vec3))
  const degrees = numbersOf([uDegree, vDegree]) as [number, number]
  const isSound = (times: number[] = [], distinct: number[] = [], count: number, degree: number): boolean =>
    degree >= 1 &&
    count > degree &&
    times.length === distinct.length &&
    times.every((n) => Number.isInteger(n) && n > 0) &&
    times.reduce((a, b) => a + b, 0) === count + degree + 1
  const isGrid =
    points.length > 0 && points.every((row) => row.length === points[0].length && row.every((p) => p.length === 3))
  if (
    !isGrid ||
    !isSound(uTimes, uKnots, points.length, degrees[0]) ||
    !isSound(vTimes, vKnots, points[0].length, degrees[1])
  )
    return []
  const repeated = (distinct: number[], times: number[]): number[] =>
    distinct.flatMap((t, i) => Array<number>(times[i]).fill(t))
  const poles = points.map((row, i) => row.map((p, j) => [...scale(p, weights[i]?.[j] ?? 1), weights[i]?.[j] ?? 1]))
  const knots: [number[], number[]] = [repeated(uKnots, uTimes), repeated(vKnots, vTimes)]
  return [{ surface: { kind: 'spline', degrees, knots, poles }, bounds: boundsOfPoints(points.flat()) }]
}

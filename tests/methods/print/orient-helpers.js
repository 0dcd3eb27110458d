// Slow, obvious references for the tests of `orient` and `split`.
import { expect } from 'vitest'
import { seededRandom } from '../../../src-worker/geometry/scalar'
import { along, dot } from '../../../src-worker/geometry/vec3'
import { inlineJob } from '../../../src-worker/job'
import { areaOf, facetsOf } from '../../../src-worker/mesh/measure'
import { partOf } from '../../../src-worker/mesh/part'
import { surfaceSamples } from '../../../src-worker/mesh/samples'
import { PlanGrid } from '../../../src-worker/spatial/plan-grid'
import { toMesh } from '../../shapes/build'

/** `subject` is a solid, a mesh or a part. The result gains its figures by key, as `of`. */
export async function run(method, subject, choices = {}) {
  const part = subject.mesh ? subject : partOf(subject.positions ? subject : toMesh(subject))
  const result = await method.run(part, method.schema.parse(choices), inlineJob)
  return { ...result, of: Object.fromEntries(result.figures.map(({ key, value }) => [key, value])) }
}

export const expectWithin = (value, wanted, share) =>
  expect(Math.abs(value - wanted), `${value} against ${wanted}`).toBeLessThanOrEqual(share * Math.abs(wanted))

export const expectAlong = (direction, wanted) => expect(dot(direction, wanted)).toBeCloseTo(1, 8)

/** Support of a mesh built along +z, by rays alone: a fine grid for its volume, and surface samples for its contact. */
export function supportByRays(mesh, overhangAngle, { across = 250, samples = 40_000, isPlatformFree = true } = {}) {
  const grid = new PlanGrid(mesh)
  const { min, max } = grid.bounds
  const limit = Math.sin((overhangAngle * Math.PI) / 180) + 2e-4
  const facing = facetsOf(mesh).normals
  const isOverhang = (crossing) => -facing[3 * crossing.triangle + 2] > limit
  const [dx, dy] = [0, 1].map((k) => (max[k] - min[k]) / across)
  const random = seededRandom(3)
  let volume = 0
  for (let i = 0; i < across ** 2; i++) {
    const crossings = grid.crossingsAt(
      min[0] + dx * ((i % across) + random()),
      min[1] + dy * (Math.floor(i / across) + random()),
    )
    crossings.forEach((crossing, k) => {
      if (isOverhang(crossing)) volume += dx * dy * (crossing.z - (crossings[k - 1]?.z ?? min[2]))
    })
  }
  const points = surfaceSamples(mesh, samples, random)
  const touched = points.filter(({ point, normal }) => {
    if (isPlatformFree && point[2] < min[2] + 1e-4) return false
    const [x, y, z] = along(point, normal, 1e-4)
    const above = grid.crossingsAt(x, y).find((crossing) => crossing.z > z)
    return above !== undefined && isOverhang(above)
  })
  return { volume, contact: (areaOf(mesh) * touched.length) / points.length }
}

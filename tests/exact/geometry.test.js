import fc from 'fast-check'
import { expect, test } from 'vitest'
import { facesInBrep } from '../../src-worker/exact/brep-text'
import { curveAt, distanceToArc, divisionsOf } from '../../src-worker/exact/curves'
import { CadKernel } from '../../src-worker/exact/kernel'
import { MeshSurgery } from '../../src-worker/exact/mesh-surgery'
import { splineAt, splineThrough, trimmedSpline } from '../../src-worker/exact/spline'
import { distanceToSurface } from '../../src-worker/exact/surfaces'
import { importPart } from '../../src-worker/formats/import'
import { seededRandom } from '../../src-worker/geometry/scalar'
import { distance } from '../../src-worker/geometry/vec3'
import { inlineJob } from '../../src-worker/job'
import { operations } from '../../src-worker/jobs/operations'
import { meshOf, subMesh } from '../../src-worker/mesh/mesh'
import { twinsOf } from '../../src-worker/mesh/topology'
import { Manifold, toMesh } from '../shapes/build'
import { assembly, CAD_PARTS, draftedBox, filleted, stepOf } from '../shapes/cad'

const coordinate = fc.integer({ min: -100, max: 100 })
const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 30 }), coordinate, coordinate, coordinate), {
  minLength: 2,
  maxLength: 12,
})

test('a spline passes through its points, and a trimmed one keeps its shape', () => {
  const share = fc.integer({ min: 0, max: 45 })
  fc.assert(
    fc.property(steps, share, share, (given, head, tail) => {
      let sum = 0
      const [at, points] = [given.map(([step]) => (sum += step)), given.map(([, ...p]) => p)]
      const spline = splineThrough(points, at)
      points.forEach((p, i) => expect(distance(splineAt(spline, at[i]), p)).toBeLessThan(1e-8))
      const [from, to] = [head / 100, 1 - tail / 100].map((x) => at[0] + x * (sum - at[0]))
      const part = trimmedSpline(spline, from, to)
      for (let k = 0; k <= 10; k++)
        expect(distance(...[spline, part].map((one) => splineAt(one, from + (k * (to - from)) / 10)))).toBeLessThan(
          1e-7,
        )
    }),
    { seed: 1 },
  )
})

test("every edge that is read from OpenCascade's text lies on its faces and ends at its vertices, scaled and placed", async () => {
  const kernel = await CadKernel.load()
  for (const build of Object.values(CAD_PARTS)) {
    const faces = facesInBrep(
      kernel.brepOf(stepOf(assembly(build(), [[5, 60, -7]]))),
      [0, -3, 0, 10, 3, 0, 0, 0, 0, 0, 3, -4],
    )
    expect(faces.length).toBeGreaterThan(5)
    for (const { surface, edges } of faces)
      for (const edge of edges) {
        for (const end of edge.ends) expect(distanceToArc(edge, end)).toBeLessThan(2e-3)
        for (const t of divisionsOf(edge)) expect(distanceToSurface(surface, curveAt(edge.curve, t))).toBeLessThan(2e-3)
      }
  }
})

test.each([1, 2, 3])('any collapses and flips leave a closed mesh, seed %i', (seed) => {
  const random = seededRandom(seed)
  const surgery = new MeshSurgery(toMesh(Manifold.sphere(10, 24)))
  for (let change = 0; change < 300; change++) {
    const h = Math.floor(random() * surgery.triangles.length)
    if (!surgery.isGone[Math.floor(h / 3)]) surgery[random() < 0.3 ? 'collapse' : 'flip'](h)
  }
  const left = subMesh(
    meshOf(surgery.points.flat(), surgery.triangles),
    [...surgery.isGone.keys()].filter((t) => !surgery.isGone[t]),
  )
  expect(left.triangles.length).toBeGreaterThan(0)
  expect(twinsOf(left).includes(-1)).toBe(false)
})

test.each([1, 0.2, 25.4])('fillets have the draft of the walls that they join, at scale %d', async (scale) => {
  const { part } = await importPart(
    stepOf(filleted(draftedBox(50, 36, [0, 20], 1.2), 4, ([, , z]) => z > 1)),
    'box.step',
    { scale },
  )
  const figureOf = async (method, subject, key) => {
    const { result } = await operations.run({ method, part: subject, choices: { pull: [0, 0, 1] } }, inlineJob)
    return result.figures.find((figure) => figure.key === key).value
  }
  expect(await figureOf('analyse', part, 'leastDraft')).toBeCloseTo(1.2, 2)
  expect(await figureOf('mold', part, 'lowDraftArea')).toBe(0)
  expect(await figureOf('analyse', { ...part, normals: undefined }, 'leastDraft')).toBeLessThan(1)
})

import { InputError } from '../../../errors'
import { boundsOf, boxCentre } from '../../../geometry/box'
import { IDENTITY } from '../../../geometry/frame'
import { seededRandom } from '../../../geometry/scalar'
import { dot, unit, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { meshInto, toleranceOf } from '../../../mesh/mesh'
import { defineMethod } from '../../../result/method'
import { restsOf } from '../../../fabrication/printing/rests'
import { supportRule } from '../../../fabrication/printing/support'
import { Slicer } from '../../../fabrication/printing/towers'
import { familiesOf } from './families'
import { formingSurface } from './forming'
import { orderOf, rated, sampledContact, shortlistOf, type Pose, type Setting } from './ranking'
import { reportOf } from './report'
import { orientSchema } from './schema'

const RANDOM_DIRECTIONS = 15
/** A direction that is typed to four decimals means the candidate that it is this near to, in radians. */
const AS_TYPED = 1e-4

export const orient = defineMethod({
  name: 'orient',
  title: 'Orient for printing',
  summary: 'Finds the way up that needs least support, or keeps it off the forming surface, and stands it on the plate',
  keywords: '3d rotate pose orientation reduce less overhang bed fdm sla resin',
  group: 'print',
  schema: orientSchema,
  async run(part, parameters, job) {
    const { mode, direction, formingTriangles, convergence, rounds } = parameters
    const mesh = meshInto({ ...IDENTITY, origin: boxCentre(boundsOf(part.mesh.positions)) }, part.mesh)
    const facets = facetsOf(mesh)
    const isStrict = mode === 'strict'
    const isForming = mode === 'auto' || mode === 'forming' ? formingSurface(part, facets, formingTriangles) : undefined
    if (mode === 'forming' && !isForming)
      throw new InputError('There is no forming surface: work on a piece of the mold, or pick the faces to keep free.')
    const setting: Setting = {
      mesh,
      facets,
      slicer: new Slicer(mesh, facets),
      tolerance: toleranceOf(mesh),
      rule: supportRule(isStrict ? 0 : parameters.overhangAngle, parameters.wallAngle),
      isStrict,
      objective: isStrict ? 'contact' : parameters.objective,
      sampling: { convergence: convergence / 100, rounds },
      isForming,
    }

    job.progress('Finding directions', 0.05)
    const rests = restsOf(mesh, facets)
    const { candidates, bound } = familiesOf(mesh, facets, rests, setting.rule.upright, isStrict)
    const ratings = isStrict ? rated(setting, candidates) : shortlistOf(setting, candidates, rests)
    const given = direction && unit(direction)
    const isGiven = (it: { direction: Vec3 }): boolean => !given || dot(it.direction, given) > Math.cos(AS_TYPED)
    if (given && !ratings.some(isGiven)) ratings.push(...rated(setting, [{ direction: given, families: ['given'] }]))

    const poses = ratings
      .map((rating, i): Pose => {
        job.progress('Measuring contact', 0.4 + (0.4 * i) / ratings.length)
        return { ...rating, contact: sampledContact(setting, rating.direction) }
      })
      .sort(orderOf(setting))
    const baseline = parameters.baseline ? meanContact(setting) : undefined
    job.progress('Drawing the supports', 0.85)
    return reportOf(part, setting, { poses, chosen: poses.find(isGiven)!, bound, baseline })
  },
})

function meanContact(setting: Setting): number {
  const random = seededRandom()
  let sum = 0
  for (let i = 0; i < RANDOM_DIRECTIONS; i++) {
    const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()]
    const radius = Math.sqrt(1 - z * z)
    sum += sampledContact(setting, [radius * Math.cos(turn), radius * Math.sin(turn), z]).total
  }
  return sum / RANDOM_DIRECTIONS
}

import { InputError } from '../../errors'
import { phaseOf } from '../../job'
import { triangleCount } from '../../mesh/mesh'
import { defineMethod } from '../../result/method'
import type { Fault } from '../../result/result'
import { verificationOf } from '../../result/verify'
import { designMold, type Design } from '../../design/design'
import { withFeed, withRoomForFeed } from '../../design/feed/feed'
import { ownershipOf, type Ownership } from '../../design/owners'
import { refusalResult } from './refusal'
import { remediesFor } from './remedies'
import { moldResult } from './report'
import { moldSchema, type MoldParameters } from '../../design/schema'

export const mold = defineMethod({
  name: 'mold',
  title: 'Design a mold',
  summary: 'Cavity, core and any side actions, verified to open',
  keywords:
    'injection casting slide lifter parting line surface shut-off puzzle runner gate sprue vent ejector shrinkage resin plaster silicone',
  group: 'mold',
  schema: moldSchema,
  async run(part, parameters, job) {
    const listed = [
      parameters.cavityTriangles,
      parameters.coreTriangles,
      ...[...(parameters.slides ?? []), ...parameters.treatments].map(({ triangles }) => triangles),
    ]
    const stray = listed.flat().find((t) => t >= triangleCount(part.mesh))
    if (stray !== undefined)
      throw new InputError(
        `Triangle ${stray} is assigned to a piece, but the part has only ${triangleCount(part.mesh)}.`,
      )

    const sized = withRoomForFeed(part.mesh, parameters)
    const design = await designMold(part, sized, phaseOf(job, 0, 0.9))
    if (!('solids' in design)) {
      job.progress('Trying remedies', 0.9)
      return refusalResult(design.layout, design.faults, await remediesFor(part, design.layout, sized), parameters)
    }
    job.progress('Describing the mold', 0.95)
    const ownership = ownershipOf(design, parameters.draft, part.normals)
    const faults = assignmentFaults(design, ownership, parameters)
    if (faults.length) return refusalResult({ placed: design.setup, plan: design.plan }, faults, [], parameters)
    const bare = moldResult(design, ownership, parameters)
    return withFeed({ ...bare, verification: verificationOf(bare) }, design, parameters)
  },
})

/** The cutters never give a half what it cannot leave, so a face that went elsewhere is one that would lock it. */
function assignmentFaults(
  { movers }: Design,
  { pieces, owners, centres }: Ownership,
  parameters: MoldParameters,
): Fault[] {
  const wishes = { cavity: parameters.cavityTriangles, core: parameters.coreTriangles }
  return Object.entries(wishes).flatMap(([half, triangles]): Fault[] => {
    const formedByOtherHalf = (t: number): boolean => {
      const name = pieces[owners[t]]?.name
      return (
        name !== undefined &&
        name !== half &&
        !movers.some((mover) => mover.name === name && mover.body?.reach !== undefined)
      )
    }
    const points = triangles.filter(formedByOtherHalf).map((t) => centres[t])
    return points.length
      ? [{ check: 'motion', message: `${points.length} triangles given to the ${half} would lock it`, points }]
      : []
  })
}

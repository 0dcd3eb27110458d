import { InputError } from '../../errors'
import { triangleCount } from '../../mesh/mesh'
import { defineMethod } from '../../result/method'
import type { Fault } from '../../result/result'
import type { Design } from '../../design/design'
import { withFeed, withRoomForFeed } from '../../design/feed/feed'
import { ownershipOf, type Ownership } from '../../design/owners'
import { refusalResult } from './refusal'
import { moldResult } from '../../design/report'
import { moldSchema, type MoldParameters } from '../../design/schema'
import { searchDesign } from '../../design/search'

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
      ...(parameters.slides ?? []).map(({ triangles }) => triangles),
    ]
    const stray = listed.flat().find((t) => t >= triangleCount(part.mesh))
    if (stray !== undefined)
      throw new InputError(
        `Triangle ${stray} is assigned to a piece, but the part has only ${triangleCount(part.mesh)}.`,
      )

    const design = await searchDesign(part, withRoomForFeed(part.mesh, parameters), job)
    if (!('solids' in design)) return refusalResult(design, parameters)
    job.progress('Describing the mold', 0.95)
    const ownership = ownershipOf(design, parameters.draft)
    const faults = assignmentFaults(design, ownership, parameters)
    if (faults.length) return refusalResult({ setup: design.setup, unreached: [], faults }, parameters)
    const bare = moldResult(design, ownership, parameters)
    bare.warnings.unshift(...part.defects.map((message) => ({ message })))
    return withFeed(bare, design, parameters)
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
      return name !== undefined && name !== half && !movers.some((mover) => mover.name === name && mover.action.inner)
    }
    const points = triangles.filter(formedByOtherHalf).map((t) => centres[t])
    return points.length
      ? [{ check: 'motion', message: `${points.length} triangles given to the ${half} would lock it`, points }]
      : []
  })
}

import { z } from 'zod'
import { IDENTITY } from '../../../geometry/frame'
import { unit } from '../../../geometry/vec3'
import { defineMethod } from '../../../result/method'
import { field, pullField } from '../../../result/parameter-schema'
import { resultOf } from '../../../result/result'
import { phaseOf } from '../../../job'
import { searchPulls } from '../../../design/pull/search'
import { toleranceField } from '../../../design/undercuts/parameter-schema'
import { recogniseFeatures } from '../../../design/undercuts/features/recognise'
import { reportOf } from './report'

export const features = defineMethod({
  name: 'features',
  title: 'List the undercut features',
  summary: 'Finds the holes, pockets, hooks and grooves that two halves cannot form, and the tooling that each takes',
  keywords: 'slide lifter side core action snap rib boss recognise',
  group: 'study',
  schema: z.object({
    pull: pullField,
    tolerance: toleranceField,
    leastArea: field(
      z.number().nonnegative().optional(),
      'Least area',
      'A smaller undercut is counted as minor instead of listed; by default a square 25 tolerances wide',
      { unit: 'mm²' },
    ),
  }),
  async run(part, { pull: given, ...options }, job) {
    const pull = unit(given ?? (await searchPulls(part, phaseOf(job, 0, 0.4), { count: 1 }))[0].direction)
    job.progress('Recognising features', 0.4)
    return resultOf(IDENTITY, {
      solids: [{ name: 'part', role: 'part', mesh: part.mesh }],
      ...reportOf(recogniseFeatures(part.mesh, pull, { ...options, faceIds: part.faceIds }), pull),
    })
  },
})

import { defineMethod } from '../../../result/method'
import { blocksOf } from './blocks'
import { reportOf } from './report'
import { schema } from './schema'

export const polycube = defineMethod({
  name: 'polycube',
  title: 'Cut into blocks to glue',
  summary: 'Parts a shape at its limbs and lobes, on flat joints, and rates each piece for printing and milling',
  keywords: '3d split segment too big large fit bed chamber build volume 4-axis',
  group: 'print',
  schema,
  async run(part, parameters, job) {
    const blocks = blocksOf(part.mesh, parameters, job)
    job.progress('Rating the pieces', 0.85)
    return reportOf(blocks, parameters)
  },
})

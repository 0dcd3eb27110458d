import { inlineJob } from '../../src-worker/job'
import { verified } from '../../src-worker/result/verify'
import { bestOf, fresh } from './measure'

/** One verified run of a method on one thread: its time, and its result with the figures by key. */
export async function timedRun(method, part, choices = {}) {
  const { ms, value } = await bestOf(1, async () =>
    verified(await method.run(fresh(part), method.schema.parse(choices), inlineJob)),
  )
  return { ...value, ms, figures: Object.fromEntries(value.figures.map(({ key, value }) => [key, value])) }
}

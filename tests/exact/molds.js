// Molds a file and exports it as the command line does.
import { importProject } from '../../src-worker/jobs/import-project'
import { inlineJob } from '../../src-worker/job'
import { operations } from '../../src-worker/jobs/operations'

export async function exactMold(bytes, choices = {}, options = {}, name = 'part.step') {
  const { project } = await importProject({ source: { name, bytes }, options })
  const { result } = await operations.run(
    { method: 'mold', part: project.part, choices: { shrinkage: 0, ...choices } },
    inlineJob,
  )
  if (result.status !== 'ok') throw new Error(result.reason)
  return { project, result, ...(await operations.exactStep({ result, ...project }, inlineJob)) }
}

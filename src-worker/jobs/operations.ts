// What the engine can do. Each operation runs on a worker thread, and keeps nothing between calls.
import { zipSync } from 'fflate'
import { InputError } from '../errors'
import { exactStep } from '../formats/exact/exact-step'
import type { Source } from '../formats/exact/source'
import { exportResult, type ExportOptions } from '../formats/export'
import { EXPORT_FORMATS } from '../formats/export-schema'
import { importSchema } from '../formats/import-schema'
import { phaseOf, type Job } from '../job'
import type { Part } from '../mesh/part'
import type { Choices, Outcome, Project } from '../project/project'
import { openProject, packProject } from '../project/project-file'
import { importWarnings } from '../result/import-warnings'
import type { Method } from '../result/method'
import type { Result } from '../result/result'
import { verified } from '../result/verify'
import type { Field } from './field-schema'
import { fieldsOf, parsed, problemsOf } from './fields'
import { importProject, type ImportRequest } from './import-project'
import { METHODS } from './methods'

const FORMATS_FIELD: Field = {
  key: 'formats',
  kind: 'list',
  title: 'Formats',
  description: 'What to write besides result.json, which always comes with its STL files',
  required: false,
  default: ['stl', '3mf'],
  choices: [...EXPORT_FORMATS],
}

function methodNamed(name: string): Method {
  const method = METHODS.find((known) => known.name === name)
  if (!method) throw new InputError(`This release has no method named "${name}".`)
  return method
}

export const operations = {
  catalogue: () => ({
    methods: METHODS.map(({ name, title, summary, keywords = '', group, schema }) => ({
      name,
      title,
      summary,
      keywords,
      group,
      fields: fieldsOf(schema),
    })),
    importFields: fieldsOf(importSchema),
    formatsField: FORMATS_FIELD,
  }),

  /** What is wrong with a method's parameters or, without a method, with the import options. */
  check: ({ method, values }: { method?: string; values: Choices }) =>
    problemsOf(method === undefined ? importSchema : methodNamed(method).schema, values),

  importPart(request: ImportRequest, job: Job) {
    job.progress('Reading the file', 0)
    return importProject(request)
  },

  /** The only way to a result, so none reaches a user unverified. */
  async run({ method: name, part, choices }: { method: string; part: Part; choices: Choices }, job: Job) {
    const method = methodNamed(name)
    const parameters = parsed(method.schema, choices)
    if (!part.watertight) throw new InputError(`The part is not watertight. ${part.defects.join(' ')}`.trim())
    job.progress('Preparing', 0)
    const design = await method.run(part, parameters, phaseOf(job, 0, 0.9))
    job.progress('Verifying', 0.9)
    const result = verified({ ...design, warnings: [...importWarnings(design.frame, part), ...design.warnings] })
    // A project of a later release may hold them.
    const ignored = Object.keys(choices)
      .filter((key) => !Object.hasOwn(method.schema.shape, key))
      .map((key) => ({ message: `This release does not know the setting "${key}", and left it out.` }))
    return { result: { ...result, warnings: [...ignored, ...result.warnings] }, parameters } as Outcome
  },

  packProject: (project: Project) => packProject(project),

  openProject: ({ name, bytes }: Project['source']) => openProject(bytes, name),

  /** A job of its own, so that a crash of the kernel costs nothing else. `exportResult` takes what it gives. */
  exactStep: ({ result, ...source }: Source & { result: Result }, job: Job) => exactStep(result, source, job),

  /** With `archive`, the files come as one zip of that name. */
  exportResult({ result, archive, ...options }: ExportOptions & { result: Result; archive?: string }, job: Job) {
    job.progress('Writing files', 0)
    const files = exportResult(verified(result), options)
    if (!archive) return files
    const entries = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))
    return [{ name: archive, bytes: zipSync(entries, { level: 1 }) }]
  },
}

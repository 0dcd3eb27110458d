// Starts a project from a CAD file, or gives a project another part.
import { InputError } from '../errors'
import { importPart } from '../formats/import'
import { importSchema } from '../formats/import-schema'
import type { Choices, Project } from '../project/project'
import { revisedProject } from '../project/revision'
import { parsed } from './fields'

export interface ImportRequest {
  source: Project['source']
  options: Choices
  /** Its choices carry over where they still apply. */
  replacing?: Project
  /** The source is another file, which takes the import options that are not given from `replacing`. */
  isRevision?: boolean
}

/** An option is inherited only while this fact of the report stays the same. */
const PREMISES = {
  units: { fact: 'declaredUnit', note: 'This file states its unit differently, so your choice of units was dropped.' },
  body: { fact: 'bodies', note: 'This file has another number of bodies, so all are used.' },
}

async function read(source: Project['source'], importOptions: Choices): Promise<Omit<Project, 'studies'>> {
  const { part, report } = await importPart(source.bytes, source.name, parsed(importSchema, importOptions))
  return { source, importOptions, part, report }
}

export async function importProject(request: ImportRequest): Promise<{ project: Project; notes: string[] }> {
  const { source, options, replacing, isRevision } = request
  if (!replacing) return { project: { ...(await read(source, options)), studies: [] }, notes: [] }
  if (!isRevision) return revisedProject(replacing, await read(source, options))

  const without = (keys: string[]): Choices => ({
    ...Object.fromEntries(Object.entries(replacing.importOptions).filter(([key]) => !keys.includes(key))),
    ...options,
  })
  const first = await read(source, without([])).catch((error) => {
    if (!(error instanceof InputError) || replacing.importOptions.body === undefined) throw error
    return read(source, without(['body']))
  })
  const lapsed = Object.entries(PREMISES).filter(
    ([key, { fact }]) =>
      replacing.importOptions[key] !== undefined && !(key in options) && first.report[fact] !== replacing.report[fact],
  )
  const { project, notes } = revisedProject(
    replacing,
    lapsed.length > 0 ? await read(source, without(lapsed.map(([key]) => key))) : first,
  )
  return { project, notes: [...lapsed.map(([, { note }]) => note), ...notes] }
}

// The command line's steps on a project, whether it was saved or is made from a CAD file on the spot.
import {
  InputError,
  isProjectFile,
  MOLD,
  orFaceted,
  stepReportOf,
  studyOf,
  subjectOf,
  wantsExactStep,
  withStepReport,
  withStudy,
  type Choices,
  type InputOf,
  type NamedFile,
  type OperationName,
  type OutputOf,
  type Project,
  type StudyKey,
} from '../../src-worker/api'
import type { Engine } from '../../src-worker/jobs/engine'
import { readNamedFile, writeAtomically } from '../files/disk'
import { withMaterialLibraries } from '../files/material-library'
import { ForeignFileError, writeResultFolder } from '../files/result-folder'
import { complain, showProgress } from './terminal'

export interface Output {
  formats: InputOf<'exportResult'>['formats']
  overwrite?: boolean
}

interface Sources {
  revision?: string
  /** The user names an OBJ's material library, so the one beside it is not read. */
  hasLibrary?: boolean
}

const call = <Name extends OperationName>(engine: Engine, name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> =>
  engine.start(name, input, showProgress).done

/** Opens a project or a CAD file. Import options or a `revision` make a saved project read its part anew. */
export async function load(
  engine: Engine,
  path: string,
  options: Choices,
  { revision, hasLibrary }: Sources = {},
): Promise<Project> {
  const read = async (path: string): Promise<NamedFile> =>
    hasLibrary ? readNamedFile(path) : withMaterialLibraries(await readNamedFile(path), path)
  const file = await read(path)
  const saved = isProjectFile(file) ? await call(engine, 'openProject', file) : undefined
  if (saved && !revision && Object.keys(options).length === 0) return saved
  const { project, notes } = await call(engine, 'importPart', {
    source: revision ? await read(revision) : (saved?.source ?? file),
    options: revision ? options : { ...saved?.importOptions, ...options },
    replacing: saved,
    isRevision: revision !== undefined,
  })
  notes.forEach(complain)
  return project
}

/** Runs a study. One that works on a piece first gets its mold, if the project has none. */
export async function withOutcome(engine: Engine, project: Project, key: StudyKey): Promise<Project> {
  if (key.piece && !studyOf(project, MOLD).outcome) project = await withOutcome(engine, project, MOLD)
  const study = studyOf(project, key)
  const part = subjectOf(project, key)
  const outcome = await call(engine, 'run', { method: key.method, part, choices: study.choices })
  return withStudy(project, { ...study, outcome })
}

export async function writeFolder(...args: Parameters<typeof writeResultFolder>): Promise<void> {
  try {
    await writeResultFolder(...args)
  } catch (error) {
    throw error instanceof ForeignFileError ? new InputError(`${error.message} Use --overwrite to replace it.`) : error
  }
}

export async function writeStudy(engine: Engine, project: Project, key: StudyKey, folder: string, output: Output) {
  const { outcome } = studyOf(project, key)
  if (!outcome) throw new InputError(`The project holds no result of "${key.method}": rerun it.`)
  const { result } = outcome
  const { source, importOptions } = project
  const part = subjectOf(project, key)
  const exact = wantsExactStep(result, output.formats)
    ? await orFaceted(call(engine, 'exactStep', { result, source, importOptions, part }))
    : undefined
  const options = { method: key.method, partName: part.name, formats: output.formats, exact }
  await writeFolder(folder, await call(engine, 'exportResult', { ...outcome, ...options }), output.overwrite)
  return exact ? withStepReport(result, stepReportOf(exact, result)) : result
}

export async function save(engine: Engine, project: Project, path: string): Promise<void> {
  await writeAtomically(path, await call(engine, 'packProject', project))
}

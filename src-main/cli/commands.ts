// The subcommands. Each action resolves to its exit code.
import { existsSync } from 'node:fs'
import { join, parse } from 'node:path'
import type { Command } from 'commander'
import { InputError, isSameStudy, MOLD, PROJECT_EXTENSION, studyOf, withChoices } from '../../src-worker/api'
import type { Catalogue, MethodInfo, Project, Result, StudyKey } from '../../src-worker/api'
import { offeredUnit, type ImportReport } from '../../src-worker/formats/import-schema'
import type { Engine } from '../../src-worker/jobs/engine'
import { addFlags, checkFlags } from './flags'
import { sayInspection } from './inspection'
import { load, save, withOutcome, writeFolder, writeStudy, type Output } from './projects'
import { reportMany, reportOne, type Run } from './summary'
import { clearProgress, EXIT, say } from './terminal'

export interface Context {
  engine: Engine
  catalogue: Catalogue
}

export type Action = (paths: string[]) => Promise<number>

function addImportFlags(command: Command, { engine, catalogue }: Context) {
  const read = addFlags(command, catalogue.importFields, 'Reading the part:')
  return async () => {
    const options = await read()
    await checkFlags(engine, options)
    return options
  }
}

function addOutputFlags(command: Command, { catalogue }: Context): () => Promise<Output & { out: string }> {
  command.optionsGroup('Output:')
  command.requiredOption('-o, --out <folder>', 'Where to write; the files of an earlier run there are replaced')
  command.option('--overwrite', 'Also replace files of the same name that Moldwright did not write')
  const read = addFlags(command, [catalogue.formatsField], 'Output:')
  return async () => {
    const { formats = catalogue.formatsField.default } = await read()
    const { out, overwrite } = command.opts<{ out: string; overwrite?: boolean }>()
    return { out, overwrite, formats: formats as Output['formats'] }
  }
}

/** A slip of the hand must not put a project in the place of a CAD file. */
function projectPath(path: string): string {
  if (path.toLowerCase().endsWith(PROJECT_EXTENSION)) return path
  throw new InputError(`--save-project needs a name that ends in ${PROJECT_EXTENSION}`)
}

/** A subfolder for each name, distinct even where the disk ignores case. */
function foldersFor(out: string, names: string[]): string[] {
  const taken = new Set(['summary.csv'])
  return names.map((name) => {
    const safe = name.replace(/^\.+|[\p{Cc}<>:"/\\|?*]/gu, '_')
    let folder = safe
    for (let n = 2; taken.has(folder.toLowerCase()); n++) folder = `${safe}-${n}`
    taken.add(folder.toLowerCase())
    return join(out, folder)
  })
}

async function runAll(runs: Run[], { out, overwrite }: Output & { out: string }): Promise<number> {
  const { exit, summary } = await reportMany(runs)
  await writeFolder(out, [summary], overwrite)
  return exit
}

/** The solids of an earlier run must not pass for those of a part that is now refused. */
async function clearIfRefused({ part }: Project, folder: string): Promise<void> {
  if (!part.watertight && existsSync(folder)) await writeFolder(folder, [])
}

export function inspectCommand(command: Command, context: Context): Action {
  command.argument('<file>', 'A CAD or mesh file, or a project').option('--json', 'Print the report as JSON')
  const importOptions = addImportFlags(command, context)
  return async ([path]) => {
    const { report } = await load(context.engine, path, await importOptions())
    clearProgress()
    if (command.opts().json) console.log(JSON.stringify(report, null, 2))
    else sayInspection(report as ImportReport)
    return EXIT.done
  }
}

export function methodCommand(command: Command, context: Context, method: MethodInfo): Action {
  const { engine } = context
  command.argument('<files...>', 'CAD or mesh files, or projects; with several, each gets a subfolder')
  const methodChoices = addFlags(command, method.fields, `${method.title}:`)
  const importOptions = addImportFlags(command, context)
  command.optionsGroup('Reading the part:').option('--on-piece <name>', "Work on this piece of the part's mold")
  const outputOptions = addOutputFlags(command, context)
  command.option('--save-project <file>', 'Also save the part, the choices and the result as a project', projectPath)

  return async (paths) => {
    const { onPiece, saveProject } = command.opts<{ onPiece?: string; saveProject?: string }>()
    if (saveProject && paths.length > 1) throw new InputError('--save-project takes one part at a time')
    const [choices, options, output] = [await methodChoices(), await importOptions(), await outputOptions()]
    const key = { method: method.name, piece: onPiece }

    async function run(path: string, folder: string): Promise<Result> {
      let project = withChoices(await load(engine, path, options, { hasLibrary: 'mtl' in choices }), key, choices)
      await checkFlags(engine, studyOf(project, key).choices, method.name)
      const unit = project.importOptions.scale ? undefined : offeredUnit(project)
      if (unit) say(`Warning: the size of ${path} suggests --units ${unit}.`)
      await clearIfRefused(project, folder)
      project = await withOutcome(engine, project, key)
      const result = await writeStudy(engine, project, key, folder, output)
      if (saveProject) await save(engine, project, saveProject)
      return result
    }

    // A project may supply what the flags leave out, so only the flags given are checked this early.
    await checkFlags(engine, choices, method.name, Object.keys(choices))
    const folders = paths.length > 1 ? foldersFor(output.out, paths.map((path) => parse(path).name)) : [output.out] // prettier-ignore
    const runs = paths.map((name, i) => ({ name, folder: folders[i], work: () => run(name, folders[i]) }))
    return runs.length > 1 ? runAll(runs, output) : reportOne(runs[0])
  }
}

/** A run per study, the mold first, as others may work on its pieces. */
function studyRuns(studies: StudyKey[], out: string, work: (key: StudyKey, folder: string) => Promise<Result>): Run[] {
  const keys = studies.toSorted((a, b) => Number(isSameStudy(b, MOLD)) - Number(isSameStudy(a, MOLD)))
  const names = keys.map(({ method, piece }) => (piece ? `${method}-${piece}` : method))
  return foldersFor(out, names).map((folder, i) => ({ name: names[i], folder, work: () => work(keys[i], folder) }))
}

export function exportCommand(command: Command, context: Context): Action {
  command.argument('<project>', 'A .moldwright file; each result gets a subfolder')
  const outputOptions = addOutputFlags(command, context)
  return async ([path]) => {
    const output = await outputOptions()
    const project = await load(context.engine, path, {})
    if (project.studies.length === 0) throw new InputError(`${path} holds no results`)
    const write = (key: StudyKey, folder: string) => writeStudy(context.engine, project, key, folder, output)
    return runAll(studyRuns(project.studies, output.out, write), output)
  }
}

export function rerunCommand(command: Command, context: Context): Action {
  const { engine } = context
  command.argument('<project>', 'A .moldwright file; each result gets a subfolder')
  const importOptions = addImportFlags(command, context)
  command.optionsGroup('Reading the part:').option('--revision <file>', 'Replace the part, keeping the choices')
  const outputOptions = addOutputFlags(command, context)
  command.option('--save-project <file>', 'Also save the project with its new results', projectPath)
  return async ([path]) => {
    const { revision, saveProject } = command.opts<{ revision?: string; saveProject?: string }>()
    const output = await outputOptions()
    let project = await load(engine, path, await importOptions(), { revision })
    if (project.studies.length === 0) throw new InputError(`${path} holds nothing to rerun`)
    const runs = studyRuns(project.studies, output.out, async (key, folder) => {
      await clearIfRefused(project, folder)
      project = await withOutcome(engine, project, key)
      return writeStudy(engine, project, key, folder, output)
    })
    const exit = await runAll(runs, output)
    if (saveProject) await save(engine, project, saveProject)
    return exit
  }
}

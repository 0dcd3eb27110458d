// Opening, saving, revising and exporting. Each reports its own errors, and a failure leaves the project as it was.
import * as api from '../../src-worker/api'
import type { Choices, InputOf, NamedFile, StudyKey } from '../../src-worker/api'
import { IMPORT_EXTENSIONS } from '../../src-worker/formats/import-schema'
import { call, host } from '../host/engine'
import type { OpenedFile } from '../host/host'
import { ask, dismissNotice, notify, report, tracked } from './activity'
import { dropRecovery, type Recovery } from './recovery'
import { begin, currentProject, edit, useSession } from './session'

const CAD_FILES = IMPORT_EXTENSIONS.map((extension) => `.${extension}`)

const reporting =
  <Args extends unknown[], T>(work: (...args: Args) => Promise<T>) =>
  (...args: Args): Promise<T | void> =>
    work(...args).catch(report)

const fileStem = (name: string): string => name.replace(/^\.+|[\p{Cc}<>:"/\\|?*]/gu, '_').slice(0, 120) || 'part'

export function pickFile(extensions: string[] = []): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: extensions.join(',') })
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0])
    input.click()
  })
}

export async function contentsOf(file: File): Promise<NamedFile> {
  api.checkFileSize(file.name, file.size)
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
}

/** Resolves to true once it is saved. */
export const save = reporting(async (askWhere: boolean = false) => {
  const { id, project, name, place } = useSession.getState()
  if (!project) return false
  const bytes = await tracked('Saving', (options) => call('packProject', project, options))
  const saved = await host.save(
    { name: name ?? fileStem(project.part.name) + api.PROJECT_EXTENSION, bytes },
    askWhere ? undefined : place,
  )
  const now = useSession.getState()
  if (!saved || now.id !== id) return false
  useSession.setState({ name: saved.name, place: saved.place, isUnsaved: now.isUnsaved && now.project !== project })
  if (!useSession.getState().isUnsaved) await dropRecovery(id)
  notify(`Saved ${saved.name}`)
  return true
})

async function mayLeave(): Promise<boolean> {
  const { id, project, name, isUnsaved } = useSession.getState()
  if (!project || !isUnsaved) return true
  const text = `${name ?? project.part.name} has changes that are not saved.`
  const answer = await ask({ title: 'Save your changes?', text, answers: ['Save', 'Discard', 'Cancel'] })
  if (answer === 'Discard') await dropRecovery(id)
  return answer === 'Discard' || (answer === 'Save' && (await save()) === true)
}

let reading: AbortController | undefined

/** Only one file is read at a time: the newest request wins. */
async function read<Name extends 'importPart' | 'openProject'>(label: string, name: Name, input: InputOf<Name>) {
  reading?.abort()
  const control = (reading = new AbortController())
  dismissNotice()
  if (!useSession.getState().catalogue) useSession.setState({ catalogue: await call('catalogue', undefined) })
  return tracked(label, (options) => call(name, input, options), control)
}

/** The question about unsaved work comes after the reading, so that a bad file costs nothing. */
async function open({ place, ...source }: OpenedFile): Promise<void> {
  const label = `Opening ${source.name}`
  const isProject = api.isProjectFile(source)
  const project = isProject
    ? await read(label, 'openProject', source)
    : (await read(label, 'importPart', { source, options: {} })).project
  const name = source.name.toLowerCase().endsWith(api.PROJECT_EXTENSION) ? source.name : undefined
  if (await mayLeave()) begin(project, { name, place: isProject ? place : undefined })
}

export const openFile = reporting(async (file: File) =>
  open({ ...(await contentsOf(file)), place: await host.remember(file) }),
)

export const openPicked = reporting(async () => {
  const file = await pickFile([api.PROJECT_EXTENSION, ...CAD_FILES])
  if (file) await openFile(file)
})

export const openRecent = reporting(async (place: string) => open(await host.openRecent(place)))

export const openSample = reporting(async (name: string) => {
  const response = await fetch(`samples/${name}`)
  await open({ name, bytes: new Uint8Array(await response.arrayBuffer()) })
})

export const recover = reporting(async ({ id, title, bytes, name, place }: Recovery) => {
  const project = await read(`Recovering ${title}`, 'openProject', { name: title, bytes })
  if (await mayLeave()) begin(project, { id, name, place, isUnsaved: true })
})

export const close = reporting(async () => {
  if (await mayLeave()) begin()
})

/** Reads the part anew, with other options or from another file, and keeps the choices that still apply. */
export const reimport = reporting(async (label: string, changes: Choices, source?: NamedFile) => {
  const { id } = useSession.getState()
  // Choices made while the file is being read must not be lost, so then it is read again.
  for (let before = currentProject(), history = useSession.getState().past; ;) {
    const replacing = { ...before, studies: before.studies.map((study) => ({ ...study, outcome: undefined })) }
    const options = source ? changes : { ...before.importOptions, ...changes }
    const input = { source: source ?? before.source, options, replacing, isRevision: source !== undefined }
    const { project, notes } = await read(`Reading ${input.source.name}`, 'importPart', input)
    const now = useSession.getState()
    if (now.id !== id) return
    if (now.past === history) {
      edit(label, () => project)
      return notes.length > 0 ? notify(notes.join(' '), 'warn') : undefined
    }
    ;[before, history] = [currentProject(), now.past]
  }
})

export const replacePart = reporting(async () => {
  const file = await pickFile(CAD_FILES)
  if (file) await reimport('Replace part', {}, await contentsOf(file))
})

type ExportSettings = Pick<InputOf<'exportResult'>, 'formats' | 'pictures'>

export const exportStudy = reporting(async (key: StudyKey, settings: ExportSettings) => {
  const project = currentProject()
  const { outcome } = api.studyOf(project, key)
  if (!outcome) return
  const { result } = outcome
  const { source, importOptions } = project
  const part = api.subjectOf(project, key)
  const partName = part.name
  const name = fileStem(`${partName}-${key.method}`)
  const exact = api.wantsExactStep(result, settings.formats)
    ? await api.orFaceted(
        tracked('Exporting', (options) => call('exactStep', { result, source, importOptions, part }, options)),
      )
    : undefined
  const input = {
    ...outcome,
    ...settings,
    method: key.method,
    partName,
    exact,
    archive: host.writesFolders ? undefined : `${name}.zip`,
  }
  const where = await host.exportFiles(
    name,
    await tracked('Exporting', (options) => call('exportResult', input, options)),
  )
  const faceted = exact ? api.stepWarnings(api.stepReportOf(exact, result)).map(({ message }) => message) : []
  if (where && faceted.length) notify([`Exported to ${where}.`, ...faceted].join(' '), 'warn')
  else if (where) notify(`Exported to ${where}${exact ? '. The exact STEP solids are verified.' : ''}`)
})

// The files of an output folder.
import { stepReportOf, withStepReport, type ExactStep } from '../result/exact-step'
import { isPiece, type Json, type Result } from '../result/result'
import type { ExportFormat } from './export-schema'
import { writeStl } from './stl'
import { write3mf } from './write/3mf'
import { classesOf, withColours } from './write/colours'
import { writeDxf } from './write/dxf'
import { picturesOf } from './write/pictures'
import { writeColouring } from './write/ply'
import { writeReport } from './write/report'
import { writeStep } from './write/step'
import { slug, utf8 } from './write/text'

export interface ExportOptions {
  method: string
  partName: string
  parameters: Json
  formats: ExportFormat[]
  /** For the report, which draws its own if there are none. */
  pictures?: { caption: string; png: Uint8Array }[]
  /** What the exact export gave for this result. Without it, the STEP file is faceted. */
  exact?: ExactStep
}

export interface ExportedFile {
  /** Plain and unique: no folder, and nothing from the part's name. */
  name: string
  bytes: Uint8Array
}

/** result.json comes last, so that a folder written in this order is whole once it is there. */
export function exportResult(given: Result, options: ExportOptions): ExportedFile[] {
  const { method, partName, parameters, formats, exact } = options
  const step = exact && stepReportOf(exact, given)
  const result = step ? withStepReport(given, step) : given
  const files: ExportedFile[] = []
  const taken = new Set(['result.json'])
  function add(stem: string, extension: string, bytes: Uint8Array): string {
    let name = stem + extension
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}${extension}`
    taken.add(name.toLowerCase())
    files.push({ name, bytes })
    return name
  }

  const solids = result.solids.map(({ name, role, mesh }) => ({
    name,
    role,
    file: add(slug(name), '.stl', writeStl(mesh)),
  }))
  const isMold = result.solids.some(({ role }) => role === 'part')
  const whole = result.whole && add(isMold ? 'block' : 'whole', '.stl', writeStl(result.whole))
  const own = result.files.map(({ name, bytes }) => {
    const [, stem, extension] = /^(.*?)(\.\w+)?$/.exec(name.replace(/^\.+|[\\/:*?"<>|\p{C}\p{Zl}\p{Zp}]/gu, '-')) ?? []
    return add(stem, extension ?? '', bytes)
  })
  // Where there is no design to look at, the colourings are the answer.
  const shown = result.status === 'infeasible' || !result.solids.some(isPiece) ? result.colourings : []
  const colourings = shown.map((colouring) => ({
    name: colouring.name,
    file: add(slug(colouring.name), '.ply', writeColouring(colouring)),
    legend: classesOf(colouring).legend,
  }))

  const exports: Partial<Record<ExportFormat, string>> = {}
  const bodies = withColours(result.solids).filter(({ role }) => role !== 'void')
  // A slicer prints every object, so the molded part stays out of the 3MF.
  const pieces = bodies.filter(isPiece)
  if (formats.includes('3mf') && pieces.length) exports['3mf'] = add('pieces', '.3mf', write3mf(pieces, partName))
  if (formats.includes('dxf') && result.curves.length) exports.dxf = add('curves', '.dxf', writeDxf(result.curves))
  if (formats.includes('step') && pieces.length)
    exports.step = add('pieces', '.step', exact && 'bytes' in exact ? exact.bytes : writeStep(bodies, partName))
  if (formats.includes('report')) {
    const pictures = options.pictures?.length ? options.pictures : picturesOf(result)
    exports.report = add('report', '.html', writeReport(result, options, pictures))
  }

  const { status, reason, caveat, tooling, steps, sacrificial, frame, figures, warnings, details, verification } =
    result
  // prettier-ignore
  const summary = {
    format: 1, method, status, reason, caveat, tooling, partName, whole, solids, steps, sacrificial, frame,
    figures, warnings, details, verification, parameters, colourings, files: own, exports, step,
  }
  return [...files, { name: 'result.json', bytes: utf8(JSON.stringify(summary, null, 2) + '\n') }]
}

// A tool library's rows as cutters.
import { InputError } from '../../../../errors'
import { garbledNames, GUESS_MARK, quoted } from '../../../../formats/read/text'
import type { Cutter } from '../cutter'
import { columnOf, NAMES, REQUIRED, type Column } from './columns'
import { decimalMarkIn, isAmbiguous, numberOf, sizeOf, splitCell, type Kind } from './quantity'
import { tableOf, type Row } from './table'

export interface Library {
  cutters: Cutter[]
  /** What was passed over, a sentence each. */
  notes: string[]
}

type Cells = Partial<Record<Column, { content: string | number; unit?: string }>>

/** In mm, mm/min and rpm. Beyond these, a number was mistyped or misread. */
const RANGES: Record<Kind, [number, number]> = { length: [0.01, 1000], feed: [1, 60_000], speed: [50, 200_000] }
const NOT_FLAT =
  /ball|bull|radius|drill|chamfer|tap|thread|slot cutter|t-slot|dovetail|lollipop|engrav|v-?bit|ream|probe|face/i
const NOT_FLAT_BY_NAME = /\b(ball|bull) ?-?(nose|end|mill)?\b|\b(v-?bit|chamfer|(?<!slot )drill)\b/i

function kindOf(column: Column): Kind | undefined {
  if (['number', 'name', 'unit', 'type'].includes(column)) return undefined
  return column === 'rpm' ? 'speed' : column === 'feed' || column === 'rampFeed' ? 'feed' : 'length'
}

const refusal = (place: string, complaint: string): InputError =>
  new InputError(`${place} of the tool library ${complaint}.`)

function cellsOf({ place, cells }: Row, unknown: Set<string>): Cells {
  const known: Cells = {}
  for (const [title, content] of cells) {
    const { column: titled, unit } = columnOf(title)
    if (content === '') continue
    // A column titled "Tool" holds numbers in some lists and names in others.
    const column = /^tool$/i.test(title) && !/^T?\d+$/i.test(String(content)) ? 'name' : titled
    // Fusion's name for the stickout, in a list whose titles have lost their keys.
    if (/^body length$/i.test(title) && cells.every(([other]) => columnOf(other).column !== 'stickout'))
      known.stickout = { content }
    else if (!column) unknown.add(title)
    else if (known[column]) throw refusal(place, `gives the ${NAMES[column][0]} twice`)
    else known[column] = { content, unit }
  }
  return known
}

function decimalMarksIn(cells: Cells): string[] {
  return Object.entries(cells).flatMap(([column, { content }]) => {
    const kind = kindOf(column as Column)
    return (kind && typeof content === 'string' && decimalMarkIn(splitCell(content).digits, kind)) || []
  })
}

/** `mark` is the file's decimal mark, where that is known. */
function quantityOf(place: string, cells: Cells, column: Column, mark?: string): number | undefined {
  const [cell, kind] = [cells[column], kindOf(column)!]
  if (!cell) return undefined
  const fault = (why: string): InputError =>
    refusal(place, `has ${quoted(String(cell.content))} as its ${NAMES[column][0]}, ${why}`)
  const { digits, unit: typed } = splitCell(String(cell.content))
  if (kind === 'feed' && typeof cell.content === 'string' && isAmbiguous(digits) && !mark)
    throw fault('which can be read in two ways: leave out the thousands mark')
  const grouped = kind === 'speed' || (kind === 'feed' && !digits.includes(mark!))
  const number = typeof cell.content === 'number' ? cell.content : numberOf(digits, grouped)
  if (Number.isNaN(number)) throw fault('which is not a positive number')
  const unit = typed || cell.unit || (kind === 'speed' ? 'rpm' : String(cells.unit?.content ?? 'mm'))
  const size = sizeOf(unit, kind)
  if (!size) throw fault(`in the unknown unit ${quoted(unit)}`)
  const [least, most] = RANGES[kind]
  if (!(number * size >= least && number * size <= most))
    throw fault(`which is outside ${+(least / size).toPrecision(2)} to ${+(most / size).toPrecision(3)} ${unit}`)
  return Number((number * size).toFixed(6))
}

function cutterOf(place: string, cells: Cells, position: number, mark?: string): Cutter {
  const missing = REQUIRED.filter((column) => !cells[column]).map((column) => NAMES[column][0])
  const remedy = cells.holderDiameter ? '' : '; the setting "Holder diameter" can stand in for that column'
  if (missing.length) throw refusal(place, `has no ${missing.join(', ')}${remedy}`)
  const optional = (column: Column): number | undefined => quantityOf(place, cells, column, mark)
  const [diameter, fluteLength, stickout, holderDiameter, rpm, feed] = REQUIRED.map((column) => optional(column)!)
  const label = String(cells.number?.content ?? position)
  const cutter: Cutter = {
    number: numberOf(splitCell(label.replace(/^T/i, '')).digits, false),
    name: String(cells.name?.content ?? `${diameter} mm`).replace(/^'(?=[=+\-@])/, ''),
    diameter,
    fluteLength,
    depthOfCut: optional('depthOfCut') ?? Math.min(diameter / 4, fluteLength),
    shankDiameter: optional('shankDiameter') ?? diameter,
    stickout,
    holderDiameter,
    holderLength: optional('holderLength'),
    spindleDiameter: optional('spindleDiameter'),
    rpm,
    feed,
    rampFeed: optional('rampFeed') ?? Math.max(1, feed / 2),
  }
  if (!Number.isInteger(cutter.number) || cutter.number < 1 || cutter.number > 99_999)
    throw refusal(place, `has ${quoted(label)} as its number, which is not a whole number from 1 to 99999`)
  if (stickout < fluteLength) throw refusal(place, 'has a stickout shorter than its flute length')
  if (cutter.depthOfCut > fluteLength) throw refusal(place, 'has a depth of cut greater than its flute length')
  if (holderDiameter < cutter.shankDiameter) throw refusal(place, 'has a holder narrower than its shank')
  if (cutter.spindleDiameter && !cutter.holderLength)
    throw refusal(place, 'has a spindle diameter but no holder length')
  return cutter
}

/**
 * From CSV or JSON. `holderDiameter`, in mm, is for the tools that have none. Throws InputError for a value that is
 * missing, impossible or ambiguous.
 */
export function readLibrary(text: string, holderDiameter?: number): Library {
  const { rows, decimalMark, presets = [] } = tableOf(text)
  const unknown = new Set<string>()
  const entries = rows.map((row) => ({ ...row, cells: cellsOf(row, unknown) }))
  const marks = [...new Set(entries.flatMap(({ cells }) => decimalMarksIn(cells)))]
  const mark = marks.length === 1 ? marks[0] : decimalMark

  const cutters: Cutter[] = []
  const [others, remarks]: string[][] = [[], []]
  for (const { place, cells, isFlat: isKnownFlat, isTotal } of entries) {
    const position = cutters.length + others.length + 1
    const isFlat =
      isKnownFlat ??
      (cells.type ? !NOT_FLAT.test(String(cells.type.content)) : !NOT_FLAT_BY_NAME.test(String(cells.name?.content)))
    if (isTotal || !REQUIRED.some((column) => cells[column])) remarks.push(place)
    else if (!isFlat) others.push(place)
    else {
      if (holderDiameter) cells.holderDiameter ??= { content: holderDiameter, unit: 'mm' }
      const cutter = cutterOf(place, cells, position, mark)
      if (cutters.some(({ number }) => number === cutter.number))
        throw refusal(place, `repeats tool number ${cutter.number}`)
      cutters.push(cutter)
    }
  }
  if (cutters.length === 0) throw new InputError('The tool library has no flat end mill.')
  const listed = (lead: string, items: string[]): string[] => (items.length ? [`${lead}: ${items.join(', ')}.`] : [])
  const notes = [
    ...listed('Columns of the tool library that were not read', [...unknown].map(quoted)),
    ...listed('Tools that are not flat end mills were left out', others),
    ...listed('Rows of the tool library without any sizes, or with totals, were left out', remarks),
    ...listed("Each tool's first preset gives its feeds and speeds; further presets were left out", presets),
    ...garbledNames(
      cutters.map(({ name }) => name),
      () => text.endsWith(GUESS_MARK),
      'the tool library',
    ),
  ]
  return { cutters, notes }
}

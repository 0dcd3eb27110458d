// A tool library's text as titles and rows of cells.
import { CsvError, parse } from 'csv-parse/sync'
import { InputError } from '../../../../errors'
import { columnOf, fusionKeyOf } from './columns'
import { fromFusion } from './fusion'

export interface Row {
  /** Such as `Row 3`, for messages. */
  place: string
  /** Title and content. JSON's numbers stay numbers, as they cannot be misread. */
  cells: [string, string | number][]
  /** Where the format has fixed names for the types of tools. */
  isFlat?: boolean
  /** A spreadsheet's sum of the rows above, which would read as a tool. */
  isTotal?: boolean
}

export interface Table {
  rows: Row[]
  /** Where the format itself says which it is. */
  decimalMark?: '.'
  /** The places of rows that only give further feeds and speeds for an earlier tool. */
  presets?: string[]
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function jsonTable(text: string): Table {
  let data: unknown
  try {
    data = JSON.parse(text)
  } catch (error) {
    throw new InputError(`The tool library is not valid JSON: ${(error as Error).message.replace(/\p{C}+/gu, ' ')}.`)
  }
  const { tools, ...shared } = isRecord(data) ? data : { tools: data }
  if (!Array.isArray(tools) || !tools.every(isRecord))
    throw new InputError('A tool library in JSON is a list of objects, or an object with such a list in "tools".')
  const units = Object.entries(shared).filter(([title]) => columnOf(title).column === 'unit')
  const rows = tools.map((tool, i): Row => {
    const entries = Object.entries(tool).filter(([, value]) => value !== null)
    const hasUnit = entries.some(([title]) => columnOf(title).column === 'unit')
    return {
      place: `Entry ${i + 1}`,
      cells: [...entries, ...(hasUnit ? [] : units)].map(([title, value]) => [
        title,
        typeof value === 'number' ? value : typeof value === 'string' ? value.trim() : JSON.stringify(value),
      ]),
    }
  })
  return { rows, decimalMark: '.' }
}

const isHeader = (cells: string[]): boolean => cells.filter((cell) => columnOf(cell).column).length > 1

const isUnitsRow = (cells: string[]): boolean =>
  cells.some((cell) => /^[([]?(mm|in|inch)[)\]]?$/i.test(cell)) && !cells.some((cell) => /^[\d.,]+$/.test(cell))

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|average|mean):?$/i

function csvTable(text: string): Table {
  // Titles, blank rows and Excel's sep= line may come before the header, and its delimiter is the file's.
  const lines = text.split(/\r\n|\r|\n/)
  for (const [skipped, line] of lines.slice(0, 50).entries()) {
    const delimiter = ['\t', ';', ',', '|'].find((mark) => isHeader(line.replaceAll('"', '').split(mark)))
    if (!delimiter) continue
    let records: string[][]
    try {
      const options = { delimiter, relax_quotes: true, relax_column_count: true, ltrim: true }
      records = parse(lines.slice(skipped).join('\n'), options).map((cells) => cells.map((cell) => cell.trim()))
    } catch (error) {
      if (!(error instanceof CsvError)) throw error
      throw new InputError('The tool library has a quotation mark that is not closed.')
    }
    const hasUnitsRow = records.length > 1 && isUnitsRow(records[1])
    const units = records[0].map((_, k) => (hasUnitsRow && records[1][k]?.replace(/^-$|[()[\]]/g, '')) || '')
    const titles = records[0].map((title, k) => (units[k] ? `${title} (${units[k]})` : title))
    const rows = records.flatMap((cells, i): Row[] => {
      if (i === Number(hasUnitsRow) || isHeader(cells) || cells.every((cell) => !cell) || /^#(\s|$)/.test(cells[0]))
        return []
      const place = `Row ${skipped + i + 1}`
      if (cells.slice(titles.length).some(Boolean))
        throw new InputError(`${place} of the tool library has more cells than its header: is a comma not in quotes?`)
      return [
        { place, cells: titles.map((title, k) => [title, cells[k] ?? '']), isTotal: TOTAL.test(cells.find(Boolean)!) },
      ]
    })
    return titles.some(fusionKeyOf) ? fromFusion(rows, delimiter !== ';') : { rows }
  }
  throw new InputError('The tool library has no header row with titles such as "diameter" and "flute length".')
}

export function tableOf(contents: string): Table {
  // Zeros are what UTF-16 without a byte-order mark leaves when read as UTF-8.
  const text = contents.replaceAll('\0', '').replace(/^\uFEFF+|\uFEFF$/g, '')
  if (text.startsWith('PK\x03\x04')) throw new InputError('The tool library is a workbook: save it as CSV.')
  return /^\s*[[{]/.test(text) ? jsonTable(text.trim()) : csvTable(text)
}

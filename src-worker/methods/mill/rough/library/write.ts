import type { Cutter } from '../cutter'
import { NAMES } from './columns'

/** A spreadsheet would run text that starts like a formula. */
const textCell = (text: string): string =>
  `"${text
    .replace(/\p{C}/gu, ' ')
    .trim()
    .replace(/^[=+\-@]/, "'$&")
    .replaceAll('"', '""')}"`

/** In millimetres, with the byte-order mark from which Excel knows UTF-8. */
export function libraryCsv(cutters: Cutter[]): string {
  const columns = Object.keys(cutters[0]) as (keyof Cutter)[]
  const rows = cutters.map((cutter) => [
    ...columns.map((column) => (column === 'name' ? textCell(cutter.name) : (cutter[column] ?? ''))),
    'mm',
    'flat',
  ])
  const titles = [...columns.map((column) => NAMES[column][0]), 'unit', 'type']
  return `\uFEFF${[titles, ...rows].map((cells) => `${cells.join(',')}\r\n`).join('')}`
}

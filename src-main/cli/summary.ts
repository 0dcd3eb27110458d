// The report of one run, and the table of several.
import { isPiece, undercutLines, verdictOf, type NamedFile, type Result } from '../../src-worker/api'
import { counted } from '../../src-worker/mesh/repair/wording'
import { complain, EXIT, oneLine, reportError, rounded, say, sayTable, worstOf } from './terminal'

export interface Run {
  /** A file's path, or a study's name. */
  name: string
  folder: string
  work(): Promise<Result>
}

const exitOf = (result: Result): number => (result.status === 'ok' ? EXIT.done : EXIT.noDesign)

/** The first line holds any caveat, for those who read no further. */
function sayVerdict(name: string, result: Result): void {
  if (!result.verification) return say(`${name}: done${result.caveat ? `. ${result.caveat}.` : ''}`)
  const pieces = result.solids.filter(isPiece).map((piece) => piece.name)
  const made = `verified, ${counted(pieces.length, 'piece')} (${pieces.join(', ')})`
  say(`${name}: ${result.caveat ? `${result.caveat}. Otherwise ${made}` : made}`)
  const { kind, text } = verdictOf(result, `${rounded(result.verification.tolerance)} mm`)
  if (kind !== 'moves' || result.tooling) say(text)
}

export async function reportOne({ name, folder, work }: Run): Promise<number> {
  const result = await work()
  if (result.status !== 'ok') complain(`no design was found: ${result.reason}`)
  else sayVerdict(name, result)
  const figures = result.figures.map(({ label, value, unit = '' }) => [
    label,
    `${rounded(value)}${unit === '°' ? '' : ' '}${unit}`,
  ])
  sayTable(figures, '  ')
  const undercuts = undercutLines(result).map(({ ids, treatment, figure }) => [ids, treatment, figure])
  if (undercuts.length) say('Undercuts:')
  sayTable(undercuts, '  ')
  for (const { message } of result.warnings) say(`Warning: ${message}`)
  say(`Written to ${folder}`)
  return exitOf(result)
}

/** A spreadsheet would run a cell that starts like a formula. */
const csvCell = (text: string): string => `"${oneLine(text).replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"` // prettier-ignore

/** One failure does not stop the others. */
export async function reportMany(runs: Run[]): Promise<{ exit: number; summary: NamedFile }> {
  const rows = [['name', 'status', 'pieces', 'warnings', 'seconds', 'folder', 'reason']]
  const exits: number[] = []
  for (const { name, folder, work } of runs) {
    const start = performance.now()
    const seconds = (): string => ((performance.now() - start) / 1000).toFixed(1)
    try {
      const result = await work()
      const counts = [result.solids.filter(isPiece).length, result.warnings.length].map(String)
      rows.push([name, result.status, ...counts, seconds(), folder, result.reason ?? result.caveat ?? ''])
      exits.push(exitOf(result))
    } catch (error) {
      exits.push(reportError(error, `${name}: `))
      rows.push([name, 'error', '', '', seconds(), '', (error as Error).message])
    }
  }
  sayTable(rows)
  // The byte-order mark makes Excel read UTF-8.
  const text = `\uFEFF${rows.map((row) => `${row.map(csvCell).join(',')}\r\n`).join('')}`
  return { exit: worstOf(exits), summary: { name: 'summary.csv', bytes: new TextEncoder().encode(text) } }
}

// What the command line prints.
import type { OnProgress } from '../../src-worker/jobs/pool'

export const EXIT = { done: 0, fault: 1, badInput: 2, noDesign: 3 }

/** The most serious of several exit codes. */
export const worstOf = (codes: number[]): number =>
  [EXIT.fault, EXIT.badInput, EXIT.noDesign].find((code) => codes.includes(code)) ?? EXIT.done

/** Names from files stay text: no line break and no terminal escape gets through. */
export const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').trimEnd()

const CLEAR_LINE = '\r\u001b[K'

export const showProgress: OnProgress = (stage, fraction) => {
  if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${Math.round(100 * fraction)}% ${oneLine(stage)}`)
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE)
}

export function say(line: string): void {
  clearProgress()
  console.log(oneLine(line))
}

export function complain(message: string): void {
  clearProgress()
  console.error(`moldwright: ${oneLine(message)}`)
}

/** Prints the error and returns its exit code. Only a fault of the program gets a stack trace. */
export function reportError(error: unknown, prefix = ''): number {
  const { name, message, stack } = error as Error
  if (name !== 'InputError') console.error(stack)
  complain(`${prefix}${name === 'InputError' ? '' : 'internal error: '}${message}`)
  return name === 'InputError' ? EXIT.badInput : EXIT.fault
}

export const rounded = (value: number | string): string =>
  typeof value === 'string' ? value : String(Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(4)))

export function sayTable(rows: string[][], indent = ''): void {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  for (const row of rows) say(indent + row.map((cell, column) => cell.padEnd(widths[column])).join('  '))
}

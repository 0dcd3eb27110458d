// Numbers as people type them into a tool list.

export type Kind = 'length' | 'feed' | 'speed'

const INCH = 25.4
const LENGTHS = {
  mm: 1,
  millimeters: 1,
  millimetres: 1,
  metric: 1,
  cm: 10,
  in: INCH,
  inch: INCH,
  inches: INCH,
  '"': INCH,
}
const UNITS: Record<Kind, Record<string, number>> = {
  length: LENGTHS,
  feed: { ...LENGTHS, 'mm/min': 1, 'mm/s': 60, 'm/min': 1000, 'in/min': INCH, 'inch/min': INCH, ipm: INCH },
  speed: { rpm: 1, '1/min': 1, 'rev/min': 1 },
}

/** The size of a unit in mm, mm/min or rpm. */
export function sizeOf(unit: string, kind: Kind): number | undefined {
  const name = unit.toLowerCase().replace(/\s/g, '').replace(/”|′′/, '"')
  return Object.hasOwn(UNITS[kind], name) ? UNITS[kind][name] : undefined
}

/** A cell's number and what follows it. Spreadsheets mark text with ' or ="...". */
export function splitCell(cell: string): { digits: string; unit: string } {
  const text = cell
    .replace(/[¼-¾⅛-⅞]/, ' $&')
    .normalize('NFKC')
    .replace('⁄', '/')
    .replace(/^'|^="(.*)"$/, '$1')
  const [, digits, unit] = /^[\s+]*((?:\d[eE][+-]?\d|\d-\d|[\d.,/'’ ])*)(.*)$/s.exec(text)!
  return { digits: digits.trim(), unit: unit.trim() }
}

/** Such as 1,200 or 1.200, which may be twelve hundred or little more than one. */
export const isAmbiguous = (digits: string): boolean => /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)

/** The mark that a number shows to be decimal. No tool is a metre long, so in a length any mark is. */
export const decimalMarkIn = (digits: string, kind: Kind): string | undefined =>
  kind !== 'length' && isAmbiguous(digits) ? undefined : /([.,])\d+$/.exec(digits)?.[1]

/** NaN unless it is a number or a fraction. `grouped` says how to read an ambiguous one. */
export function numberOf(digits: string, grouped: boolean): number {
  const [, whole = 0, above, below] = /^(?:(\d+)[ -]+)?(\d+)\/(\d+)$/.exec(digits) ?? []
  if (above) return Number(whole) + Number(above) / Number(below)
  if (isAmbiguous(digits)) return Number(digits.replace(/[.,]/, grouped ? '' : '.'))
  const plain = digits.replace(/^([1-9]\d{0,2})[ '’.,](\d{3})(?=[.,]\d+$|$)/, '$1$2').replace(',', '.')
  return plain ? Number(plain) : NaN
}

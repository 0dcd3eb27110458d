// A parameter as flags and forms see it, and how its value is read from what a user types.
import { InputError } from '../errors'
import type { Json } from '../result/result'

export type FieldKind = 'number' | 'boolean' | 'choice' | 'text' | 'list' | 'direction' | 'vector' | 'json' | 'file'

export interface Field {
  key: string
  kind: FieldKind
  title: string
  description: string
  required: boolean
  default?: Json
  /** The allowed values of a choice or a list; the words that a number field takes besides numbers. */
  choices?: (string | number)[]
  /** How many numbers a vector has. */
  size?: number
  /** Of a number, or of each number of a vector. */
  bounds?: { whole: boolean; least?: number; most?: number; above?: number; below?: number }
  /** The app sets it with a brush: to a list of triangles, or to layers of them by colour. */
  paints?: 'triangles' | 'layers'
  unit?: string
  /** What an empty field means, where that is not an automatic choice. */
  unset?: string
  /** The workbench step that shows it. */
  step?: string
  /** Applies only while each of these parameters has one of the listed values. */
  when?: Record<string, Json[]>
}

/** Whether the field's `when` holds, given all of its method's fields and the values chosen for them. */
export const applies = ({ when = {} }: Field, all: Field[], choices: Record<string, Json | undefined>): boolean =>
  Object.entries(when).every(([key, values]) =>
    values.includes(choices[key] ?? all.find((field) => field.key === key)?.default ?? null),
  )

export const MM_PER_INCH = 25.4

/** For each unit of a field, the units that may be typed and their size in it. */
const TYPED_UNITS: Record<string, Record<string, number>> = {
  mm: { um: 0.001, µm: 0.001, cm: 10, m: 1000, thou: 0.0254, in: MM_PER_INCH, inch: MM_PER_INCH, '"': MM_PER_INCH },
  '°': { deg: 1, rad: 180 / Math.PI },
}

const QUANTITY = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)(?:\/(\d+))?\s*(.*)$/

/** Reads `1.5`, `1,5`, `3/8 in` or `2 cm` in `unit`. A number without a unit is multiplied by `bare`. */
export function readNumber(text: string, unit = '', bare = 1): number {
  const [, digits, divisor = '1', typed] = QUANTITY.exec(text.trim().toLowerCase().replace('−', '-')) ?? []
  const sizes = new Map([['', bare], ...Object.entries(TYPED_UNITS[unit] ?? {}), [unit.toLowerCase(), unit ? 1 : bare]])
  const value = (Number(digits?.replace(',', '.')) / Number(divisor)) * (sizes.get(typed) ?? NaN)
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is not a number${unit && ` in ${unit}`}`)
  return value
}

/** Commas part the items, unless semicolons or an × do: then a comma is a decimal comma. */
function itemsOf(text: string): string[] {
  const separator = [/;|×|(?<=[\d\s])x(?=[\s\d.])/, /,/].find((pattern) => pattern.test(text)) ?? /\s+/
  return text.trim().split(separator).map((item) => item.trim()).filter(Boolean) // prettier-ignore
}

function readChoice(text: string, choices: (string | number)[]): string | number {
  const choice = choices.find((known) => String(known).toLowerCase() === text.trim().toLowerCase())
  if (choice === undefined) throw new InputError(`"${text}" is not one of ${choices.join(', ')}`)
  return choice
}

function withinBounds(value: number, { bounds, unit }: Field): number {
  const { whole, least = -Infinity, most = Infinity, above = -Infinity, below = Infinity } = bounds ?? {}
  const refuse = (rule: string): never => {
    throw new InputError(`it must be ${rule}${unit ? ` ${unit}` : ''}`)
  }
  if (whole && !Number.isInteger(value)) throw new InputError('it must be a whole number')
  if (value < least) refuse(`at least ${least}`)
  if (value > most) refuse(`at most ${most}`)
  if (value <= above) refuse(`more than ${above}`)
  if (value >= below) refuse(`less than ${below}`)
  return value
}

/** The value that `text` gives a field. `bare` is the size in mm of a length typed without a unit. */
export function readField(field: Field, text: string, bare = 1): Json {
  const { kind, choices, unit, size = 3 } = field
  const number = (item: string): number => withinBounds(readNumber(item, unit, unit === 'mm' ? bare : 1), field)
  switch (kind) {
    case 'number':
      return choices?.includes(text.trim()) ? text.trim() : number(text)
    case 'choice':
      return readChoice(text, choices ?? [])
    case 'boolean':
      return readChoice(text, ['true', 'false']) === 'true'
    case 'list':
      return itemsOf(text).map((item) => (choices ? readChoice(item, choices) : number(item)))
    case 'direction':
    case 'vector': {
      const [, sign, axis] = (kind === 'direction' && /^([+-]?)([xyz])$/.exec(text.trim().toLowerCase())) || []
      if (axis) return [...'xyz'].map((name) => (name === axis ? Number(`${sign}1`) : 0))
      const items = itemsOf(text)
      if (items.length !== size) throw new InputError(`"${text}" is not ${size} numbers separated by commas`)
      if (kind === 'direction' && !items.some(number)) throw new InputError('a direction cannot be 0,0,0')
      return items.map(number)
    }
    case 'json':
      try {
        return JSON.parse(text) as Json
      } catch (error) {
        throw new InputError(`the text is not JSON (${(error as Error).message})`)
      }
    default:
      return text
  }
}

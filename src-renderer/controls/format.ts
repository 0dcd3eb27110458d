// Numbers as the user reads them.
import { degrees, unit as unitVector, type Vec3 } from '../../src-worker/api'
import { MM_PER_INCH } from '../../src-worker/jobs/field-schema'
import { usePreferences } from '../state/preferences'

const IN_INCHES = new Map([
  ['mm', { unit: 'in', size: MM_PER_INCH }],
  ['mm²', { unit: 'in²', size: MM_PER_INCH ** 2 }],
  ['mm³', { unit: 'in³', size: MM_PER_INCH ** 3 }],
])

/** The unit in which a quantity is shown, and its size in the engine's unit. */
export const displayUnit = (unit = ''): { unit: string; size: number } =>
  (usePreferences.getState().unit === 'inch' && IN_INCHES.get(unit)) || { unit, size: 1 }

/** Thousands are parted by a narrow space, which no one takes for a decimal sign. */
export function figure(value: number, significant = 4): string {
  const digits =
    Math.abs(value) >= 1e4
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: significant, maximumFractionDigits: 4, roundingPriority: 'lessPrecision' as const }
  const text = value.toLocaleString('en-US', { ...digits, useGrouping: Math.abs(value) >= 1e4 })
  return text.replaceAll(',', '\u202f').replace(/^-0$/, '0')
}

const withUnit = (text: string, unit: string): string =>
  unit === '' || unit === '°' ? text + unit : `${text}\u00a0${unit}`

/** Several numbers are joined as a size. */
export function quantity(value: number | number[], engineUnit?: string, joint = ' × ', significant?: number): string {
  const { unit, size } = displayUnit(engineUnit)
  return withUnit(
    [value]
      .flat()
      .map((x) => figure(x / size, significant))
      .join(joint),
    unit,
  )
}

const NUMBER = String.raw`-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?`
/** Quoted text, which is the user's; a length, range or size with its unit; a place. */
const MEASURES = new RegExp(
  String.raw`"[^"]*"|(?<![\w.])(${NUMBER}(?:(?: × | to )${NUMBER})*) (mm[²³]?)(?![\w/²³])|(?<=\bat )(\(${NUMBER}(?:, ${NUMBER}){2}\))`,
  'g',
)

/** A sentence of the engine, which writes millimetres, in the unit that the user has chosen. */
export function inDisplayUnits(sentence: string): string {
  if (displayUnit('mm').size === 1) return sentence
  return sentence.replace(MEASURES, (all, lengths?: string, engineUnit = 'mm', place?: string) => {
    const { unit, size } = displayUnit(engineUnit)
    const converted = (lengths ?? place)?.replace(new RegExp(NUMBER, 'g'), (text) => {
      const value = Number(text.replaceAll(',', '')) / size
      // `figure` would round a film or a speck to zero.
      return value !== 0 && Math.abs(value) < 1e-3 ? String(Number(value.toPrecision(2))) : figure(value, place ? 4 : 3)
    })
    return converted ? withUnit(converted, unit) : all
  })
}

/** An axis by its name, any other direction by its components. */
export function directionText(direction: Vec3): string {
  const d = unitVector(direction)
  const axis = d.findIndex((x) => Math.abs(x) > 1 - 1e-9)
  return axis >= 0 ? `${d[axis] > 0 ? '+' : '−'}${'XYZ'[axis]}` : d.map((x) => Number(x.toFixed(3)) + 0).join(', ')
}

export const angleText = (radians: number): string => `${degrees(radians).toFixed(1)}°`

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`

const ACRONYMS = /^(abs|ps|pmma|pc-abs|pc|pa\d+|pbt|pp|pe|pom|tpe|tpu|stl|obj|step|dxf|3mf|[+-]?[xyz])$/
const AS_WRITTEN = /^(mm|cm|m)$/

/** A choice's value as a label. */
export function choiceText(choice: string | number): string {
  const text = String(choice)
  if (ACRONYMS.test(text)) return text.toUpperCase().replace('PC-', 'PC/')
  return AS_WRITTEN.test(text) ? text : text === 'auto' ? 'Automatic' : text.charAt(0).toUpperCase() + text.slice(1)
}

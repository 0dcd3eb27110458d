// Flattens a zod schema into the fields from which flags and forms are made.
import { z } from 'zod'
import { InputError } from '../errors'
import type { Field, FieldKind } from './field-schema'

type Property = z.core.JSONSchema.JSONSchema &
  Pick<Field, 'unit' | 'unset' | 'step' | 'when'> & { widget?: FieldKind | 'paint' }

const isNumeric = (property: Property): boolean => property.type === 'number' || property.type === 'integer'

function choicesOf(property: Property): Field['choices'] {
  if (property.const !== undefined) return [property.const as string]
  if (property.enum) return property.enum as string[]
  const branches = property.anyOf?.flatMap((branch) => choicesOf(branch as Property) ?? [])
  return branches?.length ? branches : undefined
}

function kindOf(property: Property): FieldKind {
  if (property.widget) return property.widget === 'paint' ? 'json' : property.widget
  if (property.enum || property.const !== undefined) return 'choice'
  if (isNumeric(property)) return 'number'
  if (property.type === 'boolean') return 'boolean'
  if (property.type === 'string') return 'text'
  if (property.anyOf?.every((branch) => choicesOf(branch as Property))) return 'choice'
  if (property.anyOf?.some((branch) => isNumeric(branch as Property))) return 'number'
  if (property.prefixItems?.every((item) => isNumeric(item as Property))) return 'vector'
  const item = property.items as Property | undefined
  return item && (isNumeric(item) || item.enum) ? 'list' : 'json'
}

function paintsOf(key: string, { widget, items }: Property): Field['paints'] {
  if (widget === 'paint') return 'layers'
  return /triangles$/i.test(key) && items && isNumeric(items as Property) ? 'triangles' : undefined
}

function boundsOf(property: Property): Field['bounds'] {
  const items = (property.prefixItems ?? [property]) as Property[]
  const [first, ...others] = items.map(({ type, minimum, exclusiveMinimum, maximum, exclusiveMaximum }) => ({
    whole: type === 'integer',
    least: minimum,
    most: maximum,
    above: exclusiveMinimum as number | undefined,
    below: exclusiveMaximum as number | undefined,
  }))
  return others.every((other) => JSON.stringify(other) === JSON.stringify(first)) ? first : undefined
}

export function fieldsOf(schema: z.ZodObject): Field[] {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })
  return Object.entries(properties as Record<string, Property>).map(([key, property]) => {
    const kind = kindOf(property)
    return {
      key,
      kind,
      title: property.title ?? key,
      description: property.description ?? '',
      required: required.includes(key),
      default: property.default as Field['default'],
      choices: choicesOf(kind === 'list' ? (property.items as Property) : property),
      size: property.prefixItems?.length,
      bounds: boundsOf(property),
      paints: paintsOf(key, property),
      unit: property.unit,
      unset: property.unset,
      step: property.step,
      when: property.when,
    }
  })
}

/** A value that a schema refuses. */
export interface Problem {
  key: string
  title: string
  message: string
}

function plainMessage(issue: z.core.$ZodIssue, value: unknown): string {
  if (value === undefined) return 'must be given'
  if (issue.code === 'too_small' && issue.origin === 'number') {
    return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`
  }
  if (issue.code === 'too_big' && issue.origin === 'number') {
    return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`
  }
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`
  if (issue.code === 'invalid_type' && issue.expected === 'int') return 'must be a whole number'
  return `is not valid: ${issue.message}`
}

export function problemsOf(schema: z.ZodObject, values: Record<string, unknown>): Problem[] {
  return (schema.safeParse(values).error?.issues ?? []).map((issue) => {
    const key = String(issue.path[0] ?? '')
    const title = (schema.shape[key] as z.ZodType | undefined)?.meta()?.title ?? (key || 'The set of parameters')
    return { key, title, message: plainMessage(issue, key ? values[key] : values) }
  })
}

/** The values with their defaults. Throws InputError for the first that is refused. */
export function parsed<Schema extends z.ZodObject>(schema: Schema, values: Record<string, unknown>): z.output<Schema> {
  const [problem] = problemsOf(schema, values)
  if (problem) throw new InputError(`${problem.title} ${problem.message}.`)
  return schema.parse(values)
}

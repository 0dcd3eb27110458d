import type { Choices, Json } from '../../src-worker/api'
import type { Field } from '../../src-worker/jobs/field-schema'
import { FieldInput } from './field-input'

interface FormProps {
  fields: Field[]
  /** All the method's fields, where `fields` are only some: a field's `when` may name any. */
  allFields?: Field[]
  choices: Choices
  found?: Choices
  onChange(field: Field, value: Json | undefined): void
}

export function Form({ fields, allFields = fields, choices, found = {}, onChange }: FormProps) {
  const valueOf = (key: string): Json | undefined =>
    choices[key] ?? allFields.find((field) => field.key === key)?.default
  const applies = ({ when = {} }: Field): boolean =>
    Object.entries(when).every(([key, values]) => values.includes(valueOf(key)!))
  return fields
    .filter(applies)
    .map((field) => (
      <FieldInput
        key={field.key}
        field={field}
        value={choices[field.key]}
        found={found[field.key]}
        onChange={(value) => onChange(field, value)}
      />
    ))
}

import type { Choices, Json } from '../../src-worker/api'
import { applies, type Field } from '../../src-worker/jobs/field-schema'
import { markOf } from '../state/painting'
import { FieldInput } from './field-input'
import { PaintInput } from './paint-input'

interface FormProps {
  fields: Field[]
  /** All the method's fields, where `fields` are only some: a field's `when` may name any. */
  allFields?: Field[]
  choices: Choices
  found?: Choices
  onChange(field: Field, value: Json | undefined): void
}

export function Form({ fields, allFields = fields, choices, found = {}, onChange }: FormProps) {
  return fields
    .filter((field) => applies(field, allFields, choices))
    .map((field) =>
      field.paints ? (
        <PaintInput
          key={field.key}
          field={field}
          value={choices[field.key]}
          mark={markOf(field, allFields)}
          onChange={(value) => onChange(field, value)}
        />
      ) : (
        <FieldInput
          key={field.key}
          field={field}
          value={choices[field.key]}
          found={found[field.key]}
          onChange={(value) => onChange(field, value)}
        />
      ),
    )
}

// One parameter of any method, as a labelled control.
import { RotateCcw } from 'lucide-react'
import { useId, useState } from 'react'
import type { Json } from '../../src-worker/api'
import { parameterText } from '../../src-worker/api'
import { readField, type Field } from '../../src-worker/jobs/field-schema'
import { IconButton } from '../controls/basics'
import { choiceText, counted, displayUnit } from '../controls/format'
import { messageOf, report } from '../state/activity'
import { contentsOf, pickFile } from '../state/documents'

export interface FieldProps {
  field: Field
  /** Undefined while the default holds. */
  value: Json | undefined
  onChange(value: Json | undefined): void
  /** What the method chose for itself. */
  found?: Json
  /** For a value that has no default to go back to. */
  isFixed?: boolean
  /** For choices whose values are not fit to be their labels. */
  labelOf?(choice: string | number): string
}

type ControlProps = FieldProps & { id: string; onError(message?: string): void }

const isEmptyList = (value?: Json): boolean => Array.isArray(value) && value.length === 0

function textFor(field: Field, value: Json | undefined, digits: number): string {
  if (value === undefined || value === null || isEmptyList(value)) return ''
  if (field.kind === 'json') return JSON.stringify(value)
  const { size } = displayUnit(field.unit)
  const item = (x: Json): string =>
    typeof x === 'number'
      ? (x / size)
          .toFixed(digits)
          .replace(/\.?0+$/, '')
          .replace(/^-0$/, '0')
      : String(x)
  // A point's coordinates have no lower bound.
  const isSize =
    field.unit === 'mm' && field.kind === 'vector' && (field.bounds?.above ?? field.bounds?.least) !== undefined
  return Array.isArray(value) ? value.map(item).join(isSize ? ' × ' : ', ') : item(value)
}

/** Takes its text on Enter or on leaving; empty means the default. Text that is refused stays, to be mended. */
function TextControl({ id, field, value, found, onChange, onError }: ControlProps) {
  const [typed, setTyped] = useState<string>()
  const { unit, size } = displayUnit(field.unit)
  const shown = textFor(field, value ?? field.default, field.kind === 'direction' ? 4 : 6)

  const unset = field.unset ?? (field.required ? 'Required' : isEmptyList(field.default) ? 'None' : 'Automatic')

  function commit(): void {
    if (typed === undefined) return
    try {
      if (typed !== shown) onChange(typed.trim() ? readField(field, typed, size) : undefined)
      abandon()
    } catch (error) {
      onError(`${choiceText(messageOf(error))}.`)
    }
  }

  function abandon(): void {
    setTyped(undefined)
    onError()
  }

  return (
    <span className="entry">
      <input
        id={id}
        aria-describedby={`${id}-error`}
        data-typing={typed}
        autoComplete="off"
        spellCheck={false}
        value={typed ?? shown}
        placeholder={textFor(field, found, 3) || unset}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && abandon())}
      />
      {unit && <span className="unit">{unit}</span>}
    </span>
  )
}

function ChoiceControl({ id, field, value, found, onChange, labelOf = choiceText }: ControlProps) {
  // A project of a later release may hold a value that this one does not offer.
  const choices = [...new Set([...field.choices!, (value ?? field.choices![0]) as string])]
  return (
    <select
      id={id}
      value={String(value ?? field.default ?? '')}
      onChange={({ target }) => onChange(choices.find((choice) => String(choice) === target.value))}
    >
      {field.default === undefined && (
        <option value="">{found ? `Automatic (${found})` : field.required ? 'Choose…' : 'Automatic'}</option>
      )}
      {choices.map((choice) => (
        <option key={choice} value={choice}>
          {labelOf(choice)}
        </option>
      ))}
    </select>
  )
}

function FileControl({ id, value, onChange }: ControlProps) {
  async function pick(): Promise<void> {
    const file = await pickFile()
    if (file) onChange(parameterText((await contentsOf(file)).bytes))
  }
  return (
    <button id={id} onClick={() => pick().catch(report)}>
      {typeof value === 'string'
        ? `${counted(value.trimEnd().split('\n').length, 'line')}, replace…`
        : 'Choose a file…'}
    </button>
  )
}

function SwitchControl({ id, field, value, onChange }: ControlProps) {
  return (
    <input
      id={id}
      type="checkbox"
      checked={Boolean(value ?? field.default)}
      onChange={({ target }) => onChange(target.checked)}
    />
  )
}

export function FieldInput(props: FieldProps) {
  const { field, value, onChange, isFixed } = props
  const id = useId()
  const [error, setError] = useState<string>()
  const Control =
    { choice: ChoiceControl, boolean: SwitchControl, file: FileControl }[field.kind as string] ?? TextControl
  const isOverridden = !isFixed && value !== undefined && value !== field.default
  return (
    <div className={error ? 'field invalid' : 'field'} title={field.description}>
      <label htmlFor={id}>{field.title}</label>
      {isOverridden ? (
        <IconButton icon={RotateCcw} label={`Reset ${field.title.toLowerCase()}`} onClick={() => onChange(undefined)} />
      ) : (
        <span />
      )}
      <Control {...props} id={id} onError={setError} />
      {error && (
        <p id={`${id}-error`} role="alert">
          {error}
        </p>
      )}
    </div>
  )
}

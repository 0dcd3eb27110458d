// A method's fields as command-line flags.
import { Option, type Command } from 'commander'
import { InputError, type Choices } from '../../src-worker/api'
import type { Engine } from '../../src-worker/jobs/engine'
import { parameterText } from '../../src-worker/formats/read/text'
import { readField, type Field } from '../../src-worker/jobs/field-schema'
import { readNamedFile } from '../files/disk'

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

function placeholderOf({ kind, unit, size = 3 }: Field): string {
  if (kind === 'direction' || (kind === 'vector' && size === 3)) return 'x,y,z'
  if (kind === 'number') return { mm: 'mm', '°': 'degrees', '%': 'percent' }[unit ?? ''] ?? 'number'
  return { file: 'path', vector: 'numbers' }[kind as string] ?? kind
}

function helpOf(field: Field): string {
  const shownDefault = field.kind === 'json' || field.kind === 'file' ? '' : String(field.default ?? '')
  const notes = [
    field.choices?.join(', '),
    field.unit && `in ${field.unit}`,
    shownDefault && `default ${shownDefault}`,
    field.required && 'required',
    ...Object.entries(field.when ?? {}).map(([key, values]) => `with ${flagOf(key)} ${values.join(' or ')}`),
  ].filter(Boolean)
  return `${field.description || field.title}${notes.length ? ` (${notes.join('; ')})` : ''}`
}

/** Adds a flag per field. The function returned reads the values given; defaults are the engine's to fill in. */
export function addFlags(command: Command, fields: Field[], heading: string): () => Promise<Choices> {
  const given = new Map<Field, string>()
  const add = (field: Field, option: Option, value?: string): void => {
    command.addOption(option.helpGroup(heading))
    command.on(`option:${option.name()}`, (text: string) => given.set(field, value ?? text))
  }
  for (const field of fields) {
    const flag = flagOf(field.key)
    if (field.kind !== 'boolean') add(field, new Option(`${flag} <${placeholderOf(field)}>`, helpOf(field)))
    else {
      add(field, new Option(flag, helpOf(field)), 'true')
      add(field, new Option(`--no-${flag.slice(2)}`, `The opposite of ${flag}`).hideHelp(!field.default), 'false')
    }
  }

  return async () => {
    const choices: Choices = {}
    for (const [field, text] of given) {
      try {
        choices[field.key] =
          field.kind === 'file' ? parameterText((await readNamedFile(text)).bytes) : readField(field, text)
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${flagOf(field.key)}: ${error.message}`) : error
      }
    }
    return choices
  }
}

/** Throws what the schema of a method, or of the import, has against these values, naming the flag. */
export async function checkFlags(engine: Engine, values: Choices, method?: string, only?: string[]): Promise<void> {
  const problems = await engine.start('check', { method, values }).done
  const problem = problems.find(({ key }) => only?.includes(key) ?? true)
  if (problem) throw new InputError(`${problem.key ? flagOf(problem.key) : problem.title} ${problem.message}`)
}

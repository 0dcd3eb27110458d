// Enough of ISO 10303-21 to find units and tessellations. Entities are indexed at once and parsed on demand.
import { InputError } from '../../errors'

/** A reference is `{ id }`. Strings, enumerations, `$` and `*` are text. */
export type Value = number | string | { id: number } | Value[]

/** The parameters of each type; a complex entity has several types. */
export type Entity = Map<string, Value[]>

const DEEPEST = 16

export const damagedStep = (detail: string): InputError => new InputError(`The STEP file is damaged: ${detail}.`)

/** Undoes the escapes of a STEP string. */
const unescaped = (text: string): string =>
  text
    .replace(/[\r\n]/g, '')
    .replace(/''|\\\\|\\X\\([0-9A-F]{2})|\\X2\\([0-9A-F]*)\\X0\\/g, (escape, byte?: string, units?: string) =>
      (byte ?? units) === undefined
        ? escape[0]
        : (byte ?? units ?? '').replace(/.{2,4}/g, (code) => String.fromCharCode(parseInt(code, 16))),
    )

export class StepEntities {
  private readonly starts = new Map<number, number>()
  private readonly byType = new Map<string, number[]>()

  /** `wanted` are the types that `ofType` can list. */
  constructor(
    private readonly text: string,
    wanted: string[],
  ) {
    for (const type of wanted) this.byType.set(type, [])
    const marks = new RegExp(`'[^']*'|/\\*|#(\\d+)\\s*=|\\b(${wanted.join('|')})\\s*\\(`, 'g')
    for (let id = -1, mark; (mark = marks.exec(text));) {
      if (mark[1]) this.starts.set((id = Number(mark[1])), marks.lastIndex)
      else if (mark[2]) this.byType.get(mark[2])?.push(id)
      else if (mark[0] === '/*') marks.lastIndex = text.indexOf('*/', marks.lastIndex) + 1 || text.length
    }
  }

  count(type: string): number {
    return this.byType.get(type)?.length ?? 0
  }

  idsOf(type: string): number[] {
    return this.byType.get(type) ?? []
  }

  /** The parameters of each entity of a type. */
  ofType(type: string): Value[][] {
    return this.idsOf(type).map((id) => this.at({ id }).get(type) ?? [])
  }

  /** The file's text, with `entity` in the place of each of these. */
  textWith(ids: Iterable<number>, entity: string): string {
    const pieces: string[] = []
    const tokens = /'[^']*'|\/\*[^]*?\*\/|;/g
    let copied = 0
    for (const start of [...ids].flatMap((id) => this.starts.get(id) ?? []).sort((a, b) => a - b)) {
      if (start < copied) continue
      pieces.push(this.text.slice(copied, start), entity)
      tokens.lastIndex = start
      let token
      do token = tokens.exec(this.text)
      while (token && token[0] !== ';')
      copied = token?.index ?? this.text.length
    }
    return pieces.join('') + this.text.slice(copied)
  }

  /** Empty for anything but a reference to an entity that exists. */
  at(reference: Value | undefined): Entity {
    const entity: Entity = new Map()
    const start = typeof reference === 'object' && 'id' in reference ? this.starts.get(reference.id) : undefined
    if (start === undefined) return entity
    const tokens = /(?:'[^']*')+|\/\*[^]*?\*\/|[^\s,()';/]+|[();]/g
    tokens.lastIndex = start
    const lists: Value[][] = [[]]
    let type: string | undefined
    let inType = 0
    for (let token; (token = tokens.exec(this.text)?.[0]) && token !== ';';) {
      const list = lists[lists.length - 1]
      if (token === '(') {
        if (lists.push([]) > DEEPEST) throw damagedStep('its lists are nested too deeply')
        if (type && !inType) entity.set(type, lists[(inType = lists.length) - 1])
      } else if (token === ')') {
        if (lists.length === inType) [type, inType] = [undefined, 0]
        if (lists.length > 1) lists[lists.length - 2].push(lists.pop() ?? [])
      } else if (/^[A-Z]/.test(token))
        type ??= token // within an entity, the type of a measure: its list stands for it
      else if (token[0] === '#') list.push({ id: Number(token.slice(1)) })
      else if (token[0] === "'") list.push(unescaped(token.slice(1, -1)))
      else if (token[0] !== '/') list.push(/^[-+\d]/.test(token) ? Number(token) : token)
    }
    return entity
  }
}

export const idOf = (value?: Value): number => (typeof value === 'object' && 'id' in value ? value.id : -1)
export const listOf = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : [])
export const numbersOf = (value: Value | undefined): number[] =>
  listOf(value).map((x) => (typeof x === 'number' ? x : NaN))

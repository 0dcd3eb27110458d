// The XML of a 3MF package: its namespaces, and the extensions that they stand for.
import { SaxesParser } from 'saxes'
import { InputError } from '../../errors'
import { decodeText, quotedUpTo } from './text'

export type Attributes = Record<string, string | undefined>

/** The namespace of each prefix that is in scope. The default namespace has the prefix ''. */
export type Namespaces = ReadonlyMap<string, string>

export interface XmlReader {
  /** `name` is without its prefix. Returns false to pass over all that the element holds. */
  open(name: string, attributes: Attributes, namespace: string | undefined, scope: Namespaces): boolean
  close?(name: string): void
  text?(text: string): void
}

function scopeWithin(outer: Namespaces, attributes: Attributes): Namespaces {
  let scope = outer
  for (const key in attributes) {
    if (key.startsWith('xmlns')) scope = new Map(scope).set(key.slice('xmlns:'.length), attributes[key] ?? '')
  }
  return scope
}

/** A prefix that is not declared is no error, as slicers write such files. `what` names the part in a refusal. */
export function readXml(bytes: Uint8Array, what: string, reader: XmlReader): void {
  const scopes: Namespaces[] = [new Map()]
  /** How deep the parser is within an element that is passed over. */
  let skipped = 0
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1)
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => {
    if (skipped) return void skipped++
    const scope = scopeWithin(scopes[scopes.length - 1], attributes)
    const namespace = scope.get(name.slice(0, Math.max(0, name.indexOf(':'))))
    if (reader.open(localName(name), attributes, namespace, scope)) scopes.push(scope)
    else skipped = 1
  })
  parser.on('closetag', ({ name }) => {
    if (skipped) return void skipped--
    scopes.pop()
    reader.close?.(localName(name))
  })
  parser.on('text', (text) => skipped || reader.text?.(text))
  parser.on('error', () => {
    throw new InputError(`The ${what} in the 3MF file is truncated or is not well-formed XML, at line ${parser.line}.`)
  })
  parser.write(decodeText(bytes).trimStart()).close()
}

/** Such as `core`, `material` or `production/alternatives`. Undefined for a namespace that is not the 3MF Consortium's. */
export const extensionOf = (namespace = ''): string | undefined =>
  /^https?:\/\/schemas\.(?:microsoft\.com|3mf\.io)\/3dmanufacturing\/([a-z/]+)\/\d/i.exec(namespace)?.[1].toLowerCase()

/** Triangle sets only group triangles, so the shape is whole without them. */
const SUPPORTED = new Set(['core', 'material', 'production', 'trianglesets'])
const TITLES = new Map(
  Object.entries({
    beamlattice: 'beam lattice',
    booleanoperations: 'boolean operations',
    securecontent: 'secure content',
  }),
)

export function unsupportedExtension(namespace: string, verb: 'requires' | 'uses'): InputError {
  const name = extensionOf(namespace)
  const title = name
    ? `${TITLES.get(name) ?? name.slice(0, 40)} extension`
    : `extension ${quotedUpTo(120, namespace.replace(/^https?:\/\//, ''))}`
  return new InputError(`The 3MF file ${verb} the ${title}, which is not supported: export a plain mesh.`)
}

/** The specification forbids reading a model without the extensions that it requires, as its shape would be another. */
export function checkRequiredExtensions({ requiredextensions = '' }: Attributes, scope: Namespaces): void {
  for (const prefix of requiredextensions.match(/\S+/g) ?? []) {
    const namespace = scope.get(prefix) ?? prefix
    if (!SUPPORTED.has(extensionOf(namespace) ?? '')) throw unsupportedExtension(namespace, 'requires')
  }
}

// A 3MF package: its build, with components expanded across model parts.
import { InputError } from '../../errors'
import { cross, dot, vectorAt } from '../../geometry/vec3'
import { checkLimit } from '../limits'
import { readModelPart, UNMOVED, type ModelPart, type PackageObject, type Placement, type Transform } from './3mf-part'
import type { Zip } from './archive'
import { ModelBuilder, unitOfLength, type Model } from './model'
import { decodeText, quoted } from './text'

export const is3mf = (zip: Zip): boolean => zip.names.some((name) => /\.model$/i.test(name))

/** Part names are case-blind URIs. */
const keyOf = (path: string): string =>
  path
    .replace(/(%[0-9a-f]{2})+/gi, (run) =>
      decodeText(Uint8Array.from(run.match(/\w\w/g) ?? [], (x) => parseInt(x, 16))),
    )
    .replaceAll('\\', '/')
    .replace(/^\//, '')
    .toLowerCase()

function rootPath(zip: Zip): string {
  const relationships = zip.names.find((name) => keyOf(name) === '_rels/.rels')
  const tags = relationships ? decodeText(zip.read(relationships)).split('<') : []
  const target = tags.find((tag) => /\/3dmodel["']/.test(tag))?.match(/Target\s*=\s*["']([^"']*)/)?.[1]
  return target ?? zip.names.find((name) => /3dmodel\.model$/i.test(name)) ?? '3D/3dmodel.model'
}

/** Coordinate `k` of the image of a point (w = 1) or a direction (w = 0). */
const image = (m: Transform, from: number[], at: number, k: number, w: number): number =>
  from[at] * m[k] + from[at + 1] * m[3 + k] + from[at + 2] * m[6 + k] + w * m[9 + k]

const composed = (outer: Transform, inner: Transform): Transform =>
  inner.map((_, i) => image(outer, inner, i - (i % 3), i % 3, i < 9 ? 0 : 1))

interface Instance {
  name: string
  object: PackageObject
  transform: Transform
}

function addInstance(model: ModelBuilder, { name, object, transform: m }: Instance): void {
  const { positions: p, triangles, colours } = object
  if (triangles.some((v) => !(v >= 0 && 3 * v < p.length))) {
    throw new InputError('A triangle of the 3MF file uses a vertex that does not exist.')
  }
  model.startObject(name)
  const first = model.vertexCount
  for (let i = 0; i < p.length; i += 3) model.vertex(image(m, p, i, 0, 1), image(m, p, i, 1, 1), image(m, p, i, 2, 1))
  // A mirror turns the winding over.
  const [b, c] = dot(cross(vectorAt(m, 0), vectorAt(m, 1)), vectorAt(m, 2)) < 0 ? [2, 1] : [1, 2]
  colours.forEach((colour, t) =>
    model.triangle(first + triangles[3 * t], first + triangles[3 * t + b], first + triangles[3 * t + c], colour),
  )
}

export function read3mf(zip: Zip): Model {
  const entries = new Map(zip.names.map((name) => [keyOf(name), name]))
  const parts = new Map<string, ModelPart>()
  function partAt(path: string): ModelPart {
    const entry = entries.get(keyOf(path))
    if (!entry) throw new InputError(`The 3MF file lacks its model part ${quoted(path)}.`)
    const part = parts.get(entry) ?? readModelPart(zip.read(entry))
    parts.set(entry, part)
    return part
  }

  // Listed before any is built, so that components which multiply are refused at once.
  const instances: Instance[] = []
  let [placed, triangles, vertices] = [0, 0, 0]
  function place(placement: Placement, from: ModelPart, outer: Transform, outerName: string, depth: number): void {
    checkLimit('nesting', depth)
    const part = placement.path ? partAt(placement.path) : from
    const object = part.objects.get(placement.id)
    if (!object) throw new InputError(`The 3MF file places object ${quoted(placement.id)}, which it does not define.`)
    if (!object.components.length) checkLimit('bodies', ++placed)
    const transform = composed(outer, placement.transform)
    const name = object.name || outerName
    if (object.isShape && object.colours.length) {
      checkLimit('triangles', (triangles += object.colours.length))
      checkLimit('vertices', (vertices += object.positions.length / 3))
      instances.push({ name, object, transform })
    }
    for (const component of object.components) place(component, part, transform, name, depth + 1)
  }

  const root = partAt(rootPath(zip))
  if (!root.build.length) throw new InputError('The 3MF file has no item in its build.')
  for (const item of root.build) place(item, root, UNMOVED, '', 0)
  const model = new ModelBuilder()
  for (const instance of instances) addInstance(model, instance)
  return { ...model.finish(), unit: unitOfLength(root.mmPerUnit) }
}

// A 3MF package: its build, with components expanded across model parts.
import { InputError } from '../../errors'
import { boundsOf, boxCentre } from '../../geometry/box'
import { cross, dot, vectorAt } from '../../geometry/vec3'
import { checkLimit } from '../limits'
import { readModelPart, UNMOVED, type ModelPart, type PackageObject, type Placement, type Transform } from './3mf-part'
import { NEGATIVE, readVolumes, runsOf, SLICER_SETTINGS, SOLID, volumeOfComponent, type Volume } from './3mf-roles'
import { unsupportedExtension } from './3mf-xml'
import type { Zip } from './archive'
import { ModelBuilder, unitOfLength, type Model, type NegativeVolume, type Remark } from './model'
import { decodeText, named, quoted } from './text'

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

/** A run of an object's triangles, in its place. */
interface Instance extends Volume {
  triangles: [number, number]
  object: PackageObject
  transform: Transform
  /** The index of its build item. */
  item: number
}

/** Adds only the vertices that the run uses, since one object may hold many volumes. */
function addInstance(
  model: ModelBuilder,
  { name, item, object, triangles: [first, last], transform: m }: Instance,
): void {
  const { positions: p, triangles, colours } = object
  const added = new Int32Array(p.length / 3).fill(-1)
  for (let h = 3 * first; h < 3 * last + 3; h++) {
    if (added[triangles[h]] === undefined) {
      throw new InputError('A triangle of the 3MF file uses a vertex that does not exist.')
    }
    added[triangles[h]] = 0
  }
  model.startObject(name, item)
  added.forEach((mark, v) => {
    if (mark === 0)
      added[v] = model.vertex(image(m, p, 3 * v, 0, 1), image(m, p, 3 * v, 1, 1), image(m, p, 3 * v, 2, 1))
  })
  // A mirror turns the winding over.
  const [b, c] = dot(cross(vectorAt(m, 0), vectorAt(m, 1)), vectorAt(m, 2)) < 0 ? [2, 1] : [1, 2]
  for (let t = first; t <= last; t++) {
    model.triangle(added[triangles[3 * t]], added[triangles[3 * t + b]], added[triangles[3 * t + c]], colours[t])
  }
}

function modelOf(instances: Instance[]): Model {
  const model = new ModelBuilder()
  for (const instance of instances) addInstance(model, instance)
  return model.finish()
}

/** Builds the solid instances, and sets the others aside. */
function sortedByRole(instances: Instance[]): Model {
  const solid = instances.filter(({ role }) => role === SOLID)
  if (instances.length && !solid.length) {
    throw new InputError(
      `The 3MF file holds nothing solid, only such as ${named(instances[0].role, instances[0].name)}.`,
    )
  }
  const negatives: NegativeVolume[] = []
  const remarks: Remark[] = []
  for (const instance of instances.filter(({ role }) => role !== SOLID)) {
    const { name, role, item } = instance
    const { mesh } = modelOf([instance])
    if (role === NEGATIVE) negatives.push({ name, item, mesh })
    else remarks.push({ what: `Left out ${named(role, name)}`, at: boxCentre(boundsOf(mesh.positions)) })
  }
  return { ...modelOf(solid), negatives, remarks }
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

  const root = partAt(rootPath(zip))
  if (!root.build.length) throw new InputError('The 3MF file has no item in its build.')
  const settings = [...entries].filter(([key]) => SLICER_SETTINGS.test(key))
  const volumesById = new Map(settings.flatMap(([, entry]) => [...readVolumes(zip.read(entry))]))

  // Listed before any is built, so that components which multiply are refused at once.
  const instances: Instance[] = []
  let [placed, triangles, vertices] = [0, 0, 0]
  /** What a placement takes from those around it. A role that is given here overrides the object's own. */
  type Outer = Pick<Instance, 'name' | 'transform' | 'item'> & { role?: string }
  function place(placement: Placement, from: ModelPart, outer: Outer, depth: number): void {
    checkLimit('nesting', depth)
    const part = placement.path ? partAt(placement.path) : from
    const object = part.objects.get(placement.id)
    if (!object) throw new InputError(`The 3MF file places object ${quoted(placement.id)}, which it does not define.`)
    const count = object.colours.length
    if (object.unread && !count && !object.components.length) throw unsupportedExtension(object.unread, 'uses')
    const volumes = (part === root && volumesById.get(placement.id)) || []
    const { item } = outer
    const transform = composed(outer.transform, placement.transform)
    const whole = { name: object.name || outer.name, role: outer.role ?? object.role }
    const runs = count ? runsOf(volumes, count, whole) : []
    if (!object.components.length || count) checkLimit('bodies', (placed += Math.max(1, runs.length)))
    checkLimit('triangles', (triangles += count))
    checkLimit('vertices', (vertices += object.positions.length / 3))
    for (const run of runs) {
      const role = whole.role === SOLID ? run.role : whole.role
      instances.push({ ...run, name: run.name || whole.name, role, object, transform, item })
    }
    object.components.forEach((component, i) => {
      const volume = volumeOfComponent(volumes, i, component.id)
      const role = whole.role === SOLID ? volume?.role : whole.role
      place(component, part, { name: volume?.name || whole.name, role, transform, item }, depth + 1)
    })
  }

  const isAnyPrintable = root.build.some(({ isPrintable }) => isPrintable)
  root.build.forEach((placement, item) => {
    const role = isAnyPrintable && !placement.isPrintable ? 'unprintable object' : undefined
    place(placement, root, { name: '', role, transform: UNMOVED, item }, 0)
  })
  return { ...sortedByRole(instances), unit: unitOfLength(root.mmPerUnit) }
}

// One XML model part of a 3MF package.
import { InputError } from '../../errors'
import { checkLimit } from '../limits'
import { slicerPaint } from './3mf-paint'
import { CURA_ROLES, SOLID, type Role } from './3mf-roles'
import { checkRequiredExtensions, extensionOf, readXml, unsupportedExtension } from './3mf-xml'
import type { Attributes, Namespaces } from './3mf-xml'
import { commonColour } from './corner-colours'
import { NO_COLOUR, type Colour } from './model'
import { parseNumber, quoted } from './text'

/** Twelve numbers: the images of x, y and z, then the translation. */
export type Transform = number[]
export const UNMOVED: Transform = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]

export interface Placement {
  id: string
  /** Another model part, under the production extension. */
  path?: string
  transform: Transform
  /** A slicer keeps an item that the user has switched off. */
  isPrintable: boolean
}

export interface PackageObject {
  name: string
  /** As far as the model itself tells. */
  role: Role
  /** The namespace of an element in it that was not read. */
  unread?: string
  positions: number[]
  triangles: number[]
  colours: Colour[]
  components: Placement[]
}

export interface ModelPart {
  mmPerUnit: number
  objects: Map<string, PackageObject>
  build: Placement[]
}

const UNITS = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, meter: 1e3, inch: 25.4, foot: 304.8 }),
)

const MOST_LAYERS = 16

function placementOf(attributes: Attributes, scope: Namespaces): Placement {
  const transform = attributes.transform?.trim() ? attributes.transform.trim().split(/\s+/).map(parseNumber) : UNMOVED
  if (transform.length !== 12 || !transform.every(Number.isFinite)) {
    throw new InputError('The 3MF file has a transform that is not twelve finite numbers.')
  }
  const isProduction = (prefix: string): boolean =>
    !scope.has(prefix) || extensionOf(scope.get(prefix)) === 'production'
  const path = Object.entries(attributes).find(([key]) => key.endsWith(':path') && isProduction(key.split(':')[0]))?.[1]
  return {
    id: attributes.objectid ?? '',
    path,
    transform,
    isPrintable: !/^(0|false)$/.test(attributes.printable ?? ''),
  }
}

const hexColour = (text = ''): Colour => (/^#[0-9a-f]{6}/i.test(text) ? parseInt(text.slice(1, 7), 16) : NO_COLOUR)

export function readModelPart(bytes: Uint8Array): ModelPart {
  const part: ModelPart = { mmPerUnit: 1, objects: new Map(), build: [] }
  const palettes = new Map<string | undefined, Colour[]>()
  let palette: Colour[] = []
  let object: PackageObject | undefined
  let defaults: Attributes = {}
  let [vertices, triangles] = [0, 0]

  /** The property groups that the last `multiproperties` lays over one another. */
  let layers: string[] = []

  function triangleColour(at: Attributes): Colour {
    const painted = at['slic3rpe:mmu_segmentation'] ?? at.paint_color
    if (painted && slicerPaint(painted) !== NO_COLOUR) return slicerPaint(painted)
    const colours = palettes.get(at.pid ?? defaults.pid) ?? []
    const colourAt = (index = at.p1 ?? defaults.pindex): Colour => colours[Number(index)] ?? NO_COLOUR
    return commonColour(colourAt(), colourAt(at.p2), colourAt(at.p3))
  }

  /** The top layer that has a colour. A missing index is 0. */
  function layeredColour(indices = ''): Colour {
    const chosen = indices.trim().split(/\s+/)
    const colours = layers.map((id, i) => palettes.get(id)?.[Number(chosen[i] ?? 0)] ?? NO_COLOUR)
    return colours.findLast((colour) => colour !== NO_COLOUR) ?? NO_COLOUR
  }

  /** The role that the open `metadata` element gives its object, if its text is true. */
  let offeredRole: Role | undefined

  function open(tag: string, at: Attributes, scope: Namespaces): void {
    if (tag === 'vertex' && object) {
      checkLimit('vertices', ++vertices)
      object.positions.push(parseNumber(at.x ?? ''), parseNumber(at.y ?? ''), parseNumber(at.z ?? ''))
    } else if (tag === 'triangle' && object) {
      checkLimit('triangles', ++triangles)
      object.triangles.push(Number(at.v1), Number(at.v2), Number(at.v3))
      object.colours.push(triangleColour(at))
    } else if (tag === 'object') {
      const role = at.type?.endsWith('support') ? 'support' : at.type === 'other' ? 'object of the type "other"' : SOLID
      object = { name: at.name ?? '', role, positions: [], triangles: [], colours: [], components: [] }
      part.objects.set(at.id ?? '', object)
      defaults = at
    } else if (tag === 'model') {
      const mm = UNITS.get(at.unit?.toLowerCase() ?? 'millimeter')
      if (!mm) throw new InputError(`The 3MF file declares the unknown unit ${quoted(at.unit ?? '')}.`)
      part.mmPerUnit = mm
      checkRequiredExtensions(at, scope)
    } else if (tag === 'multiproperties') {
      layers = at.pids?.trim().split(/\s+/, MOST_LAYERS) ?? []
      palettes.set(at.id, (palette = []))
    } else if (tag === 'multi') palette.push(layeredColour(at.pindices))
    else if (tag === 'basematerials' || tag === 'colorgroup') palettes.set(at.id, (palette = []))
    else if (tag === 'base' || tag === 'color') palette.push(hexColour(at.displaycolor ?? at.color))
    else if (tag === 'component') object?.components.push(placementOf(at, scope))
    else if (tag === 'item') part.build.push(placementOf(at, scope))
    else if (tag === 'metadata') offeredRole = CURA_ROLES.get(at.name ?? '')
  }

  /** That of the root element: files of the specification's drafts have another than today's. */
  let core: string | undefined
  readXml(bytes, 'model', {
    open(tag, attributes, namespace, scope) {
      if (tag === 'model') core ??= namespace
      const extension = namespace === core || namespace === undefined ? 'core' : extensionOf(namespace)
      if (extension === 'core' || extension === 'material') return (open(tag, attributes, scope), true)
      // These add to a mesh or take from it, whether or not the file remembers to require them.
      if (extension === 'beamlattice' || extension === 'booleanoperations')
        throw unsupportedExtension(namespace!, 'uses')
      if (object) object.unread ??= namespace
      return false
    },
    close(tag) {
      if (tag === 'object') object = undefined
      offeredRole = undefined
    },
    text(text) {
      if (object && offeredRole && /^\s*(true|1)\s*$/i.test(text)) object.role = offeredRole
    },
  })
  return part
}

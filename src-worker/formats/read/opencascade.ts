// Tessellation of STEP and IGES by OpenCascade, which is loaded only when such a file is opened.
import type { Occt, OcctMesh, OcctNode, OcctResult } from 'occt-import-js'
import { InputError } from '../../errors'
import type { ImportOptions } from '../import-schema'
import { colourOf, ModelBuilder, NO_COLOUR, type Colour, type DeclaredUnit, type Model } from './model'
import { faceColoursIn } from './step-colours'

export type Quality = ImportOptions['quality']

/** Chord error as a share of the diagonal (`normal` is the mold's tolerance), and radians between facets. */
const FINENESS: Record<Quality, { chord: number; angle: number }> = {
  coarse: { chord: 8e-4, angle: 0.7 },
  normal: { chord: 2e-4, angle: 0.5 },
  fine: { chord: 5e-5, angle: 0.25 },
}

let loading: Promise<Occt> | undefined

async function run(format: 'STEP' | 'IGES', text: string, quality: Quality): Promise<OcctResult> {
  // Silenced: its complaints would go to standard output, in the middle of a command's JSON.
  loading ??= import('occt-import-js').then(({ default: load }) => load({ print() {}, printErr() {} }))
  const occt = await loading
  const { chord, angle } = FINENESS[quality]
  try {
    return occt[format === 'STEP' ? 'ReadStepFile' : 'ReadIgesFile'](new TextEncoder().encode(text), {
      linearUnit: 'millimeter',
      // The ratio is of the box's mean side, which is at most the diagonal over √3.
      linearDeflectionType: 'bounding_box_ratio',
      linearDeflection: chord * Math.sqrt(3),
      angularDeflection: angle,
    })
  } catch (error) {
    loading = undefined // its heap can no longer be trusted
    throw new InputError(`The ${format} file is damaged, or too large for OpenCascade to read.`, { cause: error })
  }
}

const toSrgb = (x: number): number => (x <= 0.0031308 ? 12.92 * x : 1.055 * x ** (1 / 2.4) - 0.055)
const srgb = (linear?: number[] | null): Colour => (linear ? colourOf(linear.map(toSrgb), 1) : NO_COLOUR)

/** A solid without a name takes that of its product. */
function nameMeshes(node: OcctNode, meshes: OcctMesh[], outerName = ''): void {
  const name = node.name || outerName
  for (const index of node.meshes) meshes[index].name ||= name
  for (const child of node.children) nameMeshes(child, meshes, name)
}

export async function tessellate(
  format: 'STEP' | 'IGES',
  text: string,
  unit: DeclaredUnit | undefined,
  quality: Quality,
): Promise<Model> {
  const { success, root, meshes = [] } = await run(format, text, quality)
  if (!success) throw new InputError(`The ${format} file is damaged, or holds no shape that can be read.`)
  nameMeshes(root, meshes)
  const model = new ModelBuilder()
  const faceIds: number[] = []
  const mm = unit?.mm ?? 1
  const faceColoursOf = format === 'STEP' ? faceColoursIn(text) : undefined
  let [cadFaces, missingFaces] = [0, 0]
  for (const { name, color, brep_faces: faces, attributes, index } of meshes) {
    model.startObject(name)
    const [p, v, first] = [attributes.position.array, index.array, model.vertexCount]
    for (let i = 0; i < p.length; i += 3) model.vertex(p[i] / mm, p[i + 1] / mm, p[i + 2] / mm)
    const lost = faces.some((face) => face.color) ? undefined : faceColoursOf?.(name, faces.length)
    for (const [i, face] of faces.entries()) {
      const own = lost?.[i] ?? srgb(face.color)
      const colour = own === NO_COLOUR ? srgb(color) : own
      for (let t = face.first; t <= face.last; t++) {
        model.triangle(first + v[3 * t], first + v[3 * t + 1], first + v[3 * t + 2], colour)
        faceIds.push(cadFaces)
      }
      if (face.last < face.first) missingFaces++
      cadFaces++
    }
  }
  const chordError = FINENESS[quality].chord
  return { ...model.finish(), unit, faceIds: Uint32Array.from(faceIds), cadFaces, missingFaces, chordError }
}

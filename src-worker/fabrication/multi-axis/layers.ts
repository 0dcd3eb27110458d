// A piece as a stack of layers.
import { InputError } from '../../errors'
import { rangeAlong } from '../../geometry/plane'
import { along, dot, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { heightOver, type BuildPlane } from '../../mesh/section'

/** What is built between two moves of the table to its home. */
export interface Stack {
  name: string
  mesh: Mesh
  base: BuildPlane
  /** The top of each layer. They do not cross inside the mesh, and the last has all of it below. */
  layers: BuildPlane[]
}

const MOST_LAYERS = 20_000

/** Throws InputError if a height holds more layers than can be planned. */
export function checkLayerCount(height: number, thickness: number): void {
  if (height / thickness > MOST_LAYERS)
    throw new InputError(`Layers of ${thickness} mm are too thin for this part: it would take over ${MOST_LAYERS}.`)
}

export const topOver = (mesh: Mesh, { point, normal }: BuildPlane): number =>
  rangeAlong(mesh.positions, normal)[1] - dot(point, normal)

/** A remainder thinner than this share of a layer joins the layer before. */
export const LEAST_LAYER = 0.05

/** Equal layers parallel to the base, and a thinner last one. */
export function flatLayers(mesh: Mesh, base: BuildPlane, thickness: number): BuildPlane[] {
  const top = topOver(mesh, base)
  checkLayerCount(top, thickness)
  const count = Math.max(1, Math.ceil(top / thickness - LEAST_LAYER))
  return Array.from({ length: count }, (_, i) => ({
    point: along(base.point, base.normal, i === count - 1 ? top : (i + 1) * thickness),
    normal: base.normal,
  }))
}

/** The index of the layer that holds `p`. */
export function layerAt(layers: BuildPlane[], p: Vec3): number {
  let [low, high] = [0, layers.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if (heightOver(layers[middle], p) > 0) low = middle + 1
    else high = middle
  }
  return low
}

/** Where a layer's contour is taken: at its top, but half way up the last, whose top only touches the piece. */
export function contourPlane({ base, layers }: Stack, i: number): BuildPlane {
  const { point, normal } = layers[i]
  if (i < layers.length - 1) return layers[i]
  return { point: along(point, normal, -heightOver(layers[i - 1] ?? base, point) / 2), normal }
}

// Layers that turn with a piece's skeleton as far as the piece, the head and the table allow.
import { radians } from '../../../geometry/scalar'
import { along, angleBetween, dot, sub, Z, type Vec3 } from '../../../geometry/vec3'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import { heightOver, heightsOver, sectionOf, type BuildPlane } from '../../../mesh/section'
import { checkLayerCount, LEAST_LAYER, topOver } from '../../../fabrication/multi-axis/layers'
import type { SmoothCurve } from './curve'
import { lowestOf, riseWithin, spreadOf, tableDip } from './head'
import { turnedTowards } from './skeleton'
import type { Machine } from './trial'

/** A wedge-shaped layer is at most this share thinner or thicker than the set thickness. */
const MOST_WEDGE = 0.6
/** Radians. Less is not worth moving the table for, and near upright it would only spin it. */
const LEAST_TURN = 5e-4
/** Shares of the turn that a layer may take, tried in this order. */
const TURNS = [1, 0.5]

/** The top of a layer, with the height over it of each of the piece's vertices. */
interface Level {
  plane: BuildPlane
  heights: Float64Array
  outline: Vec3[]
}

/** Whether the head clears the table and the `earlier` pieces while it follows an outline. */
export function isClear(layer: BuildPlane, outline: Vec3[], earlier: Mesh[], machine: Machine, slack: number): boolean {
  if (tableDip(lowestOf(outline), layer.normal, machine) > slack) return false
  const { headRadius } = machine
  const reach = headRadius === undefined ? Infinity : spreadOf(layer, outline) + headRadius
  return earlier.every((mesh) => riseWithin(mesh, layer, reach) <= slack)
}

/**
 * Layer i passes through the skeleton at arc length i × `thickness`, square to it. Where that would make layers cross,
 * or the head strike something, the layer turns less or not at all; this also blends the base's normal into the curve.
 */
export function followingLayers(
  mesh: Mesh,
  base: BuildPlane,
  skeleton: SmoothCurve,
  earlier: Mesh[],
  settings: Machine & { layer: number },
): BuildPlane[] {
  const { layer: thickness, maxTilt } = settings
  const slack = toleranceOf(mesh) / 10
  checkLayerCount(skeleton.length, thickness)
  const isEven = (gap: number): boolean => Math.abs(gap - thickness) <= MOST_WEDGE * thickness
  const levelOf = (plane: BuildPlane): Level => {
    const heights = heightsOver(plane, mesh.positions)
    return { plane, heights, outline: sectionOf(mesh, plane, heights).flatMap(({ points }) => points) }
  }

  /** The level of a turned plane, if it may follow `last`. */
  function turnedLevel(last: Level, plane: BuildPlane): Level | undefined {
    if (angleBetween(plane.normal, Z) > radians(maxTilt) + 1e-9) return undefined
    if (!last.outline.every((p) => isEven(-heightOver(plane, p)))) return undefined
    const next = levelOf(plane)
    if (next.outline.length === 0 || !next.outline.every((p) => isEven(heightOver(last.plane, p)))) return undefined
    for (let v = 0; v < next.heights.length; v++) if (next.heights[v] > 0 && last.heights[v] <= 0) return undefined
    return isClear(plane, next.outline, earlier, settings, slack) ? next : undefined
  }

  const layers: BuildPlane[] = []
  const first = { point: skeleton.at(0).point, normal: base.normal }
  let last = { ...levelOf({ ...first, point: along(first.point, base.normal, slack) }), plane: first }
  for (let s = 0; ;) {
    checkLayerCount(layers.length * thickness, thickness)
    const { point, normal } = last.plane
    const top = topOver(mesh, last.plane)
    if (top <= (1 + LEAST_LAYER) * thickness) return [...layers, { point: along(point, normal, top), normal }]

    // While the layers lag behind the curve, it takes more of its length to gain a layer's height.
    s += thickness / Math.max(0.5, dot(skeleton.at(s).tangent, normal))
    const { point: centre, tangent } = skeleton.at(s)
    const planeAlong = (d: Vec3): BuildPlane => ({
      point: along(centre, d, thickness - dot(sub(centre, point), d)),
      normal: d,
    })
    const wanted = turnedTowards(Z, tangent, radians(maxTilt))
    const due = angleBetween(normal, wanted)
    const angle = Math.min(due, (0.9 * MOST_WEDGE * thickness) / spreadOf(last.plane, last.outline))
    let next: Level | undefined
    for (const share of due > LEAST_TURN ? TURNS : [])
      next ??= turnedLevel(last, planeAlong(turnedTowards(normal, wanted, share * angle)))
    last = next ?? levelOf(planeAlong(normal))
    layers.push(last.plane)
  }
}

// What still needs support, measured on a finished piece against the layers that build it.
import { clipConvex, meanOf } from '../../geometry/triangle'
import { along, dot, length, vectorAt, type Vec3 } from '../../geometry/vec3'
import { vectorArea } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, toleranceOf, vertexCount, type Mesh } from '../../mesh/mesh'
import { heightOver, heightsOver } from '../../mesh/section'
import { altitudeOf } from '../../mesh/stitch'
import { nextHalfEdge, triangleOfHalfEdge } from '../../mesh/topology'
import { gridOf } from '../../spatial/plan-grid'
import { overhangLimit } from '../printing/overhang'
import { layerAt, type Stack } from './layers'
import { TABLE } from './stance'

export interface Support {
  /** In mm², past the overhang angle: for each triangle, and in all. */
  areas: Float64Array
  area: number
  /** Lowest points that begin in the air although the walls around them are steep enough. */
  tips: Vec3[]
  /** The middle of the triangle that overhangs most. */
  worst?: Vec3
}

/** In tolerances: the normal of a narrower triangle is rounding. */
const SLIVER = 0.02

/** `whole` is the part, standing on z = 0. A face in the base plane needs no support if it lies on that or the table. */
export function supportOf({ mesh, base, layers }: Stack, whole: Mesh, overhangAngle: number): Support {
  const tolerance = toleranceOf(whole)
  const limit = overhangLimit(overhangAngle)
  const facets = facetsOf(mesh)
  const heights = heightsOver(base, mesh.positions)
  const layerOf = Uint32Array.from(heights, (_, v) => layerAt(layers, vectorAt(mesh.positions, v)))
  const isCarried = (p: Vec3): boolean =>
    gridOf(whole).contains(along(p, base.normal, -heightOver(base, p) - SLIVER * tolerance))

  const areas = facets.areas.map((area, t) => {
    const normal = vectorAt(facets.normals, t)
    const vertices = vectorAt(mesh.triangles, t)
    const [first, last] = [Math.min, Math.max].map((pick) => pick(...vertices.map((v) => layerOf[v])))
    const hangs = (layer: number): boolean => -dot(normal, layers[layer].normal) > limit
    let sum = 0
    for (let from = first; from <= last; from++) {
      if (!hangs(from)) continue
      const corners = cornersOf(mesh, t)
      if (altitudeOf(corners) < SLIVER * tolerance) return 0
      if (vertices.every((v) => heights[v] <= tolerance)) return base === TABLE || isCarried(meanOf(corners)) ? 0 : area
      let to = from
      while (to < last && hangs(to + 1)) to++
      let strip: Vec3[] = corners
      if (from > first) strip = clipConvex(strip, (p) => heightOver(layers[from - 1], p))
      if (to < last) strip = clipConvex(strip, (p) => -heightOver(layers[to], p))
      sum += length(vectorArea(strip))
      from = to
    }
    return sum
  })

  // A vertex is a tip unless a neighbour is lower, it is the bottom of a pit, or its overhang is already counted.
  const isHeld = new Uint8Array(vertexCount(mesh))
  const facing = new Float64Array(vertexCount(mesh))
  mesh.triangles.forEach((v, h) => {
    const t = triangleOfHalfEdge(h)
    const up = layers[layerOf[v]].normal
    const other = mesh.triangles[nextHalfEdge(h)]
    const rise = dot(vectorAt(mesh.positions, other), up) - dot(vectorAt(mesh.positions, v), up)
    if (rise < 0 || (rise === 0 && other < v) || areas[t] > 0 || heights[v] <= tolerance) isHeld[v] = 1
    facing[v] += facets.areas[t] * dot(vectorAt(facets.normals, t), up)
  })
  const tips: Vec3[] = []
  isHeld.forEach((held, v) => {
    const p = vectorAt(mesh.positions, v)
    if (held || facing[v] >= 0) return
    if (!gridOf(whole).contains(along(p, layers[layerOf[v]].normal, -tolerance))) tips.push(p)
  })

  const most = areas.reduce((best, area, t) => (area > areas[best] ? t : best), 0)
  const area = areas.reduce((sum, part) => sum + part, 0)
  return { areas, area, tips, worst: area > 0 ? meanOf(cornersOf(mesh, most)) : undefined }
}

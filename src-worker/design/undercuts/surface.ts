// The part's surface after cuts, with what features and regions need to know about each triangle.
import { meanOf } from '../../geometry/triangle'
import { along, dot, length, sub, vectorAt, type Vec3 } from '../../geometry/vec3'
import { borderLoops, halfEdgeVector } from '../../mesh/loops'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, joinedMeshes, subMesh, type Mesh } from '../../mesh/mesh'
import { altitudeOf, stitched } from '../../mesh/stitch'
import { twinsOf } from '../../mesh/topology'

export interface Surface {
  mesh: Mesh
  twins: Int32Array
  areas: Float64Array
  /** Those of the part's triangles: a tiny fragment's own would be noise. */
  normals: Float64Array
  /** The triangle of the part that each one lies in. */
  source: Uint32Array
  /** Bit k: direction k reaches the triangle. */
  reach: Uint32Array
}

/** Loose triangles that tile some triangles of a surface. */
export interface Fragments {
  mesh: Mesh
  parent: Uint32Array
  reach: Uint32Array
}

/** A point that stands for `area` of a surface's `triangle`, which lies in the part's triangle `source`. */
export interface Probe {
  point: Vec3
  area: number
  triangle: number
  source: number
}

export function surfaceOf(mesh: Mesh): Surface {
  const facets = facetsOf(mesh)
  const source = Uint32Array.from(facets.areas.keys())
  return { mesh, twins: twinsOf(mesh), ...facets, source, reach: new Uint32Array(source.length) }
}

export const uncut = ({ mesh }: Surface, members: number[]): Fragments => ({
  mesh: subMesh(mesh, members),
  parent: new Uint32Array(members),
  reach: new Uint32Array(members.length),
})

export function someFragments({ mesh, parent, reach }: Fragments, test: (fragment: number) => boolean): Fragments {
  const kept = parent.map((_, f) => f).filter(test)
  return { mesh: subMesh(mesh, kept), parent: kept.map((f) => parent[f]), reach: kept.map((f) => reach[f]) }
}

export const joinedFragments = (a: Fragments, b: Fragments): Fragments => ({
  mesh: joinedMeshes([a.mesh, b.mesh]),
  parent: new Uint32Array([...a.parent, ...b.parent]),
  reach: new Uint32Array([...a.reach, ...b.reach]),
})

/** The fragments as a surface of their own, and the triangle of `base` that each of its triangles lies in. */
export function refined(base: Surface, fragments: Fragments, tolerance: number): Surface & { parent: Uint32Array } {
  const { mesh, fragment } = stitched(base.mesh, base.twins, fragments.mesh, fragments.parent, 1e-7 * tolerance)
  const parent = new Uint32Array(fragment.map((f) => fragments.parent[f]))
  const normals = new Float64Array(3 * parent.length)
  for (let i = 0; i < normals.length; i++) normals[i] = base.normals[3 * parent[Math.floor(i / 3)] + (i % 3)]
  const reach = new Uint32Array(fragment.map((f) => fragments.reach[f]))
  const source = parent.map((t) => base.source[t])
  return { mesh, twins: twinsOf(mesh), areas: facetsOf(mesh).areas, normals, source, reach, parent }
}

export const allTriangles = ({ areas }: Surface): number[] => [...areas.keys()]

export const areaOfPatch = ({ areas }: Surface, members: number[]): number =>
  members.reduce((sum, t) => sum + areas[t], 0)

/** Larger first. Areas that differ only by rounding keep their order, so that it survives a rotation. */
export const byArea = (a: { area: number }, b: { area: number }): number =>
  Math.abs(a.area - b.area) > 1e-6 * a.area ? b.area - a.area : 0

export const largestFirst = (surface: Surface, patches: number[][]): number[][] =>
  patches
    .map((patch) => ({ patch, area: areaOfPatch(surface, patch) }))
    .sort(byArea)
    .map(({ patch }) => patch)

/** Narrower than the tolerance, on average and in each triangle: the noise of tessellation. */
export function isSliver(surface: Surface, members: number[], tolerance: number): boolean {
  const { mesh, areas, twins } = surface
  if (members.some((t) => areas[t] > tolerance ** 2 && altitudeOf(cornersOf(mesh, t)) > 2 * tolerance)) return false
  const border = borderLoops(members, twins).flat()
  const perimeter = border.reduce((sum, h) => sum + length(halfEdgeVector(mesh, h)), 0)
  return 2 * areaOfPatch(surface, members) <= tolerance * perimeter
}

/** A point on the patch near its middle, to show the user. */
export function placeOf(surface: Surface, members: number[]): Vec3 {
  const centres = members.map((t) => meanOf(cornersOf(surface.mesh, t)))
  const area = areaOfPatch(surface, members)
  const middle = members.reduce<Vec3>((sum, t, i) => along(sum, centres[i], surface.areas[t] / area), [0, 0, 0])
  return centres.reduce((a, b) => (length(sub(b, middle)) < length(sub(a, middle)) ? b : a))
}

/** The least and the greatest p·direction. */
export function spanOf({ mesh }: Surface, members: number[], direction: Vec3): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const t of members) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const level = dot(vectorAt(mesh.positions, mesh.triangles[h]), direction)
      low = Math.min(low, level)
      high = Math.max(high, level)
    }
  }
  return [low, high]
}

/** At least one probe in every triangle, and about `count` more in the large ones, on a regular grid. */
export function probesOf(surface: Surface, members: number[], count: number): Probe[] {
  const share = areaOfPatch(surface, members) / count
  const probes: Probe[] = []
  for (const triangle of members) {
    if (surface.areas[triangle] === 0) continue
    const [a, b, c] = cornersOf(surface.mesh, triangle)
    const steps = Math.ceil(Math.sqrt(surface.areas[triangle] / share))
    const [area, source] = [surface.areas[triangle] / steps ** 2, surface.source[triangle]]
    const put = (u: number, v: number): number =>
      probes.push({ point: along(along(a, sub(b, a), u / steps), sub(c, a), v / steps), area, triangle, source })
    for (let i = 0; i < steps; i++) {
      for (let j = 0; i + j < steps; j++) {
        put(i + 1 / 3, j + 1 / 3)
        if (i + j < steps - 1) put(i + 2 / 3, j + 2 / 3)
      }
    }
  }
  return probes
}

export const areaOfProbes = (probes: Probe[]): number => probes.reduce((sum, { area }) => sum + area, 0)

/** About `count` probes, picked in proportion to their areas; each stands for an equal share of the whole. */
export function thinned(probes: Probe[], count: number): Probe[] {
  if (probes.length <= count) return probes
  const share = areaOfProbes(probes) / count
  const kept: Probe[] = []
  let due = 0.5
  for (const probe of probes) {
    due += probe.area / share
    if (due >= 1) kept.push({ ...probe, area: Math.floor(due) * share })
    due %= 1
  }
  return kept
}

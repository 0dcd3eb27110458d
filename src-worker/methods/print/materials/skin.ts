// The surface of what is still to be divided, and the ways to cut its triangles finer without moving it.
import { distance, lerp, vectorAt } from '../../../geometry/vec3'
import { patchesOf } from '../../../mesh/faces'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { meshOf, subMesh, triangleCount, vertexCount, type Mesh } from '../../../mesh/mesh'
import { nextHalfEdge, twinsOf } from '../../../mesh/topology'
import { gridOf } from '../../../spatial/plan-grid'

/** The colour of a face that an earlier cut exposed. Any piece may take it. */
export const HIDDEN = -1

export interface Skin {
  mesh: Mesh
  /** Per triangle: an index into the palette, or HIDDEN. */
  colours: Int32Array
}

/** `sources` gives the triangle that each was cut from. Old vertices keep their numbers. */
export type FinerSkin = Skin & { sources: Uint32Array }

/** A level that passes nearer to a vertex than this share of an edge goes through it, and leaves no sliver. */
const SNAP = 0.15

export const trianglesWhere = ({ mesh }: { mesh: Mesh }, test: (t: number) => unknown): number[] => {
  const found: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) if (test(t)) found.push(t)
  return found
}

export function maskOf({ mesh }: { mesh: Mesh }, triangles: number[]): Uint8Array {
  const mask = new Uint8Array(triangleCount(mesh))
  for (const t of triangles) mask[t] = 1
  return mask
}

export const halfEdgeLength = ({ positions, triangles }: Mesh, h: number): number =>
  distance(vectorAt(positions, triangles[h]), vectorAt(positions, triangles[nextHalfEdge(h)]))

/** Splits each edge for one of whose half-edges `shareAt` says how far along. 0 leaves it whole. */
export function splitEdges({ mesh, colours }: Skin, shareAt: (halfEdge: number) => number): FinerSkin {
  const { triangles } = mesh
  const positions = Array.from(mesh.positions)
  const at = (v: number) => vectorAt(positions, v)
  const keyOf = (a: number, b: number): number => Math.min(a, b) * vertexCount(mesh) + Math.max(a, b)
  const added = new Map<number, number>()
  triangles.forEach((a, h) => {
    const [b, share] = [triangles[nextHalfEdge(h)], shareAt(h)]
    if (share && !added.has(keyOf(a, b))) added.set(keyOf(a, b), positions.push(...lerp(at(a), at(b), share)) / 3 - 1)
  })

  const finer: number[] = []
  const sources: number[] = []
  for (let t = 0; t < triangleCount(mesh); t++) {
    const corners = vectorAt(triangles, t)
    const middles = corners.map((v, k) => added.get(keyOf(v, corners[(k + 1) % 3])))
    // Turned so that the edge from a to b is split if any is, and the edge from c to a only if all are.
    const first = Math.max(0, middles.findIndex((m, k) => m !== undefined && middles[(k + 2) % 3] === undefined)) // prettier-ignore
    const [a, b, c] = corners.map((_, k) => corners[(first + k) % 3])
    const [ab, bc, ca] = corners.map((_, k) => middles[(first + k) % 3])
    if (ab === undefined) finer.push(a, b, c)
    else if (bc === undefined) finer.push(a, ab, c, ab, b, c)
    else if (ca !== undefined) finer.push(a, ab, ca, ab, b, bc, bc, c, ca, ab, bc, ca)
    else if (distance(at(a), at(bc)) < distance(at(ab), at(c))) finer.push(ab, b, bc, a, ab, bc, a, bc, c)
    else finer.push(ab, b, bc, a, ab, c, ab, bc, c)
    while (3 * sources.length < finer.length) sources.push(t)
  }
  return {
    mesh: meshOf(positions, finer),
    colours: Int32Array.from(sources, (t) => colours[t]),
    sources: Uint32Array.from(sources),
  }
}

/** Halves the edges that `chosenOf` picks until none is over `longest`, or the mesh has grown too much. */
export function refined(skin: Skin, longest: number, chosenOf: (skin: FinerSkin) => (h: number) => unknown): FinerSkin {
  const most = 1.5 * skin.colours.length + 10_000
  let fine: FinerSkin = { ...skin, sources: Uint32Array.from(skin.colours, (_, t) => t) }
  while (fine.colours.length < most) {
    const [{ mesh, sources }, isChosen] = [fine, chosenOf(fine)]
    const isLong = (h: number): unknown => isChosen(h) && halfEdgeLength(mesh, h) > longest
    if (!mesh.triangles.some((_, h) => isLong(h))) break
    const next = splitEdges(fine, (h) => (isLong(h) ? 0.5 : 0))
    fine = { ...next, sources: next.sources.map((t) => sources[t]) }
  }
  return fine
}

/** Cuts the triangles of the mask `within` where `level`, given at their vertices, is zero. `above` marks the rest. */
export function cutAlong(skin: Skin, within: Uint8Array, level: Float64Array): FinerSkin & { above: Uint8Array } {
  const { triangles } = skin.mesh
  const crossingOf = (values: Float64Array, h: number): number => {
    const [a, b] = [values[triangles[h]], values[triangles[nextHalfEdge(h)]]]
    return within[Math.floor(h / 3)] && a * b < 0 ? a / (a - b) : 0
  }
  const snapped = level.slice()
  triangles.forEach((v, h) => {
    const share = crossingOf(level, h)
    if (share && share < SNAP) snapped[v] = 0
    if (share > 1 - SNAP) snapped[triangles[nextHalfEdge(h)]] = 0
  })
  const cut = splitEdges(skin, (h) => crossingOf(snapped, h))
  const above = Uint8Array.from(cut.sources, (source, t) => {
    const sumOf = (values: Float64Array): number => vectorAt(cut.mesh.triangles, t).reduce((sum, v) => sum + (values[v] ?? 0), 0) // prettier-ignore
    return Number(within[source] && (sumOf(snapped) || sumOf(level)) > 0)
  })
  return { ...cut, above }
}

/** The connected regions of each colour, least area first. */
export function regionsOf(skin: Skin): number[][] {
  const { colours, mesh } = skin
  const painted = trianglesWhere(skin, (t) => colours[t] !== HIDDEN)
  return byArea(skin, patchesOf(painted, twinsOf(mesh), (_, from, to) => colours[from] === colours[to])) // prettier-ignore
}

export function byArea({ mesh }: Skin, groups: number[][]): number[][] {
  const { areas } = facetsOf(mesh)
  return groups
    .map((group) => ({ group, area: group.reduce((sum, t) => sum + areas[t], 0) }))
    .sort((a, b) => a.area - b.area)
    .map(({ group }) => group)
}

/** The triangles of each separate lump of material, with the hollows inside it. Lumps that meet at a point are separate. */
export function lumpsOf(mesh: Mesh): number[][] {
  const found = patchesOf(
    trianglesWhere({ mesh }, () => true),
    twinsOf(mesh),
  )
  if (found.length === 1) return found
  const shells = found
    .map((triangles) => ({ triangles, mesh: subMesh(mesh, triangles) }))
    .map((shell) => ({ ...shell, volume: volumeOf(shell.mesh) }))
    .sort((a, b) => a.volume - b.volume)
  const lumps = shells.filter(({ volume }) => volume >= 0)
  for (const hollow of shells.filter(({ volume }) => volume < 0)) {
    const point = vectorAt(hollow.mesh.positions, 0)
    const owner = lumps.find((lump) => lump.volume > -hollow.volume && gridOf(lump.mesh).contains(point))
    if (owner) owner.triangles = owner.triangles.concat(hollow.triangles)
    else lumps.push(hollow)
  }
  return lumps.map(({ triangles }) => triangles)
}

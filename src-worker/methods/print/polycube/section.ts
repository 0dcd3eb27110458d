// Cuts a body by a plane in some of the places where they meet, and leaves it whole in the others: the plane of one
// joint also passes through other limbs. A boolean could only cut everywhere, and uniting again leaves films.
import { frameAlong } from '../../../geometry/frame'
import type { Plane } from '../../../geometry/plane'
import { dot, lerp, vectorAt } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { labelsOf } from '../../../mesh/faces'
import { borderLoops } from '../../../mesh/loops'
import { facetsOf } from '../../../mesh/measure'
import { meshOf, triangleCount, vertexCount } from '../../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { kernel } from '../../../solid/manifold'
import { bodiesOf, type Body } from './body'

/** One connected region of the plane inside the body. */
interface Cap {
  /** The fragments on its two sides. */
  above: number
  below: number
  /** Vertex triples, facing along the plane's normal. */
  triangles: number[]
}

export class Section {
  /** The body, with no triangle across the plane. */
  readonly body: Body
  /** The triangles of each part that the body would fall into if it were cut everywhere. */
  readonly fragments: number[][]
  readonly caps: Cap[]

  /** Vertices within `snap` mm of the plane count as on it. A face in the plane stays with its material. */
  constructor(whole: Body, plane: Plane, snap: number) {
    const { body, sides } = divided(whole, plane, snap)
    const { mesh } = (this.body = body)
    const twins = twinsOf(mesh)
    settle(sides, body, plane, twins)

    const sets = new DisjointSets(sides.length)
    twins.forEach((twin, h) => {
      const [t, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
      if (sides[t] === sides[other]) sets.join(t, other)
    })
    const upper = [...sides.keys()].filter((t) => sides[t] > 0)
    const regions = filled(body, plane, borderLoops(upper, twins))
    for (const { border } of regions)
      for (const h of border) {
        sets.join(triangleOfHalfEdge(h), triangleOfHalfEdge(border[0]))
        sets.join(triangleOfHalfEdge(twins[h]), triangleOfHalfEdge(twins[border[0]]))
      }
    this.fragments = sets.groups()
    const fragmentOf = labelsOf(this.fragments, sides.length)
    this.caps = regions.map(({ border: [h], triangles }) => ({
      above: fragmentOf[triangleOfHalfEdge(h)],
      below: fragmentOf[triangleOfHalfEdge(twins[h])],
      triangles,
    }))
  }

  /** The bodies, when only caps between fragments of different `owners` are cut. The new faces are tagged `cut`. */
  bodies(owners: ArrayLike<number>, cut: number): Body[] {
    const { mesh, images, cuts } = this.body
    const sets = new DisjointSets(this.fragments.length)
    for (const { above, below } of this.caps) if (owners[above] === owners[below]) sets.join(above, below)
    const triangles = Array.from(mesh.triangles)
    const members = this.fragments.map((fragment) => fragment.slice())
    for (const cap of this.caps) {
      if (owners[cap.above] === owners[cap.below]) continue
      for (let i = 0; i < cap.triangles.length; i += 3) {
        const [a, b, c] = cap.triangles.slice(i, i + 3)
        members[cap.below].push(triangles.push(a, b, c) / 3 - 1)
        members[cap.above].push(triangles.push(a, c, b) / 3 - 1)
      }
    }
    const tags = new Int32Array(triangles.length / 3).fill(cut)
    tags.set(cuts)
    return bodiesOf(
      { mesh: meshOf(mesh.positions, triangles), images, cuts: tags },
      sets.groups().map((group) => group.flatMap((fragment) => members[fragment])),
    )
  }
}

/** Splits the triangles that cross the plane. `sides` is 1 above it, −1 below it and 0 in it. */
function divided(body: Body, { normal, offset }: Plane, snap: number): { body: Body; sides: number[] } {
  const [positions, images] = [Array.from(body.mesh.positions), Array.from(body.images)]
  const heights = Array.from({ length: vertexCount(body.mesh) }, (_, v) => {
    const height = dot(vectorAt(positions, v), normal) - offset
    return Math.abs(height) > snap ? height : 0
  })
  const crossings = new Map<number, number>()
  const crossing = (a: number, b: number): number => {
    const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b)
    if (!crossings.has(key)) {
      const share = heights[a] / (heights[a] - heights[b])
      for (const points of [positions, images]) points.push(...lerp(vectorAt(points, a), vectorAt(points, b), share))
      crossings.set(key, heights.push(0) - 1)
    }
    return crossings.get(key)!
  }
  const [triangles, cuts, sides]: number[][] = [[], [], []]
  const halve = (a: number, b: number, opposite: number, cut: number): void => {
    visit(a, crossing(a, b), opposite, cut)
    visit(crossing(a, b), b, opposite, cut)
  }
  const visit = (a: number, b: number, c: number, cut: number): void => {
    if (heights[a] * heights[b] < 0) return halve(a, b, c, cut)
    if (heights[b] * heights[c] < 0) return halve(b, c, a, cut)
    if (heights[c] * heights[a] < 0) return halve(c, a, b, cut)
    triangles.push(a, b, c)
    cuts.push(cut)
    sides.push(Math.sign(heights[a] + heights[b] + heights[c]))
  }
  const corners = body.mesh.triangles
  for (let t = 0; t < triangleCount(body.mesh); t++)
    visit(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2], body.cuts[t])
  return {
    body: { mesh: meshOf(positions, triangles), images: new Float64Array(images), cuts: new Int32Array(cuts) },
    sides,
  }
}

/** Gives each flat patch in the plane the side of its material. A sliver's own normal means little, so they add up. */
function settle(sides: number[], { mesh }: Body, { normal }: Plane, twins: Int32Array): void {
  if (!sides.includes(0)) return
  const { normals, areas } = facetsOf(mesh)
  const patches = new DisjointSets(sides.length)
  twins.forEach((twin, h) => {
    const [t, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
    if (sides[t] === 0 && sides[other] === 0) patches.join(t, other)
  })
  const facing = new Float64Array(sides.length)
  sides.forEach((_, t) => (facing[patches.find(t)] += areas[t] * dot(vectorAt(normals, t), normal)))
  sides.forEach((side, t) => (sides[t] = side || (facing[patches.find(t)] > 0 ? -1 : 1)))
}

/** Triangulates loops of half-edges in a plane. Each region has one outer loop and the holes in it. */
function filled({ mesh }: Body, { normal }: Plane, loops: number[][]): { border: number[]; triangles: number[] }[] {
  if (loops.length === 0) return []
  const { x, y } = frameAlong(normal)
  const planOf = (h: number): [number, number] => {
    const point = vectorAt(mesh.positions, mesh.triangles[h])
    return [dot(point, x), dot(point, y)]
  }
  const corners = kernel.triangulate(loops.map((loop) => loop.map(planOf)))
  const vertexOf = loops.flat().map((h) => mesh.triangles[h])
  const loopOf = loops.flatMap((loop, n) => loop.map(() => n))
  const sets = new DisjointSets(loops.length)
  for (const [a, b, c] of corners) for (const other of [b, c]) sets.join(loopOf[other], loopOf[a])
  const groups = sets.groups()
  const regionOf = labelsOf(groups, loops.length)
  const regions = groups.map((group) => ({ border: group.flatMap((n) => loops[n]), triangles: [] as number[] }))
  for (const triple of corners) {
    const vertices = triple.map((corner) => vertexOf[corner])
    if (new Set(vertices).size === 3) regions[regionOf[loopOf[triple[0]]]].triangles.push(...vertices)
  }
  return regions
}

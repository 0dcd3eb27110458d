// The borders between a solid's patches, divided into the chains that each become one edge.
import { radians } from '../geometry/scalar'
import { closestOnSegment } from '../geometry/triangle'
import { angleBetween, distance, lerp, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import type { CadEdge } from './brep-text'
import type { CadPart } from './cad-part'
import type { PatchedMesh } from './patches'

/** Half-edges in a row between the same two patches. */
export interface Chain {
  halfEdges: number[]
  /** One more than the half-edges. */
  vertices: number[]
  /** The CAD edge that it runs along. */
  edge?: CadEdge
}

export interface Borders {
  /** A chain through a vertex that is held follows the mesh, as straight edges. */
  chainsWith(isHeld: (v: number) => boolean): Chain[]
  isBorder(h: number): boolean
  /** The border's half-edge after `h`, with the same face on its left. */
  after(h: number): number
}

/** A sharper turn of a border is a corner, and no step of a meshed curve. */
const CORNER = radians(50)
/** In tolerances: how far a border between two planes may stray from one straight edge. */
const STRAY = 1.5

/** In tolerances: what is left of that where the border must follow the mesh. */
const HELD_STRAY = 0.05

export function bordersOf({ mesh, twins, patches }: PatchedMesh, part: CadPart): Borders {
  const { positions, triangles } = mesh
  const at = (v: number): Vec3 => vectorAt(positions, v)
  const sidesOf = (h: number) => [h, twins[h]].map((g) => patches[triangleOfHalfEdge(g)])
  const near: Map<CadEdge, number>[] = []
  const edgesAt = (v: number): Map<CadEdge, number> => (near[v] ??= part.edgesAt(at(v)))
  const hasSeam = new Set(patches.filter((patch, t) => patches[t - 1] !== patch && [...(patch.edges ?? [])].some((edge) => part.seams.has(edge)))) // prettier-ignore

  function edgeAlong(h: number): CadEdge | undefined {
    const sides = sidesOf(h)
    const isInner = sides[0] === sides[1]
    if (isInner ? !hasSeam.has(sides[0]) : sides.every(({ source }) => source !== 'cad')) return undefined
    const [from, to] = [triangles[h], triangles[nextHalfEdge(h)]]
    const common = [...edgesAt(from).keys()].filter(
      (edge) =>
        edgesAt(to).has(edge) && (!isInner || part.seams.has(edge)) && sides.some(({ edges }) => edges?.has(edge)),
    )
    if (common.length === 0) return undefined
    const middle = part.edgesAt(lerp(at(from), at(to), 0.5))
    const misfit = (edge: CadEdge): number => edgesAt(from).get(edge)! + edgesAt(to).get(edge)! + middle.get(edge)!
    return common.filter((edge) => middle.has(edge)).sort((a, b) => misfit(a) - misfit(b))[0]
  }

  const edges: (CadEdge | undefined)[] = []
  const borders = new Uint8Array(triangles.length)
  const valences = new Uint32Array(positions.length / 3)
  twins.forEach((twin, h) => {
    if (twin < h) return
    edges[h] = edges[twin] = edgeAlong(h)
    if (!edges[h] && patches[triangleOfHalfEdge(h)] === patches[triangleOfHalfEdge(twin)]) return
    for (const g of [h, twin]) [borders[g], valences[triangles[g]]] = [1, valences[triangles[g]] + 1]
  })
  const isBorder = (h: number): boolean => borders[h] === 1
  function after(h: number): number {
    h = nextHalfEdge(h)
    while (!isBorder(h)) h = nextHalfEdge(twins[h])
    return h
  }

  /** Whether a chain ends with `h`. */
  function endsWith(h: number): boolean {
    const next = after(h)
    const [a, b, c] = [h, next, nextHalfEdge(next)].map((g) => at(triangles[g]))
    const edge = edges[h]
    if (valences[triangles[next]] !== 2 || edge !== edges[next]) return true
    if (!edge) return angleBetween(sub(b, a), sub(c, b)) > CORNER
    const closure = distance(...edge.ends) === 0 && part.vertexAt(b, [edge])
    return !!closure && [a, c].every((p) => distance(b, closure) < distance(p, closure))
  }

  const chains: Chain[] = []
  const isWalked = new Uint8Array(triangles.length)
  function walk(start: number): void {
    const halfEdges: number[] = []
    for (let h = start; !isWalked[h]; h = after(h)) {
      halfEdges.push(h)
      isWalked[h] = isWalked[twins[h]] = 1
      if (endsWith(h)) break
    }
    if (halfEdges.length) chains.push(chainOf(halfEdges))
  }
  const chainOf = (halfEdges: number[]): Chain => ({
    halfEdges,
    vertices: [...halfEdges, nextHalfEdge(halfEdges.at(-1)!)].map((h) => triangles[h]),
    edge: edges[halfEdges[0]],
  })
  function straightened(chain: Chain, stray: number): Chain[] {
    const { halfEdges, vertices } = chain
    const [first, last] = [at(vertices[0]), at(vertices.at(-1)!)]
    const strays = vertices.map((v) => distance(at(v), closestOnSegment(at(v), first, last)))
    const farthest = strays.indexOf(Math.max(...strays))
    if (strays[farthest] <= stray * part.tolerance) return [chain]
    return [halfEdges.slice(0, farthest), halfEdges.slice(farthest)].flatMap((half) =>
      straightened(chainOf(half), stray),
    )
  }
  borders.forEach((is, h) => is && endsWith(h) && walk(after(h)))
  // What is left are loops with no corner.
  borders.forEach((is, h) => is && walk(h))
  const chainsWith = (isHeld: (v: number) => boolean): Chain[] =>
    chains.flatMap((chain) => {
      if (chain.edge) return chain
      if (chain.vertices.every(isHeld)) return straightened(chain, HELD_STRAY)
      return sidesOf(chain.halfEdges[0]).every(({ surface }) => surface.kind === 'plane')
        ? straightened(chain, STRAY)
        : chain
    })
  return { chainsWith, isBorder, after }
}

// The surface as a graph of small patches of about one size, whatever its tessellation.
import { distance, dot, unit, vectorAt } from '../../geometry/vec3'
import { areaOf, facetsOf } from '../../mesh/measure'
import { triangleCount, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import { kernel, meshDataOf, scoped } from '../../solid/manifold'

/** Bits of `paint`. */
export const NO_SEAM = 1
export const NO_DEFORM = 2

export interface Sites {
  /** The part, with its long edges divided. */
  mesh: Mesh
  siteOf: Int32Array
  /** Per site, as are the next three: the triangle that stands for it. */
  seeds: number[]
  areas: Float64Array
  normals: Float64Array
  paint: Uint8Array
  /** Neighbouring sites, two per pair, and the length of their border. */
  pairs: number[]
  lengths: number[]
}

/** Triangles are divided into at least about the first number, and joined into at most about the second. */
const FEWEST = 1500
const MOST = 9000
/** Cosine: a site does not bend round an edge. */
const FLAT = 0.85

/** `part` lies near the origin. `paint` has bits for each of its triangles. */
export function sitesOf(part: Mesh, paint: Uint8Array): Sites {
  const area = areaOf(part)
  const { mesh, sources } = refined(part, Math.sqrt((4 * area) / FEWEST))
  const facets = facetsOf(mesh)
  const twins = twinsOf(mesh)
  const siteOf = new Int32Array(triangleCount(mesh)).fill(-1)
  const seeds: number[] = []
  const areas: number[] = []
  const normals: number[] = []
  for (const seed of siteOf.map((_, t) => t).sort((a, b) => facets.areas[b] - facets.areas[a] || a - b)) {
    if (siteOf[seed] >= 0) continue
    const normal = vectorAt(facets.normals, seed)
    const members = [seed]
    let sum = facets.areas[seed]
    siteOf[seed] = seeds.length
    for (const t of members) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = triangleOfHalfEdge(twins[h])
        if (siteOf[other] >= 0 || paint[sources[other]] !== paint[sources[seed]]) continue
        // The normal of a speck is noise.
        const isSpeck = facets.areas[other] < (1e-4 * area) / MOST
        const fits = sum + facets.areas[other] <= area / MOST && dot(normal, vectorAt(facets.normals, other)) > FLAT
        if (!isSpeck && !fits) continue
        siteOf[other] = seeds.length
        members.push(other)
        sum += facets.areas[other]
      }
    }
    seeds.push(seed)
    areas.push(sum)
    normals.push(...unit(normal))
  }
  return {
    mesh,
    siteOf,
    seeds,
    areas: Float64Array.from(areas),
    normals: Float64Array.from(normals),
    paint: Uint8Array.from(seeds, (t) => paint[sources[t]]),
    ...bordersOf(mesh, twins, siteOf, seeds.length),
  }
}

function refined({ positions, triangles }: Mesh, longest: number): { mesh: Mesh; sources: Uint32Array } {
  const faceID = new Uint32Array(triangles.length / 3).map((_, t) => t)
  const isLong = (v: number, h: number): boolean =>
    distance(vectorAt(positions, v), vectorAt(positions, triangles[nextHalfEdge(h)])) > longest
  if (!triangles.some(isLong)) return { mesh: { positions, triangles }, sources: faceID }
  const fine = scoped((own) => {
    const vertProperties = new Float32Array(positions)
    const solid = own(new kernel.Manifold(new kernel.Mesh({ numProp: 3, vertProperties, triVerts: triangles, faceID })))
    return meshDataOf(own(solid.refineToLength(longest)))
  })
  return { mesh: { positions: new Float64Array(fine.vertProperties), triangles: fine.triVerts }, sources: fine.faceID }
}

function bordersOf(mesh: Mesh, twins: Int32Array, siteOf: Int32Array, count: number): Pick<Sites, 'pairs' | 'lengths'> {
  const borders = new Map<number, number>()
  twins.forEach((twin, h) => {
    const [a, b] = [siteOf[triangleOfHalfEdge(h)], siteOf[triangleOfHalfEdge(twin)]]
    if (a >= b) return
    const length = distance(vectorAt(mesh.positions, mesh.triangles[h]), vectorAt(mesh.positions, mesh.triangles[twin]))
    borders.set(a * count + b, (borders.get(a * count + b) ?? 0) + length)
  })
  return {
    pairs: [...borders.keys()].flatMap((key) => [Math.floor(key / count), key % count]),
    lengths: [...borders.values()],
  }
}

/** Values per site, averaged with the neighbours' `rounds` times. */
export function blurred({ pairs }: Sites, start: Float64Array, rounds: number): Float64Array {
  const counts = new Float64Array(start.length).fill(1)
  for (const site of pairs) counts[site]++
  let values = start
  for (let round = 0; round < rounds; round++) {
    const sums = values.slice()
    for (let i = 0; i < pairs.length; i++) sums[pairs[i]] += values[pairs[i ^ 1]]
    values = sums.map((sum, site) => sum / counts[site])
  }
  return values
}

// Which directions can form each site: as it is, or once the surface gives a little.
import Flatbush from 'flatbush'
import { boundsOf, boxSize } from '../../geometry/box'
import { hemisphereSamples } from '../../geometry/sphere'
import { meanOf } from '../../geometry/triangle'
import { add, along, distance, dot, negate, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, toleranceOf, type Mesh } from '../../mesh/mesh'
import { addBit, bitsetOf, commonTo, hasBit, membersOf, type Bitset } from '../../solvers/bitset'
import { gridOf } from '../../spatial/plan-grid'
import { ABOVE, BELOW, blockedSides } from '../../visibility/sweep'
import { sceneWithProbes } from '../../visibility/sweep-scene'
import { NO_DEFORM, NO_SEAM, type Sites } from './sites'

export interface Rules {
  /** In mm: how far the molded surface may lie from the part's. */
  deviation: number
  /** The largest undercut island that may be absorbed, as its area in plan, in mm². */
  island: number
  /** The sine of the least draft on a face that keeps its shape. */
  draft: number
}

export interface Sight {
  /** Direction 2 a + 1 is the opposite of 2 a. The bitsets below are sets of these. */
  directions: Vec3[]
  /** Per site: the directions that see it, and those that may form it. */
  sees: Bitset[]
  forms: Bitset[]
  /** Air too far from the surface to be filled, and the directions that reach it. */
  air: Vec3[]
  reaches: Bitset[]
}

const AXES = 300
const LATTICE = 22
/** In deviations: how far steel may stay from a site. The rest is left for what the samples miss. */
export const REACH = 0.7
const AIR_LIFT = 1.3
/** In tolerances: probes clear an upright wall by this much. */
export const LIFT = 0.5

export interface Anchor {
  at: Vec3
  normal: Vec3
  /** One of the sites that it lies on. */
  site: number
}

/** The centre of each site's seed, in the sites' order, and then the seeds' corners; and which of them each site has. */
export function anchorsOf({ seeds }: Pick<Sites, 'seeds'>, mesh: Mesh): { anchors: Anchor[]; members: number[][] } {
  const { normals, areas } = facetsOf(mesh)
  const sums = new Float64Array(mesh.positions.length)
  mesh.triangles.forEach((v, h) => {
    const t = Math.floor(h / 3)
    for (let k = 0; k < 3; k++) sums[3 * v + k] += Math.sqrt(areas[t]) * normals[3 * t + k]
  })
  const anchors = seeds.map((t, site) => ({ at: meanOf(cornersOf(mesh, t)), normal: vectorAt(normals, t), site }))
  const known = new Map<number, number>()
  const anchorAt = (v: number, site: number): number => {
    if (!known.has(v))
      known.set(v, anchors.push({ at: vectorAt(mesh.positions, v), normal: unit(vectorAt(sums, v)), site }) - 1)
    return known.get(v)!
  }
  const members = seeds.map((t, site) => [site, ...[0, 1, 2].map((k) => anchorAt(mesh.triangles[3 * t + k], site))])
  return { anchors, members }
}

export const lifted = (anchors: Anchor[], height: number): Vec3[] =>
  anchors.map(({ at, normal }) => along(at, normal, height))

/** For each point, the directions along which it is open. */
export function openAlong(mesh: Mesh, points: Vec3[], directions: Vec3[]): Bitset[] {
  const bits = openBits(mesh, points, directions)
  const words = bits.length / points.length
  return points.map((_, i) => bits.subarray(i * words, (i + 1) * words))
}

/** The same, end to end: one word a point for up to 32 directions. Opposite directions in a row share one sweep. */
export function openBits(mesh: Mesh, points: Vec3[], directions: Vec3[]): Uint32Array {
  const words = bitsetOf(directions.length).length
  const bits = new Uint32Array(words * points.length)
  const scene = sceneWithProbes(mesh, points)
  let blocked: Uint8Array = new Uint8Array()
  let swept: Vec3 | undefined
  // One word of every point at a time, which stays in the processor's cache.
  const word = new Uint32Array(points.length)
  directions.forEach((direction, d) => {
    const side = swept && dot(swept, direction) < -1 + 1e-12 ? BELOW : ABOVE
    if (side === ABOVE) blocked = blockedSides(scene, (swept = direction))
    markOpen(word, blocked, side, d & 31)
    if ((d & 31) < 31 && d < directions.length - 1) return
    for (let i = 0; i < word.length; i++) bits[i * words + (d >> 5)] = word[i]
    word.fill(0)
  })
  // The sweep takes every probe for air.
  const grid = gridOf(mesh)
  points.forEach((p, i) => grid.contains(p) && bits.fill(0, i * words, (i + 1) * words))
  return bits
}

function markOpen(words: Uint32Array, blocked: Uint8Array, side: number, bit: number): void {
  for (let i = 0; i < words.length; i++) words[i] |= Number((blocked[i] & side) === 0) << bit
}

/** `axes` come first among the directions, followed by an even spread. `wanted` is more air to clear, where any direction can. */
export function sightOf(sites: Sites, axes: Vec3[], rules: Rules, wanted: Vec3[] = []): Sight {
  const { mesh } = sites
  const directions = [...axes, ...hemisphereSamples(AXES)].flatMap((axis) => [axis, negate(axis)])
  const { anchors, members } = anchorsOf(sites, mesh)
  const probes = [...lifted(anchors, LIFT * toleranceOf(mesh)), ...lifted(anchors, 0.99 * REACH * rules.deviation)]
  const air = fixedAir(
    mesh,
    [...lifted(anchors, AIR_LIFT * rules.deviation).slice(sites.seeds.length), ...lattice(mesh)],
    rules,
  )
  const open = openAlong(mesh, probes.concat(air, wanted), directions)
  const near = nearlyOpen(anchors, probes, open, REACH * rules.deviation)

  const sees = members.map((own) => shared(own.map((a) => open[a])))
  const forms = members.map((own, site) =>
    sites.paint[site] & NO_DEFORM
      ? sees[site].slice()
      : shared(own.map((a) => near[a])).map((w, i) => w | sees[site][i]),
  )
  const reaches = open.slice(probes.length)
  const counts = (_: unknown, i: number): boolean => i < air.length || reaches[i].some(Boolean)
  const sight = { directions, sees, forms, air: air.concat(wanted).filter(counts), reaches: reaches.filter(counts) }
  dropLargeIslands(sites, sight, rules.island)
  if (rules.draft > 0) dropLowDraft(sites, sight, rules.draft)
  joinSeamless(sites, sight)
  return sight
}

/** Those of the points that are in the air, and too far from the surface to be filled. */
function fixedAir(mesh: Mesh, points: Vec3[], { deviation }: Rules): Vec3[] {
  const grid = gridOf(mesh)
  return points.filter((p) => !grid.contains(p) && !grid.surfaceWithin(p, deviation))
}

function lattice(mesh: Mesh): Vec3[] {
  const bounds = boundsOf(mesh.positions)
  const size = boxSize(bounds)
  return Array.from({ length: LATTICE ** 3 }, (_, i) =>
    add(bounds.min, size.map((s, k) => (s * ((Math.floor(i / LATTICE ** k) % LATTICE) + 0.5)) / LATTICE) as Vec3),
  )
}

/** What the sets share. One that would leave nothing is passed over: two pieces meet on that site, or it is noise. */
function shared(sets: Bitset[]): Bitset {
  return sets.reduce((sum, set) => {
    const both = sum.map((word, w) => word & set[w])
    return both.some(Boolean) ? both : sum.some(Boolean) ? sum : set.slice()
  })
}

/** Per anchor, the directions that see some probe within `reach` in front of it. */
function nearlyOpen(anchors: Anchor[], probes: Vec3[], open: Bitset[], reach: number): Bitset[] {
  const index = new Flatbush(probes.length)
  for (const [x, y] of probes) index.add(x, y)
  index.finish()
  return anchors.map(({ at, normal }, a) => {
    const near = open[a].slice()
    for (const i of index.search(at[0] - reach, at[1] - reach, at[0] + reach, at[1] + reach)) {
      if (Math.abs(probes[i][2] - at[2]) > reach || distance(probes[i], at) > reach) continue
      if (dot(sub(probes[i], at), normal) > -reach / 4) for (let w = 0; w < near.length; w++) near[w] |= open[i][w]
    }
    return near
  })
}

function neighboursOf({ seeds, pairs }: Sites): number[][] {
  const neighbours = seeds.map((): number[] => [])
  pairs.forEach((site, i) => neighbours[site].push(pairs[i ^ 1]))
  return neighbours
}

/** An island is hidden surface with seen surface all round it. Its size is the area in plan that faces away. */
function dropLargeIslands(sites: Sites, { directions, sees, forms }: Sight, largest: number): void {
  const neighbours = neighboursOf(sites)
  const visited = new Int32Array(sees.length).fill(-1)
  const absorbed = directions.map((): number[] => [])
  forms.forEach((set, site) =>
    membersOf(set.map((word, w) => word & ~sees[site][w])).forEach((d) => absorbed[d].push(site)),
  )
  directions.forEach((direction, d) => {
    if (absorbed[d].reduce((sum, site) => sum + sites.areas[site], 0) < largest) return
    for (const start of absorbed[d]) {
      if (visited[start] === d) continue
      const island = [start]
      visited[start] = d
      let [area, isEnclosed] = [0, true]
      for (const site of island) {
        area += sites.areas[site] * Math.max(0, -dot(vectorAt(sites.normals, site), direction))
        for (const other of neighbours[site]) {
          if (visited[other] === d || hasBit(sees[other], d)) continue
          if (!hasBit(forms[other], d)) isEnclosed = false
          else visited[island[island.push(other) - 1]] = d
        }
      }
      if (isEnclosed && area >= largest) for (const site of island) forms[site][d >> 5] &= ~(1 << d)
    }
  })
}

function dropLowDraft({ normals }: Sites, { directions, sees, forms }: Sight, least: number): void {
  sees.forEach((seen, site) => {
    const low = bitsetOf(directions.length)
    directions.forEach((direction, d) => Math.abs(dot(vectorAt(normals, site), direction)) < least && addBit(low, d))
    for (const set of [seen, forms[site]]) set.forEach((word, w) => (set[w] = word & ~low[w]))
  })
}

/** One piece must form the whole of each no-seam area. */
function joinSeamless({ pairs, paint }: Sites, { forms }: Sight): void {
  const areas = new DisjointSets(forms.length)
  for (let i = 0; i < pairs.length; i += 2)
    if (paint[pairs[i]] & paint[pairs[i + 1]] & NO_SEAM) areas.join(pairs[i], pairs[i + 1])
  for (const area of areas.groups()) {
    const common = commonTo(area.map((site) => forms[site]))
    for (const site of area) forms[site] = common
  }
}

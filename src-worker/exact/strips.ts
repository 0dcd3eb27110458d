// Finds the rows of narrow facets that stand for one ruled face: the lands and the ramps of a parting surface.
import { boxHolds, grownBox } from '../geometry/box'
import { radians } from '../geometry/scalar'
import { angleBetween, cross, distance, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { gridOf } from '../spatial/plan-grid'
import { cornersOf, subMesh } from '../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import type { PatchedMesh } from './patches'
import { isUntouched, type Tile } from './tiles'

/** Triangles in a row between two rails. */
export interface Strip {
  solid: PatchedMesh
  tiles: Tile[]
  /** The edges across it, in order, each as its vertex on the first rail and on the second. The triangles lie between them. */
  rungs: [number, number][]
  triangles: number[]
}

/** The most that a rail turns, or a ruling swings, from one step to the next. */
const SHARPEST = radians(33)
/** In tolerances: over a shorter way, a rail's direction is noise. */
const SHORTEST_STEP = 4
const FEWEST_TILES = 3
const MOST_TRIANGLES = 6
/** A tile that is known to be in a strip of this many is not searched from. */
const LONG_ENOUGH = 12

/** In tolerances: how near a strip the tiles of another solid lie that mate with it. */
const MATING = 1

export function stripsOf(tiles: Tile[], tolerance: number): Strip[] {
  const small = tiles.filter((tile) => isUntouched(tile) && tile.triangles.length <= MOST_TRIANGLES)
  const free = new Set(small.filter(({ mates }) => mates.every((mate) => mate.triangles.length <= 2 * MOST_TRIANGLES)))
  const owners = new Map(tiles.map(({ solid }) => [solid, [] as Tile[]]))
  for (const tile of free) for (const t of tile.triangles) owners.get(tile.solid)![t] = tile
  const longestAt = ({ solid, triangles }: Tile): Strip | undefined => {
    const tileOf = (t: number): Tile | undefined =>
      free.has(owners.get(solid)![t]) ? owners.get(solid)![t] : undefined
    const found = [0, 1, 2].flatMap((k) => stripFrom(solid, 3 * triangles[0] + k, tileOf, tolerance) ?? [])
    return found.sort((a, b) => b.tiles.length - a.tiles.length)[0]
  }

  // The longest strips are taken first, so that a short one across a land and its ramp does not part them.
  const counts = new Map<Tile, number>()
  for (const tile of free) {
    const strip = (counts.get(tile) ?? 0) < LONG_ENOUGH ? longestAt(tile) : undefined
    for (const one of strip?.tiles ?? []) counts.set(one, Math.max(counts.get(one) ?? 0, strip!.tiles.length))
  }
  const strips: Strip[] = []
  for (const [tile] of [...counts].sort((a, b) => b[1] - a[1]))
    for (let strip; free.has(tile) && (strip = longestAt(tile));) {
      const mates = new Set(matesOf(strip, tiles, tolerance))
      // A facet that mates with a larger face must stay flat, as that one does.
      const bound = strip.tiles.filter((one) => one.mates.some((mate) => !mates.has(mate) && mate.area > one.area))
      for (const one of bound.length ? bound : [...strip.tiles, ...mates]) free.delete(one)
      if (bound.length === 0) strips.push(strip)
    }
  return strips
}

/** The tiles of other solids that lie against a strip. Each solid lost other slivers, so they need not match its own. */
export function matesOf({ solid, triangles }: Strip, tiles: Tile[], tolerance: number): Tile[] {
  const reach = MATING * tolerance
  const grid = gridOf(subMesh(solid.mesh, triangles))
  const box = grownBox(grid.bounds, reach)
  const isNear = (p: Vec3): boolean => grid.surfaceWithin(p, reach)
  const isAgainst = ({ points, bounds }: Tile): boolean =>
    boxHolds(box, bounds.min) && boxHolds(box, bounds.max) && points.every(isNear)
  return tiles.filter((tile) => tile.solid !== solid && isUntouched(tile) && isAgainst(tile))
}

/** The stretch of a strip between two of its triangles, if that is still a strip. A tile goes into it whole, or not at all. */
export function stretchOf({ solid, tiles, triangles, rungs }: Strip, from: number, to: number): Strip | undefined {
  const kept = triangles.slice(from, to)
  const whole = tiles.filter((tile) => tile.triangles.every((t) => kept.includes(t)))
  const inWhole = new Set(whole.flatMap((tile) => tile.triangles))
  const [first, last] = [kept.findIndex((t) => inWhole.has(t)), kept.findLastIndex((t) => inWhole.has(t))]
  if (whole.length < FEWEST_TILES || last + 1 - first !== inWhole.size) return undefined
  return {
    solid,
    tiles: whole,
    triangles: kept.slice(first, last + 1),
    rungs: rungs.slice(from + first, from + last + 2),
  }
}

/** The strip that has the half-edge `rail` on a rail, as far as it runs both ways. */
function stripFrom(
  solid: PatchedMesh,
  rail: number,
  tileOf: (t: number) => Tile | undefined,
  tolerance: number,
): Strip | undefined {
  const { mesh, twins } = solid
  const at = (v: number): Vec3 => vectorAt(mesh.positions, v)
  const [from, to, apex] = [rail, nextHalfEdge(rail), nextHalfEdge(nextHalfEdge(rail))]
  const vertex = (h: number): number => mesh.triangles[h]
  const rails = [[vertex(from), vertex(to)], [vertex(apex)]]
  const strip: Omit<Strip, 'tiles'> = {
    solid,
    triangles: [triangleOfHalfEdge(rail)],
    rungs: [[vertex(from), vertex(apex)], [vertex(to), vertex(apex)]], // prettier-ignore
  }
  const used = new Set(rails.flat())
  /** How far a rail turns if it goes on to `p`. One that has no direction yet takes the other's. */
  const turnTo = (side: number, p: Vec3): number => {
    const step = sub(p, at(rails[side].at(-1)!))
    const [way] = [side, 1 - side].flatMap((k) => {
      const end = at(rails[k].at(-1)!)
      const before = rails[k].findLast((v) => distance(at(v), end) > SHORTEST_STEP * tolerance) ?? rails[k][0]
      return rails[k].length > 1 ? [sub(end, at(before))] : []
    })
    const turn = angleBetween(way, step)
    return turn < Math.PI / 2
      ? turn * Math.min(1, distance(p, at(rails[side].at(-1)!)) / (SHORTEST_STEP * tolerance))
      : turn
  }

  for (let exit of [to, apex]) {
    for (;;) {
      const entry = twins[exit]
      const [t, corner] = [triangleOfHalfEdge(entry), nextHalfEdge(nextHalfEdge(entry))]
      if (!tileOf(t) || used.has(vertex(corner))) break
      const [p, rung] = [at(vertex(corner)), strip.rungs.at(-1)!]
      const turns = [0, 1].map((side) => turnTo(side, p))
      const side = Number(turns[1] < turns[0])
      const kept = rung[1 - side]
      const swing = angleBetween(sub(at(rung[side]), at(kept)), sub(p, at(kept)))
      const isFold =
        angleBetween(
          ...(strip.triangles
            .slice(-1)
            .concat(t)
            .map((one) => normalOf(solid, one)) as [Vec3, Vec3]),
        ) >
        2 * SHARPEST
      if (turns[side] > SHARPEST || swing > 2 * SHARPEST || isFold) break
      rails[side].push(vertex(corner))
      used.add(vertex(corner))
      strip.triangles.push(t)
      strip.rungs.push(side ? [kept, vertex(corner)] : [vertex(corner), kept])
      exit = vertex(nextHalfEdge(entry)) === kept ? nextHalfEdge(entry) : corner
    }
    for (const list of [...rails, strip.triangles, strip.rungs]) list.reverse()
  }

  const members = new Set(strip.triangles)
  const isWhole = (t: number): boolean => members.has(t) && tileOf(t)!.triangles.every((other) => members.has(other))
  const seed = strip.triangles.indexOf(triangleOfHalfEdge(rail))
  let [first, last] = [seed, seed]
  while (isWhole(strip.triangles[first - 1])) first--
  while (isWhole(strip.triangles[last + 1])) last++
  const tiles = [...new Set(strip.triangles.map((t) => tileOf(t)!))]
  return isWhole(strip.triangles[seed]) ? stretchOf({ ...strip, tiles }, first, last + 1) : undefined
}

function normalOf({ mesh }: PatchedMesh, t: number): Vec3 {
  const [a, b, c] = cornersOf(mesh, t)
  return cross(sub(b, a), sub(c, a))
}

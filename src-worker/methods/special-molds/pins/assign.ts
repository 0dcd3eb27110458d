// Which wall forms which surface: the one that it faces best, unless it is hidden from it or others' pins are in the way.
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { axisOf, WALLS, type Lattice, type Pin } from './lattice'
import type { Surface } from './surface'

/** In place of a wall: none sees the sample, or it has given way on all that do. */
export const HIDDEN = 6
export const CROWDED = 7

/** Cosines nearer than this are a tie. */
const TIE = 1e-6
/** Surface with no other wall to go to counts this many times in a conflict, as giving way may lose it altogether. */
const STRANDED_WEIGHT = 8

export interface Assignment {
  /** Per sample: a wall, HIDDEN or CROWDED. */
  walls: Uint8Array
  regions: { wall: number; area: number }[]
  /** The areas moved off their best wall because it cannot see them, and to clear other pins. */
  movedHidden: number
  movedCrossed: number
}

/** The two walls of a `favoured` axis get all that they see, as the halves of an ordinary mold would. */
export function assignWalls(surface: Surface, lattice: Lattice, favoured?: number): Assignment {
  const { areas } = surface
  const rankOf = (sample: number, wall: number): number => {
    const facing = surface.facing(sample, wall)
    return facing > 0 && axisOf(wall) === favoured ? facing + 1 : facing
  }
  // A bit per wall. A sample never gets back a wall that it has lost, so the rounds come to an end.
  const tried = new Uint8Array(areas.length)
  let movedHidden = 0
  function nextWall(sample: number): number {
    for (;;) {
      let best = -1
      for (let wall = 0; wall < WALLS.length; wall++) {
        if (tried[sample] & (1 << wall)) continue
        if (best < 0 || rankOf(sample, wall) > rankOf(sample, best) + TIE) best = wall
      }
      if (best < 0) return CROWDED
      tried[sample] |= 1 << best
      if (surface.sees(sample, best)) return best
    }
  }
  const walls = new Uint8Array(areas.length).map((_, sample) => {
    const wall = nextWall(sample)
    if (wall === CROWDED) return HIDDEN
    if (tried[sample] !== 1 << wall) movedHidden += areas[sample]
    return wall
  })

  // Each sample's next wall, found when a conflict first asks for it.
  const reserves = new Int8Array(areas.length).fill(-1)
  const reserveOf = (sample: number): number =>
    reserves[sample] < 0 ? (reserves[sample] = nextWall(sample)) : reserves[sample]
  const moved = new Uint8Array(areas.length)
  for (;;) {
    const regions = regionsOf(surface, walls)
    const rivals = conflictsOf(lattice, walls, regions)
    const weights = new Float64Array(areas.length)
    for (let sample = 0; sample < areas.length; sample++) {
      const region = regions[sample]
      const isStranded = rivals.has(region) && reserveOf(sample) === CROWDED
      weights[region] += areas[sample] * (isStranded ? STRANDED_WEIGHT : 1)
    }
    if (rivals.size === 0) {
      return {
        walls,
        regions: [...new Set(regions)].map((region) => ({ wall: walls[region], area: weights[region] })),
        movedHidden,
        movedCrossed: areas.reduce((sum, area, sample) => sum + area * moved[sample], 0),
      }
    }
    const losers = losersOf(rivals, weights, walls)
    for (let sample = 0; sample < areas.length; sample++) {
      if (!losers[regions[sample]]) continue
      walls[sample] = reserveOf(sample)
      reserves[sample] = -1
      moved[sample] = 1
    }
  }
}

/** A pin forms the part where its centre line first meets surface that its wall was given. */
export const isActive = (pin: Pin, walls: Uint8Array): boolean => pin.sample >= 0 && walls[pin.sample] === pin.wall

/** Per sample, one sample that stands for its region. */
function regionsOf({ twins }: Surface, walls: Uint8Array): Int32Array {
  const sets = new DisjointSets(walls.length)
  for (let h = 0; h < twins.length; h++) {
    const sample = triangleOfHalfEdge(h), other = triangleOfHalfEdge(twins[h]) // prettier-ignore
    if (twins[h] > h && walls[sample] === walls[other]) sets.join(other, sample)
  }
  return new Int32Array(walls.length).map((_, sample) => sets.find(sample))
}

/** The regions whose sweeps hold the centre of one cell. Within a cell of both tips, the overlap is only local. */
function conflictsOf(lattice: Lattice, walls: Uint8Array, regions: Int32Array): Map<number, Set<number>> {
  const rivals = new Map<number, Set<number>>()
  const note = (a: number, b: number): unknown => rivals.get(a)?.add(b) ?? rivals.set(a, new Set([b]))
  // A bit per wall whose sweep holds the cell.
  const swept = new Uint8Array(lattice.owners.length)
  for (const pin of lattice.pins) {
    if (!isActive(pin, walls)) continue
    for (let depth = 0; depth + 0.5 < pin.target; depth++) {
      const cell = lattice.cellAt(pin, depth)
      for (let wall = 0; swept[cell] >> wall; wall++) {
        if (!(swept[cell] & (1 << wall))) continue
        const other = lattice.pinThrough(wall, cell)
        if (Math.max(pin.target - depth, other.target - lattice.depthOf(wall, cell)) <= 1.5) continue
        note(regions[pin.sample], regions[other.sample])
        note(regions[other.sample], regions[pin.sample])
      }
      swept[cell] |= 1 << pin.wall
    }
  }
  return rivals
}

/** Heaviest first, each region either moves or moves all its rivals, whichever is less surface. */
function losersOf(rivals: Map<number, Set<number>>, weights: Float64Array, walls: Uint8Array): Uint8Array {
  const losers = new Uint8Array(weights.length)
  for (const region of [...rivals.keys()].sort((a, b) => weights[b] - weights[a] || walls[a] - walls[b])) {
    if (losers[region]) continue
    const standing = [...rivals.get(region)!].filter((rival) => !losers[rival])
    const total = standing.reduce((sum, rival) => sum + weights[rival], 0)
    for (const loser of weights[region] < total ? [region] : standing) losers[loser] = 1
  }
  return losers
}

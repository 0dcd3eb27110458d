// Sets the pins: those that form the part first, then those that close the gaps between them.
import { isActive } from './assign'
import { flood, neededDepths, type Cavity } from './cavity'
import type { Lattice, Pin } from './lattice'

export interface Setting {
  cavity: Cavity
  /** Forming pins that another wall's pins stopped before their target. */
  stoppedShort: number
  /** Rings of sealing pins that it took to close the cavity. */
  rings: number
}

const MOST_FILLING_ROUNDS = 6

const squarestFirst = (pins: Pin[]): Pin[] => [...pins].sort((a, b) => b.facing - a.facing)

/** `inside` lists the cells in the part. Only forming pins may pass the `stroke`, for the caller to refuse. */
export function setPins(lattice: Lattice, walls: Uint8Array, inside: number[], stroke: number): Setting {
  const forming = lattice.pins.filter((pin) => isActive(pin, walls))
  for (const pin of squarestFirst(forming)) {
    pin.role = 'forming'
    lattice.advance(pin, pin.target)
  }
  const stoppedShort = forming.filter(({ depth, target }) => depth < target).length

  let [cavity, ring, rings] = [flood(lattice, inside), forming, 0]
  for (; cavity.leak; rings++) {
    ring = ringAround(lattice, ring)
    if (ring.length === 0) return { cavity, stoppedShort, rings }
    for (const pin of squarestFirst(ring)) {
      pin.role = 'sealing'
      lattice.advance(pin, Math.min(pin.target, stroke))
    }
    cavity = flood(lattice, inside)
  }

  let needed = neededDepths(lattice, cavity)
  for (let round = 0; round < MOST_FILLING_ROUNDS && fillPockets(lattice, cavity, needed, stroke); round++) {
    cavity = flood(lattice, inside)
    needed = neededDepths(lattice, cavity)
  }
  for (const pin of lattice.pins) {
    if (pin.role === 'forming' && pin.depth > 0) continue
    lattice.retract(pin, needed.get(pin) ?? 0)
    pin.role = pin.depth > 0 ? 'sealing' : 'idle'
  }
  // The proof is of the pins as they are delivered.
  return { cavity: flood(lattice, inside), stoppedShort, rings }
}

/** The idle pins next to `pins`; failing those, all idle pins, as a wall may have no forming pin to start from. */
function ringAround(lattice: Lattice, pins: Pin[]): Pin[] {
  const ring = new Set<Pin>()
  for (const { wall, row, column } of pins) {
    for (let i = 0; i < 9; i++) {
      const pin = lattice.pinAt(wall, row + (i % 3) - 1, column + Math.floor(i / 3) - 1)
      if (pin?.role === 'idle') ring.add(pin)
    }
  }
  return ring.size ? [...ring] : lattice.pins.filter(({ role }) => role === 'idle')
}

/**
 * A sealed cavity may still hold air that is no part of the part. Any pin that can reach such a cell does so, and
 * pushes back the pins in its way that do not bound the cavity there. The cavity only shrinks. Returns whether it did.
 */
function fillPockets(lattice: Lattice, { cells }: Cavity, needed: Map<Pin, number>, stroke: number): boolean {
  let filled = false
  for (const pin of squarestFirst(lattice.pins.filter(({ depth, target }) => depth < target))) {
    const opposite = lattice.opposite(pin)
    let reach = Math.min(pin.target, stroke, lattice.spanOf(pin) - (needed.get(opposite) ?? 0))
    let goal = 0
    const inTheWay: [Pin, number, number][] = []
    for (let depth = Math.floor(pin.depth); depth < reach; depth++) {
      const cell = lattice.cellAt(pin, depth)
      if (cells[cell] && !lattice.owners[cell] && depth + 0.5 < reach) goal = depth + 1
      if (!lattice.isCrossed(pin, cell)) continue
      for (const wall of [2 * lattice.owners[cell] - 2, 2 * lattice.owners[cell] - 1]) {
        const [other, entry] = [lattice.pinThrough(wall, cell), lattice.depthOf(wall, cell)]
        if ((needed.get(other) ?? 0) > entry) reach = depth
        else inTheWay.push([other, entry, depth])
      }
    }
    if (goal === 0) continue
    goal = Math.min(reach, pin.target < goal + 1 ? pin.target : goal)
    for (const [other, entry, depth] of inTheWay) if (depth < goal) lattice.retract(other, entry)
    lattice.retract(opposite, lattice.spanOf(pin) - goal)
    lattice.advance(pin, goal)
    needed.set(pin, pin.depth)
    filled = true
  }
  return filled
}

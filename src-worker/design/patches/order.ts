// The order in which pieces come off. Each takes all that is over it, so an early piece may cut a later one apart.
import { aroundCell, columnsOf, IN_PART, isDuty, type Air } from './air'

export interface Order {
  pieces: number[]
  /** Estimated, in pieces: bodies that are cut off, and surface that goes to another piece than was meant. */
  harm: number
}

/** In pieces, for the whole surface; and for a body that a neighbour could probably adopt. */
const STOLEN = 4
const STRAY = 0.15
/** For a side piece that waits for a half, which squeezes it more than the lattice shows. */
const BURIED = 0.25
const MOST_TRIALS = 32

/** All orders that a descent tried, best first. */
export function ordersOf(air: Air): Order[] {
  const count = air.frames.length
  if (count === 2) return [{ pieces: [0, 1], harm: 0 }]
  const harmOf = simulator(air)
  const tried = new Map<string, Order>()
  const rate = (pieces: number[]): Order => {
    if (!tried.has(pieces.join())) tried.set(pieces.join(), { pieces, harm: harmOf(pieces) })
    return tried.get(pieces.join())!
  }
  const sides = Array.from({ length: count - 2 }, (_, i) => i + 2)
  let [best] = [rate([...sides, 0, 1]), rate([0, 1, ...sides])].sort((a, b) => a.harm - b.harm)
  for (let before: Order | undefined; before !== best;) {
    before = best
    for (const piece of before.pieces) {
      for (let place = 0; place < count && tried.size < MOST_TRIALS; place++) {
        const trial = rate(best.pieces.filter((other) => other !== piece).toSpliced(place, 0, piece))
        if (trial.harm < best.harm) best = trial
      }
    }
  }
  return [...tried.values()].sort((a, b) => a.harm - b.harm)
}

/** Per cell, the piece whose patch is nearest through the air. */
export function nearestPatches({ lattice, flags, wishes, homes }: Air): Int8Array {
  const nearest = new Int8Array(lattice.size).fill(-1)
  const queue: number[] = []
  const claim = (cell: number, piece: number): void => {
    if (nearest[cell] >= 0 || flags[cell] & IN_PART) return
    nearest[cell] = piece
    queue.push(cell)
  }
  wishes.forEach((wish, point) => wish >= 0 && claim(homes[point], wish))
  for (const cell of queue) aroundCell(lattice, cell, (other) => claim(other, nearest[cell]))
  return nearest
}

function simulator(air: Air): (pieces: number[]) => number {
  const { lattice, local, open, wishes, homes } = air
  const nearest = nearestPatches(air)
  const numbers = new Int32Array(open.length).map((_, point) => point)
  const plans = air.frames.map((_, piece) => ({
    ...columnsOf(air, piece),
    seen: numbers.filter((point) => (open[point] >> piece) & 1),
  }))
  const probes = numbers.filter((point) => wishes[point] >= 0)
  const queue = new Int32Array(lattice.size)

  return (pieces) => {
    const owners = new Int8Array(open.length).fill(-1)
    let later = 2 ** pieces.length - 1
    for (const piece of pieces) {
      later &= ~(1 << piece)
      const { columnOf, columns, seen } = plans[piece]
      const heights = local[piece]
      const floors = new Float32Array(columns).fill(Infinity)
      for (let i = 0; i < seen.length; i++) {
        const point = seen[i]
        if (owners[point] >= 0) continue
        if ((point < lattice.size ? nearest[point] : wishes[point]) === piece || isDuty(air, point, piece, later))
          floors[columnOf[point]] = Math.min(floors[columnOf[point]], heights[3 * point + 2])
      }
      // The halves part exactly, so the first never takes from the second.
      const partner = piece < 2 && (later >> (1 - piece)) & 1 ? 1 - piece : -2
      for (let i = 0; i < seen.length; i++) {
        const point = seen[i]
        if (owners[point] < 0 && wishes[point] !== partner && heights[3 * point + 2] >= floors[columnOf[point]])
          owners[point] = piece
      }
    }

    const bodyOf = new Int32Array(lattice.size).fill(-1)
    const bodies: { piece: number; cells: number; needed: boolean }[] = []
    let [piece, cells] = [0, 0]
    const join = (cell: number): void => {
      if (bodyOf[cell] < 0 && owners[cell] === piece) bodyOf[(queue[cells++] = cell)] = bodies.length
    }
    for (let start = 0; start < lattice.size; start++) {
      if (bodyOf[start] >= 0 || owners[start] < 0) continue
      ;[piece, cells] = [owners[start], 0]
      join(start)
      for (let at = 0; at < cells; at++) aroundCell(lattice, queue[at], join)
      bodies.push({ piece, cells, needed: false })
    }
    let stolen = 0
    for (const probe of probes) {
      const body = bodies[bodyOf[homes[probe]]]
      if (owners[probe] !== wishes[probe]) stolen++
      if (body?.piece === owners[probe] && open[probe] === 1 << body.piece) body.needed = true
    }
    const extras = pieces.flatMap((piece) =>
      bodies
        .filter((body) => body.piece === piece)
        .sort((a, b) => b.cells - a.cells)
        .slice(1),
    )
    // A body of a few cells may well be an artefact of the lattice.
    const harm = extras.reduce((sum, { cells, needed }) => sum + (needed ? 1 : STRAY) * Math.min(1, cells / 8), 0)
    const buried = pieces.slice(Math.min(pieces.indexOf(0), pieces.indexOf(1))).filter((piece) => piece > 1)
    return harm + (STOLEN * stolen) / probes.length + BURIED * buried.length
  }
}

// The order in which pieces come off. Each takes all that is over it, so an early piece may cut a later one apart.
import { aroundCell, columnsOf, IN_PART, rivalsFor, type Air } from './air'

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

/** The points that one piece sees, with what the simulation needs of each, packed for speed. */
interface View {
  points: Int32Array
  columns: Int32Array
  heights: Float32Array
  /** The piece asks for the point unless one of these comes later. */
  rivals: Uint32Array
  /** Per column. */
  floors: Float32Array
}

/** Among rivals: it always counts as coming later, so the point is never asked for. */
const NEVER = 1 << 30

function viewOf(air: Air, piece: number, nearest: Int8Array): View {
  const { lattice, local, open, wishes } = air
  const { columnOf, columns } = columnsOf(air, piece)
  const points = new Int32Array(open.length).map((_, point) => point).filter((point) => (open[point] >> piece) & 1)
  const rivalsAt = (point: number): number =>
    (point < lattice.size ? nearest[point] : wishes[point]) === piece ? 0 : (rivalsFor(air, point, piece) ?? NEVER)
  return {
    points,
    columns: points.map((point) => columnOf[point]),
    heights: new Float32Array(points.length).map((_, i) => local[piece][3 * points[i] + 2]),
    rivals: new Uint32Array(points.length).map((_, i) => rivalsAt(points[i])),
    floors: new Float32Array(columns),
  }
}

/** Gives the piece all free points at or over those that it asks for. */
function take(view: View, piece: number, later: number, wishes: Int8Array, owners: Int8Array): void {
  const { points, columns, heights, rivals, floors } = view
  floors.fill(Infinity)
  for (let i = 0; i < points.length; i++)
    if (!(rivals[i] & (later | NEVER)) && heights[i] < floors[columns[i]] && owners[points[i]] < 0)
      floors[columns[i]] = heights[i]
  // The halves part exactly, so the first never takes from the second.
  const partner = piece < 2 && (later >> (1 - piece)) & 1 ? 1 - piece : -2
  for (let i = 0; i < points.length; i++)
    if (heights[i] >= floors[columns[i]] && owners[points[i]] < 0 && wishes[points[i]] !== partner)
      owners[points[i]] = piece
}

interface LatticeBody {
  piece: number
  cells: number
  needed: boolean
}

/** The connected sets of cells that have one owner. `neighbours` has six for each cell, and the cell itself at the rim. */
function latticeBodies(owners: Int8Array, neighbours: Int32Array): { bodies: LatticeBody[]; bodyOf: Int32Array } {
  const bodyOf = new Int32Array(neighbours.length / 6).fill(-1)
  const queue = new Int32Array(bodyOf.length)
  const bodies: LatticeBody[] = []
  for (let start = 0; start < bodyOf.length; start++) {
    const piece = owners[start]
    if (bodyOf[start] >= 0 || piece < 0) continue
    let cells = 0
    bodyOf[(queue[cells++] = start)] = bodies.length
    for (let at = 0; at < cells; at++) {
      for (let k = 6 * queue[at], end = k + 6; k < end; k++) {
        const cell = neighbours[k]
        if (bodyOf[cell] < 0 && owners[cell] === piece) bodyOf[(queue[cells++] = cell)] = bodies.length
      }
    }
    bodies.push({ piece, cells, needed: false })
  }
  return { bodies, bodyOf }
}

function simulator(air: Air): (pieces: number[]) => number {
  const { lattice, open, wishes, homes } = air
  const nearest = nearestPatches(air)
  const views = air.frames.map((_, piece) => viewOf(air, piece, nearest))
  const probes = new Int32Array(open.length).map((_, point) => point).filter((point) => wishes[point] >= 0)
  const neighbours = new Int32Array(6 * lattice.size).map((_, k) => k / 6)
  for (let cell = 0; cell < lattice.size; cell++) {
    let k = 6 * cell
    aroundCell(lattice, cell, (other) => (neighbours[k++] = other))
  }

  return (pieces) => {
    const owners = new Int8Array(open.length).fill(-1)
    let later = 2 ** pieces.length - 1
    for (const piece of pieces) take(views[piece], piece, (later &= ~(1 << piece)), wishes, owners)

    const { bodies, bodyOf } = latticeBodies(owners, neighbours)
    let stolen = 0
    for (const probe of probes) {
      const body = bodyOf[homes[probe]] < 0 ? undefined : bodies[bodyOf[homes[probe]]]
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

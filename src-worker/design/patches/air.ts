// The air in the block as points: a lattice, and probes just off the surface. Pieces are planned on these.
import { boxSize } from '../../geometry/box'
import { frameAlong, type Frame } from '../../geometry/frame'
import { clamp } from '../../geometry/scalar'
import { along, dot, type Vec3 } from '../../geometry/vec3'
import { insetMesh } from '../../mesh/inset'
import type { Mesh } from '../../mesh/mesh'
import type { Setup } from '../setup'
import { anchorsOf, LIFT, lifted, openBits, REACH } from './sight'
import { blurred, NO_SEAM, type Sites } from './sites'

export interface Lattice {
  /** The centre of cell 0. Cells are numbered with x fastest. */
  first: Vec3
  cell: number
  counts: Vec3
  size: number
}

/** Bits of `flags`. */
export const IN_PART = 1
/** So near the surface that it may be filled. */
export const SPARE = 2
/** Well inside its piece's patch, or in a no-seam area: its piece must take it. */
export const FIRM = 4
/** On surface that faces its piece squarely. */
export const FACING = 8
export const SEAMLESS = 16
/** It stands for the surface, not for the air round it. */
export const PROBE = 32

/** All in the mold's frame. The lattice's cells come first among the points. */
export interface Air {
  lattice: Lattice
  points: Vec3[]
  /** Per piece, with its direction as +z; and the points in that frame, flat. */
  frames: Frame[]
  local: Float32Array[]
  /** Per point: a bit for each piece that sees it. */
  open: Uint32Array
  /** The same for the point's whole neighbourhood. Thin wedges of shadow lie between points that are only just seen. */
  clear: Uint32Array
  flags: Uint8Array
  /** The piece that the surface under a probe was given to; -1 for other points. */
  wishes: Int8Array
  /** The cell in which a point is felt: its own, or for a probe the one in front of it. */
  homes: Int32Array
  /** The patches' mesh; the same, standing off by the room that a piece needs; and the probe of each triangle. */
  surface: Mesh
  cushion: Mesh
  probes: Int32Array
}

/** Air that may not be filled. If it names a piece, that piece must take it. */
export interface Claim {
  at: Vec3
  piece?: number
  /** It lies close over the surface, and asks for no room round it. */
  isProbe?: boolean
}

const CELLS = 90_000
const FIRM_RINGS = 5
/** In cells. */
const CUSHION = 0.4

export function cellAt({ first, cell, counts }: Lattice, p: Vec3): number {
  const [i, j, k] = p.map((x, axis) => clamp(Math.round((x - first[axis]) / cell), 0, counts[axis] - 1))
  return i + counts[0] * (j + counts[1] * k)
}

/** Calls `visit` for each of the cell's neighbours. */
export function aroundCell({ counts, size }: Lattice, cell: number, visit: (other: number) => void): void {
  const nx = counts[0], ny = counts[1], i = cell % nx, j = ((cell / nx) | 0) % ny, layer = nx * ny // prettier-ignore
  if (i > 0) visit(cell - 1)
  if (i < nx - 1) visit(cell + 1)
  if (j > 0) visit(cell - nx)
  if (j < ny - 1) visit(cell + nx)
  if (cell >= layer) visit(cell - layer)
  if (cell + layer < size) visit(cell + layer)
}

export interface Patches {
  sites: Sites
  /** The sites' mesh in the mold's frame, as it will be molded. */
  mesh: Mesh
  labels: Int32Array
  directions: Vec3[]
}

export function airOf(
  setup: Setup,
  { sites, mesh, labels, directions }: Patches,
  claims: Claim[],
  deviation: number,
): Air {
  const lattice = latticeOf(setup)
  const { first, cell, counts, size } = lattice
  const centres = Array.from({ length: size }, (_, i): Vec3 => [
    first[0] + cell * (i % counts[0]),
    first[1] + cell * (Math.floor(i / counts[0]) % counts[1]),
    first[2] + cell * Math.floor(i / counts[0] / counts[1]),
  ])
  const { anchors } = anchorsOf(sites, mesh)
  const points = [
    centres,
    lifted(anchors, LIFT * setup.tolerance),
    lifted(anchors, REACH * deviation),
    claims.map(({ at }) => at),
  ].flat()
  const open = openBits(setup.part, points, directions)
  const flags = new Uint8Array(points.length)
  const wishes = new Int8Array(points.length).fill(-1)
  const homes = Int32Array.from(points, (p, i) => (i < size ? i : cellAt(lattice, p)))
  const all = 2 ** directions.length - 1
  centres.forEach((p, i) => {
    if (open[i] === 0 && setup.grid.contains(p)) flags[i] = IN_PART
    else if (open[i] !== all && setup.grid.surfaceWithin(p, REACH * deviation)) flags[i] = SPARE
  })

  const clear = open.slice()
  for (let i = 0; i < size; i++) {
    aroundCell(lattice, i, (other) => {
      // Between them, the halves see all that either does.
      if (!flags[other]) clear[i] &= open[other] & 3 ? open[other] | 3 : open[other]
    })
  }

  const depths = directions.map((_, label) =>
    blurred(
      sites,
      Float64Array.from(labels, (own) => Number(own === label)),
      FIRM_RINGS,
    ),
  )
  anchors.forEach(({ at, normal, site }, a) => {
    const label = labels[site]
    const [tight, loose] = [size + a, size + anchors.length + a]
    // Where the surface is absorbed, the piece only has to come near it.
    const probe = (open[tight] >> label) & 1 ? tight : loose
    flags[tight] = flags[loose] = SPARE
    if (!((open[probe] >> label) & 1)) return
    wishes[probe] = label
    homes[probe] = cellAt(lattice, along(at, normal, 0.6 * cell))
    flags[probe] =
      PROBE |
      (sites.paint[site] & NO_SEAM ? FIRM | SEAMLESS : 0) |
      (depths[label][site] > 0.9 || (label > 1 && !(open[probe] & 3)) || open[probe] === 1 << label ? FIRM : 0) |
      (dot(normal, directions[label]) > 0.4 ? FACING : 0)
  })

  claims.forEach(({ piece, isProbe }, i) => {
    if (isProbe) flags[points.length - claims.length + i] = PROBE
    if (piece === undefined) return
    wishes[points.length - claims.length + i] = piece
    flags[points.length - claims.length + i] = FIRM
  })

  const frames = directions.map((direction) => frameAlong(direction))
  const local = frames.map(({ x, y, z }) => {
    const flat = new Float32Array(3 * points.length)
    points.forEach((p, i) => {
      flat[3 * i] = dot(p, x)
      flat[3 * i + 1] = dot(p, y)
      flat[3 * i + 2] = dot(p, z)
    })
    return flat
  })
  const cushion = insetMesh(mesh, -CUSHION * cell)
  const probes = sites.siteOf.map((site) => size + site)
  return { lattice, points, frames, local, open, clear, flags, wishes, homes, surface: mesh, cushion, probes }
}

function latticeOf({ block }: Setup): Lattice {
  const extent = boxSize(block)
  const cell = Math.cbrt((extent[0] * extent[1] * extent[2]) / CELLS)
  const counts = extent.map((length) => Math.max(2, Math.round(length / cell))) as Vec3
  const first = extent.map((length, k) => block.min[k] + (length - (counts[k] - 1) * cell) / 2) as Vec3
  return { first, cell, counts, size: counts[0] * counts[1] * counts[2] }
}

/** A bit for each piece that could take the point in place of `piece`. Undefined if `piece` cannot or need not take it. */
export function rivalsFor({ open, clear, flags, wishes }: Air, point: number, piece: number): number | undefined {
  if (!((open[point] >> piece) & 1) || flags[point] & SPARE) return undefined
  if (wishes[point] === piece && flags[point] & FIRM) return 0
  return (clear[point] >> piece) & 1 ? clear[point] : open[point]
}

/** Whether `piece` must take the point, if it is still there: `later` has a bit for each piece that comes after. */
export function isDuty(air: Air, point: number, piece: number, later: number): boolean {
  const rivals = rivalsFor(air, point, piece)
  return rivals !== undefined && !(rivals & later)
}

/** For each point, the number of its column along the piece's direction, one cell wide; and how many there are. */
export function columnsOf({ lattice, local }: Air, piece: number): { columnOf: Int32Array; columns: number } {
  const flat = local[piece]
  const reach = flat.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  const across = Math.ceil((2 * reach) / lattice.cell) + 1
  const columnOf = new Int32Array(flat.length / 3).map(
    (_, i) =>
      Math.floor((flat[3 * i] + reach) / lattice.cell) + across * Math.floor((flat[3 * i + 1] + reach) / lattice.cell),
  )
  return { columnOf, columns: across * across }
}

// An estimate of what a slicer prints as support. It prints more than the gap under each overhang: it also props
// edges and tips that hang in the air, and it makes every support some millimetres wider than what it holds.
import { distance, type Vec3 } from '../../geometry/vec3'
import { bendsOf } from '../../mesh/faces'
import { facetsOf, type Facets } from '../../mesh/measure'
import { cornersOf, vertexCount, type Mesh } from '../../mesh/mesh'
import { nextHalfEdge, triangleOfHalfEdge, twinsOf } from '../../mesh/topology'
import { columnsOf, type Columns, type Sense } from './columns'
import type { SupportRule } from './support'

/** Support is a lattice that fills this share of its volume, but for solid layers this thick in all, in mm. */
export const [DENSITY, SKIN] = [0.16, 0.8]
/** In mm: how far support spreads round what it holds, and the finest grid that is worth its time. */
const [SPREAD, LEAST_PITCH] = [2.6, 0.8]
/** Enough for a figure that is reported. */
export const TOWER_COLUMNS = 6000
/** Radians. At a gentler edge, the facets tell enough. */
const SHARP = 0.1
/** In mm: heights this near are level, and a ledge this narrow is noise. */
const LEVEL = 0.01
/** In mm: what rises by less from a tip or an edge is flat. */
const RISE = 1e-3

/** The columns of support for one build direction, with heights along the axis. */
export interface Towers {
  sense: Sense
  /** The area in plan of each. */
  cell: number
  /** What each holds up, and what it stands on: the part, or else the part's own end. */
  heads: number[]
  feet: number[]
}

/** The mm³ of material, with the platform at a height on the axis. */
export function materialOf({ sense, cell, heads, feet }: Towers, platform: number): number {
  let sum = 0
  for (let i = 0; i < heads.length; i++) {
    const length = Math.min(sense * (heads[i] - feet[i]), sense * (heads[i] - platform))
    if (length > 0) sum += DENSITY * length + (1 - DENSITY) * Math.min(length, SKIN)
  }
  return cell * sum
}

export class Slicer {
  /** One half-edge of each sharp convex edge, and then its twin. */
  private readonly ridges: number[] = []
  private readonly vertexNormals: Float64Array
  private readonly isWide: Uint8Array
  /** The half-edges that leave each vertex, as chains that end in −1. */
  private readonly firstNeighbours: Int32Array
  private readonly neighbours: Int32Array

  constructor(
    private readonly mesh: Mesh,
    private readonly facets: Facets = facetsOf(mesh),
  ) {
    const twins = twinsOf(mesh)
    bendsOf(mesh, facets.normals, twins).forEach((bend, h) => {
      if (bend > SHARP && twins[h] > h) this.ridges.push(h, twins[h])
    })
    this.isWide = new Uint8Array(facets.areas.length).map((_, t) => {
      const [a, b, c] = cornersOf(mesh, t)
      return +(2 * facets.areas[t] > LEVEL * Math.max(distance(a, b), distance(b, c), distance(c, a)))
    })
    this.vertexNormals = new Float64Array(mesh.positions.length)
    this.firstNeighbours = new Int32Array(vertexCount(mesh)).fill(-1)
    this.neighbours = new Int32Array(twins.length)
    mesh.triangles.forEach((v, h) => {
      this.neighbours[h] = this.firstNeighbours[v]
      this.firstNeighbours[v] = h
      for (let k = 0; k < 3; k++) this.vertexNormals[3 * v + k] += facets.normals[3 * triangleOfHalfEdge(h) + k]
    })
  }

  /** Along the axis and against it, on about `count` columns. */
  towersAlong(axis: Vec3, rule: SupportRule, count: number): { columns: Columns; towers: [Towers, Towers] } {
    const columns = columnsOf(this.mesh, this.facets.normals, axis, count, { leastPitch: LEAST_PITCH, margin: SPREAD })
    return { columns, towers: [this.towersOf(columns, 1, rule), this.towersOf(columns, -1, rule)] }
  }

  private towersOf(columns: Columns, sense: Sense, rule: SupportRule): Towers {
    const { starts, heights, across, pitch, low, high } = columns
    const count = starts.length - 1
    const reach = Math.floor(SPREAD / pitch)
    const around: number[] = []
    for (let y = -reach; y <= reach; y++)
      for (let x = -reach; x <= reach; x++) if (Math.hypot(x, y) * pitch <= SPREAD) around.push(y * across + x)

    // Column c has a gap before each crossing i that enters the part, and one after its last: gap i + c.
    const tops = new Float64Array(heights.length + count).fill(-Infinity)
    function spread(column: number, z: number): void {
      for (const step of around) {
        const c = column + step
        if (c < 0 || c >= count) continue
        let i = starts[c]
        while (i < starts[c + 1] && heights[i] < z - sense * LEVEL) i++
        if (((i - starts[c]) & 1) === 0 && sense * z > tops[i + c]) tops[i + c] = sense * z
      }
    }
    // A fine mesh has many held points to a column. Of those that come one after another, the highest does for all.
    const waiting = new Float64Array(count).fill(Infinity)
    this.forEachHeldPoint(columns, sense, rule, (column, z) => {
      const isNear = Math.abs(z - waiting[column]) < pitch
      if (!isNear && waiting[column] < Infinity) spread(column, waiting[column])
      if (!isNear || sense * z > sense * waiting[column]) waiting[column] = z
    })
    for (let c = 0; c < count; c++) if (waiting[c] < Infinity) spread(c, waiting[c])

    const towers: Towers = { sense, cell: pitch ** 2, heads: [], feet: [] }
    for (let c = 0; c < count; c++) {
      for (let i = starts[c]; i <= starts[c + 1]; i += 2) {
        if (tops[i + c] === -Infinity) continue
        towers.heads.push(sense * tops[i + c])
        towers.feet.push(sense > 0 ? (i > starts[c] ? heights[i - 1] : low) : i < starts[c + 1] ? heights[i] : high)
      }
    }
    return towers
  }

  private forEachHeldPoint(
    columns: Columns,
    sense: Sense,
    rule: SupportRule,
    action: (column: number, z: number) => void,
  ): void {
    const { starts, heights, facing, points: p, across, pitch, frame } = columns
    const { triangles: v } = this.mesh
    const { facets: { normals }, vertexNormals, isWide, neighbours, firstNeighbours } = this // prettier-ignore
    const at = (x: number, y: number, z: number): void => action(((y + 0.5) | 0) * across + ((x + 0.5) | 0), z)
    const downX = -sense * frame.z[0], downY = -sense * frame.z[1], downZ = -sense * frame.z[2] // prettier-ignore

    for (let c = 0; c + 1 < starts.length; c++)
      for (let i = starts[c]; i < starts[c + 1]; i++) if (-sense * facing[i] > rule.overhang) action(c, heights[i])

    // Overhangs that the columns miss.
    for (let h = 0; h < v.length; h += 3) {
      if (normals[h] * downX + normals[h + 1] * downY + normals[h + 2] * downZ <= rule.overhang || !isWide[h / 3])
        continue
      const a = 3 * v[h], b = 3 * v[h + 1], c = 3 * v[h + 2] // prettier-ignore
      at((p[a] + p[b] + p[c]) / 3, (p[a + 1] + p[b + 1] + p[c + 1]) / 3, (p[a + 2] + p[b + 2] + p[c + 2]) / 3)
    }

    // Tips: corners that face down, with all their neighbours above them.
    for (let corner = 0, i = 0; i < p.length; corner++, i += 3) {
      if (vertexNormals[i] * downX + vertexNormals[i + 1] * downY + vertexNormals[i + 2] * downZ < 0.5) continue
      let h = firstNeighbours[corner]
      while (h >= 0 && sense * (p[3 * v[nextHalfEdge(h)] + 2] - p[i + 2]) > RISE) h = neighbours[h]
      if (h < 0) at(p[i], p[i + 1], p[i + 2])
    }

    // Keels: edges that are as flat as an overhang, and from which both faces rise.
    const steepest = 1 - rule.overhang ** 2
    for (let r = 0; r < this.ridges.length; r += 2) {
      const a = 3 * v[this.ridges[r]], b = 3 * v[this.ridges[r + 1]] // prettier-ignore
      const x = pitch * (p[b] - p[a]), y = pitch * (p[b + 1] - p[a + 1]), z = p[b + 2] - p[a + 2] // prettier-ignore
      const squared = x * x + y * y + z * z
      if (z * z >= steepest * squared) continue
      let isKeel = true
      for (let side = 0; side < 2 && isKeel; side++) {
        const c = 3 * v[nextHalfEdge(nextHalfEdge(this.ridges[r + side]))]
        const along = (pitch * (x * (p[c] - p[a]) + y * (p[c + 1] - p[a + 1])) + z * (p[c + 2] - p[a + 2])) / squared
        isKeel = sense * (p[c + 2] - p[a + 2] - along * z) > RISE
      }
      const steps = isKeel ? Math.ceil(Math.sqrt(squared) / pitch) : 0
      for (let k = 0.5; k < steps; k++)
        at(p[a] + (k / steps) * (x / pitch), p[a + 1] + (k / steps) * (y / pitch), p[a + 2] + (k / steps) * z)
    }
  }
}

// What every reader returns, and the builder that checks it on the way.
import { InputError } from '../../errors'
import { vectorAt, type Vec3 } from '../../geometry/vec3'
import { meshOf, type Mesh } from '../../mesh/mesh'
import { triangulateLoop } from '../../mesh/repair/triangulate'
import { checkLimit } from '../limits'

export interface DeclaredUnit {
  name: string
  mm: number
}

/** Something that the file holds, or refers to, and that the part may not show as expected. */
export interface Remark {
  /** A sentence without its full stop. */
  what: string
  /** In the file's own unit. */
  at?: Vec3
}

/** A shape that a slicer subtracts from the other meshes of its build item. */
export interface NegativeVolume {
  name: string
  item: number
  mesh: Mesh
}

export interface Model {
  /** In the file's own unit, as written: neither welded nor oriented. */
  mesh: Mesh
  unit?: DeclaredUnit
  /** Runs of triangles that the file keeps apart, by ascending `start`. One may hold a face, or many bodies. */
  objects: { name: string; start: number; item?: number }[]
  negatives?: NegativeVolume[]
  remarks?: Remark[]
  faceIds?: Uint32Array
  /** As in `Part`. */
  normals?: Float32Array
  cadFaces?: number
  /** CAD faces for which there are no triangles. */
  missingFaces?: number
  /** How far the triangles may lie from the true surface, as a share of the diagonal. */
  chordError?: number
  colours?: Uint8Array
}

/** 0xrrggbb, or NO_COLOUR. */
export type Colour = number
export const NO_COLOUR = -1
const UNPAINTED = 0xb4b9c0

/** From channels that run up to `full`. */
export const colourOf = (channels: number[], full: number): Colour =>
  channels.slice(0, 3).reduce((sum, x) => sum * 256 + (Math.round(Math.min(1, Math.max(0, x / full)) * 255) || 0), 0)

const NAMED_UNITS = { micron: 0.001, mm: 1, cm: 10, m: 1000, inch: 25.4, foot: 304.8 }

export function unitOfLength(mm: number): DeclaredUnit {
  const named = Object.entries(NAMED_UNITS).find(([, length]) => Math.abs(length - mm) < 1e-6 * mm)
  return named ? { name: named[0], mm: named[1] } : { name: `${mm} mm`, mm }
}

export class ModelBuilder {
  private readonly positions: number[] = []
  private readonly triangles: number[] = []
  private readonly colours: Colour[] = []
  private readonly objects: Model['objects'] = [{ name: '', start: 0 }]
  /** Cut up at the end, as a face may come before its vertices. */
  private readonly polygons: { corners: number[]; start: number }[] = []

  get vertexCount(): number {
    return this.positions.length / 3
  }

  get triangleCount(): number {
    return this.colours.length
  }

  /** `item` is the 3MF build item that it belongs to. */
  startObject(name: string, item?: number): void {
    if (this.objects.at(-1)?.start === this.triangleCount) this.objects.pop()
    this.objects.push({ name, start: this.triangleCount, item })
  }

  /** Returns the vertex's index. */
  vertex(x: number, y: number, z: number): number {
    if (!Number.isFinite(x + y + z)) {
      throw new InputError(
        `Vertex ${this.vertexCount + 1} has a coordinate that is not a finite number (NaN or infinite).`,
      )
    }
    checkLimit('vertices', this.vertexCount + 1)
    return this.positions.push(x, y, z) / 3 - 1
  }

  triangle(a: number, b: number, c: number, colour: Colour = NO_COLOUR): void {
    checkLimit('triangles', this.colours.push(colour))
    this.triangles.push(a, b, c)
  }

  /** May be concave. Points and lines are passed over. */
  polygon(corners: number[], colour: Colour = NO_COLOUR): void {
    checkLimit('polygonCorners', corners.length)
    if (corners.length > 3) this.polygons.push({ corners, start: this.triangles.length })
    for (let k = 2; k < corners.length; k++) this.triangle(corners[0], corners[k - 1], corners[k], colour)
  }

  /** A triangle without a colour of its own takes that of its first vertex. */
  finish(vertexColours: Colour[] = []): Model {
    const { positions, triangles, vertexCount } = this
    if (triangles.some((v) => !(Number.isInteger(v) && v >= 0 && v < vertexCount))) {
      throw new InputError(`A face uses a vertex that does not exist: the file has ${vertexCount} vertices.`)
    }
    for (const { corners, start } of this.polygons) {
      triangulateLoop(corners.map((v) => vectorAt(positions, v))).forEach((k, i) => (triangles[start + i] = corners[k]))
    }
    const painted = vertexColours.length
      ? this.colours.map((own, t) => (own === NO_COLOUR ? (vertexColours[triangles[3 * t]] ?? NO_COLOUR) : own))
      : this.colours
    return { mesh: meshOf(positions, triangles), objects: this.objects, colours: colourBytes(painted) }
  }
}

function colourBytes(colours: Colour[]): Uint8Array | undefined {
  if (colours.every((colour) => colour === NO_COLOUR)) return undefined
  const bytes = new Uint8Array(3 * colours.length)
  colours.forEach((own, t) => {
    const colour = own === NO_COLOUR ? UNPAINTED : own
    for (let k = 0; k < 3; k++) bytes[3 * t + k] = colour >> (16 - 8 * k)
  })
  return bytes
}

// The part in the lattice's units, divided into small triangles that serve as samples.
import { IDENTITY, pointInto, type Frame } from '../../../geometry/frame'
import { along, vectorAt, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { meanOf } from '../../../geometry/triangle'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, meshInto, triangleCount, type Mesh } from '../../../mesh/mesh'
import { twinsOf } from '../../../mesh/topology'
import { kernel, meshDataOf, scoped } from '../../../solid/manifold'
import { NORMAL_NOISE } from '../../../solvers/direction-lp'
import { PlanGrid } from '../../../spatial/plan-grid'
import { axisOf, signOf, stepped, type Lattice } from './lattice'

/** In pin widths. Samples are coarser where that would give more than about MOST_SAMPLES. */
const SAMPLE_EDGE = 0.5
const MOST_SAMPLES = 60_000

/** Each looks along one axis, with rows along its x and columns along its y. */
const VIEWS: Frame[] = [{ ...IDENTITY, x: Y, y: Z, z: X }, { ...IDENTITY, x: Z, y: X, z: Y }, IDENTITY]

export class Surface {
  readonly mesh: Mesh
  /** Those of the part's own triangles, as the samples' corners are rounded. */
  readonly normals: Float64Array
  readonly areas: Float64Array
  readonly twins: Int32Array
  private readonly grids: PlanGrid[]
  /** Per sample and wall: 0 until asked, then 1 if hidden and 2 if seen. */
  private readonly sights: Uint8Array

  /** Rays start `lift` off the surface, so that a wall which they graze does not stop them. */
  constructor(
    part: Mesh,
    private readonly lift: number,
  ) {
    const edge = Math.max(SAMPLE_EDGE, Math.sqrt((2.3 * areaOf(part)) / MOST_SAMPLES))
    const { vertProperties, triVerts, faceID } = scoped((own) => {
      const mesh = new kernel.Mesh({
        numProp: 3,
        vertProperties: new Float32Array(part.positions),
        triVerts: part.triangles,
        faceID: Uint32Array.from({ length: triangleCount(part) }, (_, t) => t),
      })
      return meshDataOf(own(own(new kernel.Manifold(mesh)).refineToLength(edge)))
    })
    this.mesh = { positions: new Float64Array(vertProperties), triangles: triVerts }
    const parents = facetsOf(part).normals
    this.normals = new Float64Array(triVerts.length).map((_, i) => parents[3 * faceID[(i / 3) | 0] + (i % 3)])
    this.areas = facetsOf(this.mesh).areas
    this.sights = new Uint8Array(6 * this.areas.length)
    this.twins = twinsOf(this.mesh)
    this.grids = VIEWS.map((view) => new PlanGrid(meshInto(view, this.mesh), undefined, 0.5))
  }

  centreOf(sample: number): Vec3 {
    return meanOf(cornersOf(this.mesh, sample))
  }

  facing(sample: number, wall: number): number {
    return signOf(wall) * this.normals[3 * sample + axisOf(wall)]
  }

  /** Grazing counts, since the flanks of pins can form a face. */
  sees(sample: number, wall: number): boolean {
    if (this.facing(sample, wall) < -NORMAL_NOISE) return false
    return (this.sights[6 * sample + wall] ||= this.isOpen(sample, wall) ? 2 : 1) === 2
  }

  private isOpen(sample: number, wall: number): boolean {
    const start = along(this.centreOf(sample), vectorAt(this.normals, sample), this.lift)
    const [x, y, level] = pointInto(VIEWS[axisOf(wall)], start)
    // Only a face that the ray enters hides it: a sliver's ray may start just inside the part.
    const sign = signOf(wall)
    return !this.grids[axisOf(wall)].crossingsAt(x, y).some(({ z, up }) => sign * (z - level) > 0 && up === sign < 0)
  }

  /** Gives every pin its target. Returns the cells whose centres lie in the part. */
  aim(lattice: Lattice): number[] {
    const inside: number[] = []
    for (const axis of [0, 1, 2]) {
      for (const low of lattice.walls[2 * axis + 1]) {
        const crossings = this.grids[axis].crossingsAt(low.row + 0.5, low.column + 0.5)
        if (crossings.length === 0) continue
        const ends = [
          { pin: low, ...crossings[0] },
          { pin: lattice.opposite(low), ...crossings[crossings.length - 1] },
        ]
        for (const { pin, z, triangle } of ends) {
          pin.target = Math.max(0, stepped(pin === low ? z : lattice.size[axis] - z))
          pin.sample = triangle
          pin.facing = this.facing(triangle, pin.wall)
        }
        for (let i = 1; axis === 2 && i < crossings.length; i++) {
          if (crossings[i - 1].up || !crossings[i].up) continue
          for (let depth = Math.floor(crossings[i - 1].z + 0.5); depth + 0.5 < crossings[i].z; depth++)
            inside.push(lattice.cellAt(low, depth))
        }
      }
    }
    return inside
  }
}

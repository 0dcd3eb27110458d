// Finds the channels inside a part: surface that closes around the air in front of it.
import { meanOf } from '../../../geometry/triangle'
import { seededRandom } from '../../../geometry/scalar'
import { ringAround } from '../../../geometry/sphere'
import { add, along, negate, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { CREASE, labelsOf, patchesOf } from '../../../mesh/faces'
import { facesOf } from '../../../mesh/flat-faces'
import { borderLoops } from '../../../mesh/loops'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, subMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { surfaceSamples } from '../../../mesh/samples'
import { sectionOf } from '../../../mesh/section'
import { triangleOfHalfEdge } from '../../../mesh/topology'
import { RayCaster } from '../../../spatial/ray-caster'

export interface Channel {
  triangles: number[]
  /** Of its wall, in mm². */
  area: number
  /** The mean distance from wall to wall, in mm. */
  bore: number
  /** Its openings: none if sealed, one if blind, over two if it branches. */
  mouths: number
}

/** A smooth surface with more of its area enclosed than this is enclosed as a whole. */
const MOSTLY = 0.6
/** Length over bore. Anything shorter is a hole or a recess. */
const LEAST_LENGTH = 1
/** Planes through a wall's normal in which a ring is looked for. */
const RING_PLANES = 4
/** In widths: a ray that travels further runs along a slot, not across a bore. */
const RING_REACH = 4
/** Places on a wall at which a closed profile is looked for. */
const PROFILE_TRIES = 12

export class ChannelFinder {
  private readonly areas: Float64Array
  /** Per triangle, the distance to the wall that it faces, or 0 if it faces none. */
  private readonly widths: Float64Array
  private readonly isEnclosed: Uint8Array
  private readonly twins: Int32Array
  /** The surfaces between sharp edges. */
  private readonly smooth: number[][]
  /** Through channels before blind ones, and each kind by the area of its wall. */
  readonly channels: Channel[]

  constructor(mesh: Mesh) {
    const { normals, areas } = facetsOf(mesh)
    const { twins, bends } = facesOf(mesh)
    const rays = new RayCaster(mesh)
    const lift = toleranceOf(mesh) / 100
    this.areas = areas
    this.twins = twins
    this.widths = new Float64Array(areas.length)
    this.isEnclosed = Uint8Array.from(areas, (area, t) => {
      const normal = vectorAt(normals, t)
      const start = along(meanOf(cornersOf(mesh, t)), normal, lift)
      const width = area > 0 && rays.firstHit(start, normal)?.distance
      if (!width) return 0
      this.widths[t] = width
      return Number(isRinged(rays, along(start, normal, width / 2), normal, RING_REACH * width))
    })
    this.smooth = patchesOf(areas.keys(), twins, (h) => Math.abs(bends[h]) < CREASE)

    const walls = this.smooth.flatMap((surface) => {
      const enclosed = surface.filter((t) => this.isEnclosed[t])
      const share = this.areaOf(enclosed) / this.areaOf(surface)
      return share > MOSTLY ? surface : enclosed
    })
    const taken = new Set<number>()
    this.channels = patchesOf(walls, twins)
      .filter((wall) => this.isLong(wall) && closesAround(subMesh(mesh, wall)))
      .sort((a, b) => this.areaOf(b) - this.areaOf(a))
      .flatMap((wall) => {
        if (taken.has(wall[0])) return []
        const triangles = this.withDeadEnds(wall)
        for (const t of triangles) taken.add(t)
        return [this.channelOf(triangles)]
      })
      .sort((a, b) => Number(b.mouths > 1) - Number(a.mouths > 1) || b.area - a.area)
  }

  /** The found channel that each picked triangle lies in or, failing that, its surface up to the sharp edges. */
  grownFrom(picked: number[]): number[] {
    const regions = [...this.smooth, ...this.channels.map(({ triangles }) => triangles)]
    const regionOf = labelsOf(regions, this.areas.length)
    return [...new Set([...new Set(picked.map((t) => regionOf[t]))].flatMap((region) => regions[region]))]
  }

  /** The connected parts of a set of triangles, each taken as a channel. */
  channelsAmong(triangles: number[]): Channel[] {
    return patchesOf(triangles, this.twins).map((patch) => this.channelOf(patch))
  }

  private areaOf(triangles: number[]): number {
    return triangles.reduce((sum, t) => sum + this.areas[t], 0)
  }

  private boreOf(triangles: number[]): number {
    const facing = triangles.filter((t) => this.isEnclosed[t])
    return facing.reduce((sum, t) => sum + this.areas[t] * this.widths[t], 0) / this.areaOf(facing)
  }

  private isLong(wall: number[]): boolean {
    return this.areaOf(wall) > LEAST_LENGTH * Math.PI * this.boreOf(wall) ** 2
  }

  private channelOf(triangles: number[]): Channel {
    const area = this.areaOf(triangles)
    const bore = this.boreOf(triangles) || Math.sqrt(area / Math.PI)
    return { triangles, area, bore, mouths: borderLoops(triangles, this.twins).length }
  }

  /** Adds the floors and ledges that the wall cuts off from the outer surface, which is the largest that it borders. */
  private withDeadEnds(wall: number[]): number[] {
    const inside = new Set(wall)
    const bordering = new Set(borderLoops(wall, this.twins).map(([h]) => triangleOfHalfEdge(this.twins[h])))
    if (bordering.size < 2) return wall
    const others = patchesOf([...this.areas.keys()].filter((t) => !inside.has(t)), this.twins) // prettier-ignore
      .filter((patch) => patch.some((t) => bordering.has(t)))
      .sort((a, b) => this.areaOf(b) - this.areaOf(a))
    return wall.concat(...others.slice(1))
  }
}

const sidesAround = (normal: Vec3): Vec3[] => ringAround(normal, Math.PI / 2, 2 * RING_PLANES).slice(0, RING_PLANES)

/** Whether some plane cuts the wall in a closed loop around air, which a groove or one side of a slot does not give. */
const closesAround = (wall: Mesh): boolean =>
  surfaceSamples(wall, PROFILE_TRIES, seededRandom()).some(({ point, normal }) =>
    sidesAround(normal).some((side) =>
      sectionOf(wall, { point, normal: side }).some(({ closed, area }) => closed && area < 0),
    ),
  )

/** Whether some plane through `centre` and along `normal` has wall all around it. */
function isRinged(rays: RayCaster, centre: Vec3, normal: Vec3, reach: number): boolean {
  return sidesAround(normal).some((side) =>
    [side, unit(add(side, normal)), unit(sub(side, normal))].every(
      (d) => rays.blocked(centre, d, reach) && rays.blocked(centre, negate(d), reach),
    ),
  )
}

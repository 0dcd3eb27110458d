// Cuts the blocks, and measures the channel's wall on them.
import { degrees } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, dot, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { areaOf, facetsOf } from '../../../mesh/measure'
import { cornersOf, subMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { heightOver, heightsOver, type BuildPlane } from '../../../mesh/section'
import { scoped, toSolid } from '../../../solid/manifold'
import { Saw, type Piece } from '../../../solid/saw'
import { RayCaster } from '../../../spatial/ray-caster'
import { overhangLimit } from '../../../fabrication/printing/overhang'
import { filmArea, MOST_FILM, sidesOf } from '../../../fabrication/multi-axis/cut'
import { TABLE, type Stance } from '../../../fabrication/multi-axis/stance'
import { peel } from './peel'
import type { RunnerPlane, ScanSettings } from './scan'

export interface Block {
  base: RunnerPlane
  /** Its bodies, which are built together, layer by layer. */
  bodies: Mesh[]
}

/**
 * The blocks in build order. They are cut from the last plane back: in a thick part the planes cross, and only this
 * order leaves every earlier block below every later plane. With `peeling`, further planes are searched for on top.
 */
export function blocksOf(
  stance: Stance,
  planes: RunnerPlane[],
  peeling?: { wall: Mesh; settings: ScanSettings },
): Block[] {
  const tolerance = toleranceOf(stance.mesh)
  const mostFilm = MOST_FILM * areaOf(stance.mesh)
  return scoped((own) => {
    const saw = new Saw(own, tolerance)
    const blocks: Block[] = []
    let rest = saw.bodiesOf(own(toSolid(stance.mesh)))
    const meshesOf = (pieces: Piece[]): Mesh[] => pieces.map(({ mesh }) => mesh)

    function cut(base: RunnerPlane, mayRefuse: boolean): boolean {
      const filmOn = ({ mesh }: Piece): number =>
        filmArea(mesh, facetsOf(mesh).areas, heightsOver(base, mesh.positions), tolerance)
      if (mayRefuse && rest.some((body) => filmOn(body) > mostFilm)) return false
      const sides = rest.map((body) => sidesOf(saw, body, base))
      // A body that the cut sets loose would have to be built in the air.
      if (mayRefuse && sides.some(({ below }) => below.length > 1)) return false
      const bodies = meshesOf(sides.flatMap(({ above }) => above))
      if (bodies.length) blocks.unshift({ base, bodies })
      rest = sides.flatMap(({ below }) => below)
      return true
    }

    if (peeling) {
      const { wall, settings } = peeling
      const directionAt = (p: Vec3): Vec3 => (planes.findLast((plane) => heightOver(plane, p) > 0) ?? TABLE).normal
      const limits = { ...settings, maxPlanes: settings.maxPlanes - planes.length }
      peel(wall, stance, limits, directionAt, (plane) => cut(plane, true))
    }
    for (const plane of planes.toReversed()) cut(plane, false)
    return [{ base: TABLE, bodies: meshesOf(rest) }, ...blocks]
  })
}

/** A body of a block that does not reach down to the block's base, if there is one. */
export function looseBody(blocks: Block[], tolerance: number): Mesh | undefined {
  const isLoose = (base: BuildPlane, { positions }: Mesh): boolean =>
    heightsOver(base, positions).every((height) => height > tolerance)
  return blocks.flatMap(({ base, bodies }) => bodies.filter((body) => isLoose(base, body)))[0]
}

export interface WallTilt {
  /** Per triangle of the body: 0 off the wall, 1 on it, 2 on it and past the limit. */
  classes: Uint8Array
  /** The most that the wall leans over, in degrees, and where. */
  tilt: number
  at?: Vec3
  /** Of the wall past the limit, in mm². */
  area: number
}

/** In tolerances: how far a block's triangle may lie from the part's that it was cut from. */
const ON_WALL = 0.05

/** Measures finished bodies. It knows the wall by where it lies, and takes nothing from the planning. */
export function wallGauge(stance: Stance, triangles: number[], overhangAngle: number) {
  const wall = subMesh(stance.mesh, triangles)
  const { normals } = facetsOf(wall)
  const rays = new RayCaster(wall)
  const tolerance = toleranceOf(stance.mesh)
  const limit = overhangLimit(overhangAngle)
  return (body: Mesh, { normal: d }: BuildPlane): WallTilt => {
    const facets = facetsOf(body)
    const found: WallTilt = { classes: new Uint8Array(facets.areas.length), tilt: 0, area: 0 }
    facets.areas.forEach((area, t) => {
      const [centre, normal] = [meanOf(cornersOf(body, t)), vectorAt(facets.normals, t)]
      const start = along(centre, normal, -ON_WALL * tolerance)
      if (area < (ON_WALL * tolerance) ** 2 || !rays.blocked(start, normal, 2 * ON_WALL * tolerance)) return
      // Cutting rounds the normals of slivers, so the lean is that of the facet on which the triangle lies.
      const own = vectorAt(normals, rays.firstHit(start, normal)?.triangle ?? 0)
      if (dot(own, normal) < Math.SQRT1_2) return
      const lean = Math.min(1, -dot(own, d))
      found.classes[t] = lean > limit ? 2 : 1
      if (lean > limit) found.area += area
      if (degrees(Math.asin(lean)) > found.tilt) [found.tilt, found.at] = [degrees(Math.asin(lean)), centre]
    })
    return found
  }
}

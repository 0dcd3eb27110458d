// What the beam cuts in each sheet. Paths are the beam's centre lines, and all of the clearance is taken from the waste.
import { meanOf } from '../../../geometry/triangle'
import { along, dot, lerp, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, joinedMeshes, subMesh, toleranceOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import type { Point } from '../../../design/parting/outline'
import { kernel, scoped, type CrossSection, type Own } from '../../../solid/manifold'
import { offsetRegion } from '../../../solid/offset'
import { gridOf } from '../../../spatial/plan-grid'
import { chained, clipped, gridLines, lengthOf, segmentsAt, type Path, type Segment } from './outline'
import type { Waste } from './waste'
import { OBLIQUE, TOUCH } from './workshop'

type Loops = Point[][]

export interface Cutting {
  half: Vec3
  thickness: number
  clearance: number
  /** The width of one cut. */
  beam: number
  /** The side of a cube of diced waste. */
  dice: number
  /** The pitch of the hatching that burns the glue under level faces, if any is wanted. */
  burn?: number
}

export interface Layer {
  paths: Record<'part' | 'waste' | 'dice' | 'burn', Path[]>
  /** What dicing all of the waste would cut instead of `waste` and `dice`, in mm. */
  gridLength: number
  /** Where this sheet lies on another piece in the sheet below, wider than the clearance, in mm². */
  gluedArea: number
}

const ARC_SEGMENTS = 32
/** Chords of a round offset fall short of the arc by this factor, which is made up. */
const CHORD = Math.cos(Math.PI / ARC_SEGMENTS)
/** In tolerances: a half may keep a crack this wide where a plug has joined it, which is not cut. */
const CRACK = 0.2
/** In tolerances: how far a sliced outline may be straightened. */
const STRAIGHTEN = 0.02

export const layerCount = (half: Vec3, thickness: number): number => Math.ceil((2 * half[2]) / thickness - 1e-6)

export function layersOf(part: Mesh, waste: Waste, cutting: Cutting, progress: (fraction: number) => void): Layer[] {
  const { half, thickness, clearance, beam, dice, burn } = cutting
  const tolerance = toleranceOf(part)
  const pulled = [...waste.halves, ...waste.plugs].map(({ mesh }) => mesh)
  const pieces = [...pulled, ...waste.diced, ...waste.sealed]
  const seams = seamsOf(part, [...pieces, ...waste.slivers], half, tolerance)
  const [grid, hatching] = [dice, burn].map((pitch) => (pitch ? gridLines([half[0], half[1]], pitch) : []))
  const count = layerCount(half, thickness)

  const layers: Layer[] = []
  let below: { loops: Loops[]; contour: Loops } | undefined
  for (let i = 0; i < count; i++) {
    progress(i / count)
    // The middle of the sheet, or of as much of the last one as the block takes.
    const z = (Math.min(2 * half[2], (i + 1) * thickness) + i * thickness) / 2 - half[2]
    const loops = [part, ...pieces].map((mesh) => chained(segmentsAt(mesh, z)).map(({ points }) => points))
    below = scoped((own) => {
      const regionOf = (one: Loops): CrossSection =>
        own(own(one.length ? new kernel.CrossSection(one, 'Positive') : kernel.CrossSection.union([])).simplify(STRAIGHTEN * tolerance)) // prettier-ignore
      const regions = loops.map(regionOf)
      const contour = grown(regions[0], beam / 2, own).toPolygons()
      const glued = gluedRegion(regions, below?.loops.map(regionOf) ?? regions, Math.max(clearance, thickness), own)
      // The beam cannot pass through the part, so the glue under it is burnt a sheet earlier.
      if (below && burn)
        layers[i - 1].paths.burn.push(
          ...hatched(hatching, own(glued.intersect(regions[0])).toPolygons(), below.contour),
        )
      // A beam as wide as the clearance opens each seam in one pass. A narrower one cuts both of its sides.
      const cuts =
        beam < clearance ? bothSides(regions, cutting, tolerance, own) : chained(outside(segmentsAt(seams, z), contour))
      layers.push({
        paths: {
          part: contour.map((points) => ({ points, closed: true })),
          waste: cuts.filter((path) => lengthOf(path) > tolerance),
          dice: hatched(grid, loops.slice(1 + pulled.length, 1 + pulled.length + waste.diced.length).flat(), contour),
          burn: hatched(hatching, glued.toPolygons(), contour),
        },
        gridLength: outside(grid, contour).reduce((sum, points) => sum + lengthOf({ points, closed: false }), 0),
        gluedArea: glued.area(),
      })
      return { loops, contour }
    })
  }
  return layers
}

const grown = (region: CrossSection, by: number, own: Own): CrossSection =>
  by ? own(offsetRegion(region, by / CHORD, 'Round', ARC_SEGMENTS)) : region

const outside = (segments: Segment[], contour: Loops): Segment[] =>
  segments.flatMap((segment) => clipped(segment, contour, 'outside'))

/** The lines within `area`, kept off the part's `contour`. */
function hatched(lines: Segment[], area: Loops, contour: Loops): Path[] {
  const inside = area.length ? lines.flatMap((line) => clipped(line, area, 'inside')) : []
  return outside(inside, contour).map((points) => ({ points, closed: false }))
}

/** Each piece's own outline, set back from the others and from the part. */
function bothSides(
  [part, ...pieces]: CrossSection[],
  { half, clearance, beam }: Cutting,
  tolerance: number,
  own: Own,
): Path[] {
  const keptOff = grown(part, clearance - beam / 2, own)
  return pieces.flatMap((piece) => {
    const shrunk = grown(grown(piece, CRACK * tolerance, own), (beam - clearance) / 2 - CRACK * tolerance, own)
    return offBorder(own(shrunk.subtract(keptOff)).toPolygons(), half, clearance)
  })
}

/** The faces between two pieces of waste, each once. */
function seamsOf(part: Mesh, pieces: Mesh[], half: Vec3, tolerance: number): Mesh {
  const holds = (mesh: Mesh, p: Vec3): boolean => gridOf(mesh).contains(p)
  return joinedMeshes(
    pieces.map((mesh) => {
      const { normals } = facetsOf(mesh)
      const chosen: number[] = []
      for (let t = 0; t < triangleCount(mesh); t++) {
        const normal = vectorAt(normals, t)
        if (dot(normal, OBLIQUE) <= 0) continue
        const beyond = along(meanOf(cornersOf(mesh, t)), normal, TOUCH * tolerance)
        if (beyond.some((x, k) => Math.abs(x) > half[k]) || holds(mesh, along(beyond, normal, CRACK * tolerance)))
          continue
        // A long face may pass close to the part in its middle only, and is trimmed there layer by layer.
        const onPart = (p: Vec3): boolean => holds(part, along(lerp(p, beyond, 0.1), normal, TOUCH * tolerance))
        if (!holds(part, beyond) || !cornersOf(mesh, t).every(onPart)) chosen.push(t)
      }
      return subMesh(mesh, chosen)
    }),
  )
}

/** The loops without their stretches along the edge of the block. */
function offBorder(loops: Loops, half: Vec3, within: number): Path[] {
  const isBorder = ([from, to]: Segment): boolean =>
    [0, 1].some((k) => from[k] * to[k] > 0 && Math.min(Math.abs(from[k]), Math.abs(to[k])) > half[k] - within)
  const out = (p: Point): Point =>
    p.map((x, k) => (Math.abs(x) > half[k] - within ? Math.sign(x) * half[k] : x)) as Point
  const segments = loops.flatMap((loop) => loop.map((p, i): Segment => [p, loop[(i + 1) % loop.length]]))
  return chained(segments.filter((segment) => !isBorder(segment)).map(([from, to]) => [out(from), out(to)]))
}

/** Where a piece lies on another in the sheet below, over more than `narrowest` across. */
function gluedRegion(above: CrossSection[], below: CrossSection[], narrowest: number, own: Own): CrossSection {
  const cores = above.map((region, k) => own(offsetRegion(own(region.subtract(below[k])), -narrowest / 2, 'Miter')))
  return own(offsetRegion(own(kernel.CrossSection.union(cores)), narrowest / 2, 'Miter'))
}

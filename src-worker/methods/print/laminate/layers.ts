// What the beam cuts in each sheet. Paths are the beam's centre lines, and all of the clearance is taken from the waste.
import type { Vec3 } from '../../../geometry/vec3'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import type { Point } from '../../../design/parting/outline'
import { kernel, scoped, type CrossSection, type Own } from '../../../solid/manifold'
import { offsetRegion } from '../../../solid/offset'
import { chained, clipped, gridLines, lengthOf, segmentsAt, type Path, type Segment } from './outline'
import type { Waste } from './waste'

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

/** The heights of a sheet's two faces. The last sheet ends with the block. */
export const facesOf = (sheet: number, { half, thickness }: Cutting): [number, number] => [
  sheet * thickness - half[2],
  Math.min(half[2], (sheet + 1) * thickness - half[2]),
]

/** A solid's outline at the middle of a sheet. */
export function loopsIn(mesh: Mesh, sheet: number, cutting: Cutting): Loops {
  const [bottom, top] = facesOf(sheet, cutting)
  return chained(segmentsAt(mesh, (bottom + top) / 2)).map(({ points }) => points)
}

export const regionWithin = (loops: Loops, tolerance: number, own: Own): CrossSection =>
  own(own(loops.length ? new kernel.CrossSection(loops, 'Positive') : kernel.CrossSection.union([])).simplify(STRAIGHTEN * tolerance)) // prettier-ignore

export function layersOf(part: Mesh, waste: Waste, cutting: Cutting, progress: (fraction: number) => void): Layer[] {
  const { half, thickness, clearance, beam, dice, burn } = cutting
  const tolerance = toleranceOf(part)
  const pulled = [...waste.halves, ...waste.plugs].map(({ mesh }) => mesh)
  const pieces = [...pulled, ...waste.diced, ...waste.sealed]
  const [grid, hatching] = [dice, burn].map((pitch) => (pitch ? gridLines([half[0], half[1]], pitch) : []))
  const count = layerCount(half, thickness)

  const layers: Layer[] = []
  let below: { loops: Loops[]; contour: Loops } | undefined
  for (let i = 0; i < count; i++) {
    progress(i / count)
    const loops = [part, ...pieces].map((mesh) => loopsIn(mesh, i, cutting))
    below = scoped((own) => {
      const regionOf = (one: Loops): CrossSection => regionWithin(one, tolerance, own)
      const regions = loops.map(regionOf)
      const withinContour = grown(regions[0], beam / 2, own)
      const contour = withinContour.toPolygons()
      const glued = gluedRegion(regions, below?.loops.map(regionOf) ?? regions, Math.max(clearance, thickness), own)
      // The beam cannot pass through the part, so the glue under it is burnt a sheet earlier.
      if (below && burn)
        layers[i - 1].paths.burn.push(
          ...hatched(hatching, own(glued.intersect(regions[0])).toPolygons(), below.contour),
        )
      // A beam as wide as the clearance opens each seam in one pass. A narrower one cuts both of its sides.
      const cuts =
        beam < clearance
          ? bothSides(regions, cutting, tolerance, own)
          : seamsOf(regions, withinContour, half, tolerance, own)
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
    return chained(offBorder(own(shrunk.subtract(keptOff)).toPolygons(), half, clearance))
  })
}

/**
 * Each piece's outline, but for the stretches along the block's edge, along an earlier piece, and within the part's
 * `contour`. So every line where two pieces meet in this sheet is cut, and only once.
 */
function seamsOf(
  [part, ...pieces]: CrossSection[],
  contour: CrossSection,
  half: Vec3,
  tolerance: number,
  own: Own,
): Path[] {
  const crack = CRACK * tolerance
  let done = own(contour.add(grown(part, crack, own)))
  return pieces.flatMap((piece) => {
    if (piece.isEmpty()) return []
    const widened = own(offsetRegion(piece, crack, 'Miter'))
    const outline = own(own(offsetRegion(widened, -crack, 'Miter')).simplify(STRAIGHTEN * tolerance)).toPolygons()
    const seams = outside(offBorder(outline, half, tolerance), done.toPolygons())
    done = own(done.add(widened))
    return chained(seams)
  })
}

/** The loops without their stretches along the edge of the block. */
function offBorder(loops: Loops, half: Vec3, within: number): Segment[] {
  const isBorder = ([from, to]: Segment): boolean =>
    [0, 1].some((k) => from[k] * to[k] > 0 && Math.min(Math.abs(from[k]), Math.abs(to[k])) > half[k] - within)
  const out = (p: Point): Point =>
    p.map((x, k) => (Math.abs(x) > half[k] - within ? Math.sign(x) * half[k] : x)) as Point
  const segments = loops.flatMap((loop) => loop.map((p, i): Segment => [p, loop[(i + 1) % loop.length]]))
  return segments.filter((segment) => !isBorder(segment)).map(([from, to]) => [out(from), out(to)])
}

/** Where a piece lies on another in the sheet below, over more than `narrowest` across. */
function gluedRegion(above: CrossSection[], below: CrossSection[], narrowest: number, own: Own): CrossSection {
  const cores = above.map((region, k) => own(offsetRegion(own(region.subtract(below[k])), -narrowest / 2, 'Miter')))
  return own(offsetRegion(own(kernel.CrossSection.union(cores)), narrowest / 2, 'Miter'))
}

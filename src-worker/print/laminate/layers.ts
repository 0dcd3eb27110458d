// What the beam cuts in each sheet. Paths are the beam's centre lines, and all of the clearance is taken from the waste.
import { meanOf } from '../../geometry/triangle'
import { along, dot, lerp, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf, joinedMeshes, subMesh, toleranceOf, triangleCount, type Mesh } from '../../mesh/mesh'
import type { Point } from '../../mold/parting/outline'
import { kernel, scoped, type CrossSection, type Own } from '../../solid/manifold'
import { offsetRegion } from '../../solid/offset'
import { gridOf } from '../../visibility/plan-grid'
import { chained, clipped, gridLines, lengthOf, segmentsAt, type Path, type Segment } from './outline'
import type { Waste } from './waste'
import { TOUCH } from './workshop'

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
  /** The height at which the solids were sliced. */
  z: number
  paths: Record<'part' | 'waste' | 'dice' | 'burn', Path[]>
  /** What dicing all of the waste would cut instead of `waste` and `dice`, in mm. */
  gridLength: number
  /** Where this sheet lies on another piece in the sheet below, wider than the clearance, in mm². */
  gluedArea: number
}

/** Of the two pieces that share a seam, the one whose face looks this way cuts it. No real face is square to it. */
const OBLIQUE: Vec3 = [0.4472135, 0.6180339, 0.6465549]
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
  const pieces = [...[...waste.halves, ...waste.plugs].map(({ mesh }) => mesh), ...waste.diced, ...waste.sealed]
  const seams = seamsOf(part, pieces, waste.slivers, half, tolerance)
  const grid = gridLines([half[0], half[1]], dice)
  const hatching = burn ? gridLines([half[0], half[1]], burn) : []
  const count = layerCount(half, thickness)
  const heightOf = (i: number): number =>
    (Math.min(half[2], (i + 1) * thickness - half[2]) + i * thickness - half[2]) / 2
  const loopsAt = (i: number): Point[][][] =>
    [part, ...pieces].map((mesh) => chained(segmentsAt(mesh, heightOf(i))).map(({ points }) => points))

  let below: Point[][][] = []
  return Array.from({ length: count }, (_, i) =>
    scoped((own): Layer => {
      progress(i / count)
      const loops = loopsAt(i)
      const regionOf = (one: Point[][]): CrossSection =>
        own(own(new kernel.CrossSection(one, 'Positive')).simplify(STRAIGHTEN * tolerance))
      const grown = (region: CrossSection, by: number): CrossSection =>
        by ? own(offsetRegion(region, by / CHORD, 'Round', ARC_SEGMENTS)) : region
      const regions = loops.map((one) => (one.length ? regionOf(one) : undefined))
      const ofPart = regions[0] ?? own(kernel.CrossSection.union([]))
      const contour = grown(ofPart, beam / 2).toPolygons()
      const offPart = (segments: Segment[]): Segment[] => segments.flatMap((one) => clipped(one, contour, 'outside'))
      const within = (lines: Segment[], area: Point[][]): Path[] =>
        area.length ? offPart(lines.flatMap((line) => clipped(line, area, 'inside'))).map((points) => ({ points, closed: false })) : [] // prettier-ignore

      // A beam as wide as the clearance opens each seam in one pass. A narrower one cuts both of its sides.
      const keptOff = beam < clearance && grown(ofPart, clearance - beam / 2)
      const wastePaths = keptOff
        ? regions.slice(1).flatMap((region) => {
            if (!region) return []
            const shrunk = grown(grown(region, CRACK * tolerance), (beam - clearance) / 2 - CRACK * tolerance)
            return offBorder(own(shrunk.subtract(keptOff)).toPolygons(), half, clearance)
          })
        : chained(offPart(segmentsAt(seams, heightOf(i))))
      const first = 1 + waste.halves.length + waste.plugs.length
      const glued = gluedRegion(regions, below.map((one) => (one.length ? regionOf(one) : undefined)), Math.max(clearance, thickness), own) // prettier-ignore
      below = loops
      return {
        z: heightOf(i),
        paths: {
          part: contour.map((points) => ({ points, closed: true })),
          waste: wastePaths.filter((path) => lengthOf(path) > tolerance),
          dice: within(grid, loops.slice(first, first + waste.diced.length).flat()),
          burn: within(hatching, glued.toPolygons()),
        },
        gridLength: offPart(grid).reduce((sum, points) => sum + lengthOf({ points, closed: false }), 0),
        gluedArea: glued.area(),
      }
    }),
  )
}

/** The faces between two pieces of waste, each once. */
function seamsOf(part: Mesh, pieces: Mesh[], slivers: Mesh[], half: Vec3, tolerance: number): Mesh {
  const others = [...pieces, ...slivers]
  const holds = (mesh: Mesh, p: Vec3): boolean => gridOf(mesh).contains(p)
  return joinedMeshes(
    others.map((mesh) => {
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
function offBorder(loops: Point[][], half: Vec3, within: number): Path[] {
  const isBorder = ([from, to]: Segment): boolean =>
    [0, 1].some((k) => from[k] * to[k] > 0 && Math.min(Math.abs(from[k]), Math.abs(to[k])) > half[k] - within)
  const out = (p: Point): Point =>
    p.map((x, k) => (Math.abs(x) > half[k] - within ? Math.sign(x) * half[k] : x)) as Point
  const segments = loops.flatMap((loop) => loop.map((p, i): Segment => [p, loop[(i + 1) % loop.length]]))
  return chained(segments.filter((segment) => !isBorder(segment)).map(([from, to]) => [out(from), out(to)]))
}

/** Where a piece lies on another in the sheet below, over more than `narrowest` across. */
function gluedRegion(
  above: (CrossSection | undefined)[],
  below: (CrossSection | undefined)[],
  narrowest: number,
  own: Own,
): CrossSection {
  const changes = above.flatMap((region, k) => {
    const under = below[k]
    return !region || below.length === 0 ? [] : [under ? own(region.subtract(under)) : region]
  })
  const cores = changes.map((change) => own(offsetRegion(change, -narrowest / 2, 'Miter')))
  return own(offsetRegion(own(kernel.CrossSection.union(cores)), narrowest / 2, 'Miter'))
}

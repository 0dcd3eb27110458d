// Verifies the block that the drawings make. The solids are smooth and apart by design; the sheets are stepped, and are
// parted only where a path runs.
import type { Point } from '../../../design/parting/outline'
import type { Vec3 } from '../../../geometry/vec3'
import { joinedMeshes, toleranceOf, type Mesh } from '../../../mesh/mesh'
import type { Fault, Solid, Step } from '../../../result/result'
import { motionFaults } from '../../../result/verify-motion'
import { kernel, scoped, toMesh, type CrossSection, type Own } from '../../../solid/manifold'
import { offsetRegion } from '../../../solid/offset'
import { facesOf, loopsIn, regionWithin, type Cutting, type Layer } from './layers'
import type { Path } from './outline'

/** Solids that the cuts of some sheets leave in one piece. */
export interface Bridge {
  names: string[]
  /** From 1. */
  sheets: number[]
  at: Vec3
}

export interface StackFindings {
  bridges: Bridge[]
  /** Moves that the steps of the sheets block. */
  catches: Fault[]
}

const ARC_SEGMENTS = 16
/** Of all outlines of all sheets. A larger stack is not moved, and counts as catching. */
const MOST_CORNERS = 500_000

/** Square to the sheets or along them. On such a move, sheets that are slices of solids pass wherever the solids do. */
export const isSquare = ([x, y, z]: Vec3): boolean => Math.abs(z) < 1e-7 || Math.hypot(x, y) < 1e-7

/** After a rise by a set distance, a piece's sheets are no longer level with the others. */
const mayCatch = ({ direction, distance }: Step): boolean =>
  !isSquare(direction) || (distance !== undefined && Math.abs(direction[2]) > 0.5)

/** A rectangle round each segment, `reach` beyond it on all sides. */
const stripsAlong = ({ points, closed }: Path, reach: number): Point[][] =>
  points.slice(closed ? 0 : 1).flatMap(([x, y], i): Point[][] => {
    const [u, v] = points.at(closed ? i - 1 : i)!
    const share = reach / Math.hypot(x - u, y - v)
    const [dx, dy] = [(x - u) * share, (y - v) * share]
    return share < Infinity
      ? [[[u - dx + dy, v - dy - dx], [x + dx + dy, y + dy - dx], [x + dx - dy, y + dy + dx], [u - dx - dy, v - dy + dx]]] // prettier-ignore
      : []
  })

/** The separate pieces into which the beam cuts a sheet. Hatching and dicing are left out, as they free nothing. */
function fragmentsOf({ paths }: Layer, { half, beam }: Cutting, tolerance: number, own: Own): CrossSection[] {
  // Thin strips unite far faster than ones as wide as the beam, so the rest of its width is taken off afterwards.
  const strips = [...paths.part, ...paths.waste].flatMap((path) => stripsAlong(path, tolerance / 2))
  const sheet = own(kernel.CrossSection.square([2 * half[0], 2 * half[1]], true))
  const scored = own(sheet.subtract(regionWithin(strips, tolerance, own)))
  const left = beam > tolerance ? own(offsetRegion(scored, (tolerance - beam) / 2, 'Round', ARC_SEGMENTS)) : scored
  return left.decompose().map(own)
}

/** For each solid, the area of a sheet that is surely its own. The part comes first, and gives none to the clearance. */
function interiorsOf(
  regions: CrossSection[],
  { clearance, beam }: Cutting,
  tolerance: number,
  own: Own,
): CrossSection[] {
  const gap = Math.max(clearance, beam)
  const offset = (region: CrossSection, by: number): CrossSection =>
    own(offsetRegion(region, by, 'Round', ARC_SEGMENTS))
  const [part, ...pieces] = regions
  const nearPart = offset(part, gap + tolerance)
  return [
    offset(part, -tolerance),
    ...pieces.map((piece) => own(offset(piece, -gap / 2 - tolerance).subtract(nearPart))),
  ]
}

/**
 * Cuts each sheet along its paths, gives each fragment to the solid that it lies in, and stacks and moves them by `steps`.
 * The first solid is the part. A fragment that lies wholly within the clearance is taken to crumble.
 */
export function stackFindings(solids: Solid[], steps: Step[], layers: Layer[], cutting: Cutting): StackFindings {
  const bodies = solids.filter(({ role }) => role !== 'void')
  const tolerance = toleranceOf(bodies[0].mesh)
  const isMoved = steps.some(mayCatch)
  const bridges = new Map<string, Bridge>()
  const slabs = bodies.map((): Mesh[] => [])
  let corners = 0
  layers.forEach((layer, i) =>
    scoped((own) => {
      const [bottom, top] = facesOf(i, cutting)
      const regions = bodies.map(({ mesh }) => regionWithin(loopsIn(mesh, i, cutting), tolerance, own))
      const interiors = interiorsOf(regions, cutting, tolerance, own)
      for (const fragment of fragmentsOf(layer, cutting, tolerance, own)) {
        const shares = interiors
          .map((interior, k) => ({ k, common: own(fragment.intersect(interior)) }))
          .filter(({ common }) => common.area() > tolerance ** 2)
        if (shares.length > 1) {
          const names = shares.map(({ k }) => bodies[k].name)
          const [[[x, y]]] = shares.at(-1)!.common.toPolygons()
          const bridge = bridges.get(`${names}`) ?? { names, sheets: [], at: [x, y, (bottom + top) / 2] }
          if (bridge.sheets.at(-1) !== i + 1) bridge.sheets.push(i + 1)
          bridges.set(`${names}`, bridge)
        } else if (shares.length && isMoved && corners <= MOST_CORNERS) {
          const outline = own(fragment.simplify(tolerance / 4))
          corners += outline.numVert()
          if (outline.isEmpty()) continue
          slabs[shares[0].k].push(toMesh(own(own(outline.extrude(top - bottom)).translate(0, 0, bottom))))
        }
      }
    }),
  )
  const stepped = bodies.map((body, k) => ({ ...body, mesh: joinedMeshes(slabs[k]) }))
  const tooLarge: Fault = {
    check: 'motion',
    message: 'there are too many sheets to try the slanting moves',
    points: [],
  }
  const catches = !isMoved ? [] : corners > MOST_CORNERS ? [tooLarge] : motionFaults(stepped, steps, tolerance)
  return { bridges: [...bridges.values()], catches }
}

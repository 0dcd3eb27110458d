// A slide is a tapered carrier outside the part, with a head that seals on the part and a tip in each undercut. It sits
// in a pocket of the core's parting face and is open from above: no cavity lies under it, and no core over it.
import { meshOf, type Mesh } from '../../mesh/mesh'
import { type Plane } from '../../geometry/plane'
import { radians } from '../../geometry/scalar'
import type { Cell } from '../details-schema'
import type { Parting } from '../parting/parting'
import { NUDGE, type Setup } from '../setup'
import { type Share, type Slide } from './action'
import { barOver, pinIn, type Body } from './bodies'
import { isLevel } from './directions'
import { clearMargin, enclosing, grownWindow, mergedGroups, type Window } from './window'
import { planeBetween } from './shares'
import { abutting, headsOver, sealingDepth, shareAHead } from './slide-heads'
import { frontWithin, siteOf, type Site } from './slide-site'

const TAPER = Math.tan(radians(3))
/**
 * From upright. Under a flat rim the seat is steep, or the slide's sole would be a knife edge. Under a chamfer or a
 * round it is flatter, or the core's edge between the seat and the part would be one.
 */
const SEAT_SLOPES = { underRim: Math.tan(radians(20)), underChamfer: 1 }

/** `slides` are all of the mold's, in the order in which they are cut. */
export function slideBody(setup: Setup, parting: Parting, slide: Slide, slides: Slide[]): Body {
  const site = siteOf(setup, parting, slide)
  const { frame, relief, margin, steel } = site
  const { shares, direction } = slide
  // A later slide reaches a hair past its joint, into the earlier one's place, so that no film is left between them.
  const overlapWith = (other: Slide | undefined): number =>
    other && slides.indexOf(other) < slides.indexOf(slide) ? 10 * NUDGE * setup.tolerance : 0
  const trimmed = (cell: Cell, planes: Plane[]): Cell => ({ ...cell, planes: [...cell.planes, ...planes] })
  const tipOf = ({ window, joints, isRound }: Share): Cell => {
    const tip = { ...grownWindow(window, 2 * setup.tolerance), floor: window.floor - 10 * NUDGE * setup.tolerance }
    const planes = joints.map(({ normal, offset, other }) => ({
      normal,
      offset: offset + overlapWith(slides.find((one) => one.direction === other)),
    }))
    return trimmed(
      isRound && isTurned ? pinIn(frame, grownWindow(tip, 0.04 * (tip.max[0] - tip.min[0]))) : barOver(frame, tip),
      planes,
    )
  }
  const joints = slides.flatMap((other) => {
    const joint = other === slide ? undefined : jointBetween(slide, other)
    return joint ? [{ ...joint, offset: joint.offset + overlapWith(other) }] : []
  })

  // A pin that is inclined, or lies on the parting plane, is turned all along. Any other stands on a block.
  const all = enclosing(shares.map(({ window }) => window))
  const [radius, middle] = [(all.max[1] - all.min[1]) / 2, (all.max[1] + all.min[1]) / 2]
  const isOneBore =
    shares.every(({ isRound, window }) => isRound && window.max[0] - window.min[0] > 1.9 * radius) &&
    all.max[0] - all.min[0] < 2.2 * radius
  const isTurned =
    isOneBore &&
    (!isLevel(direction) || site.partingAcross(all.min[0], all.max[0]).every((z) => Math.abs(z - middle) < radius / 3))
  if (isTurned) {
    const centre = (all.max[0] + all.min[0]) / 2
    const onCircle = (share: number, out: number): [number, number] => [
      centre + (radius + out) * Math.cos(2 * Math.PI * share),
      middle + (radius + out) * Math.sin(2 * Math.PI * share),
    ]
    const shoulder = Math.max(
      clearMargin(relief, all.floor, onCircle, { margin, steel }),
      (slide.width ?? 0) / 2 - radius,
    )
    const depths = Array.from({ length: 64 }, (_, k) => relief(...onCircle(k / 32, k < 32 ? shoulder : steel / 4)))
    const shank = { ...grownWindow(all, shoulder), floor: sealingDepth(site, depths, all) }
    const turned = [shank, carrierOf(site, grownWindow(shank, Math.min(radius + 3 * margin, 0.6 * setup.wall)))]
    return {
      action: slide,
      cells: [...shares.map(tipOf), ...turned.map((window) => trimmed(pinIn(frame, window), joints))],
      width: 2 * (radius + shoulder),
    }
  }

  const heads = mergedGroups(shares, (a, b) => shareAHead(site, a, b))
    .flatMap((group) => headsOver(site, slide, group))
    .map((head) => abutting(site, head, joints))
  const section = grownWindow(enclosing(heads), margin)
  const carrier = carrierOf(site, section)
  const cells = [...heads.map((head) => barOver(frame, head)), barOver(frame, carrier, TAPER)]
  return {
    action: slide,
    cells: [...shares.map(tipOf), ...cells.map((cell) => trimmed(cell, joints))],
    seat: isLevel(direction) ? seatUnder(site, parting, all.min[1], section.min[1] - 1) : undefined,
    width: section.max[0] - section.min[0] - 2 * margin,
  }
}

/** A carrier of the given section begins clear of the part, with steel of a half between the two. */
function carrierOf(site: Site, section: Window): Window {
  const partFront = Math.max(section.floor, frontWithin(site, grownWindow(section, site.margin)))
  return { ...section, floor: partFront + Math.min(2 * site.margin, site.setup.wall / 3) }
}

/**
 * A steep slope from the parting line down to `bottom`, if the parting plane is below `top`. The core keeps it,
 * so that the slide's sole never reaches under the part and cuts into the core's root.
 */
function seatUnder({ setup, steel }: Site, { line }: Parting, top: number, bottom: number): Mesh | undefined {
  const { grid, tolerance } = setup
  if (line.level > top - 2 * tolerance) return undefined
  const [positions, triangles]: number[][] = [[], []]
  for (const { points } of line.loops.filter(({ inner }) => !inner)) {
    const first = positions.length / 3
    const chamfered = points.filter(({ at: [x, y], outward: [u, v] }) => {
      const [under] = grid.crossingsAt(x - steel * u, y - steel * v)
      return under && under.z < line.level - steel / 4
    })
    const slope = 2 * chamfered.length > points.length ? SEAT_SLOPES.underChamfer : SEAT_SLOPES.underRim
    points.forEach(({ at: [x, y], outward: [u, v], exit }, i) => {
      const z = Math.min(exit, line.level)
      for (const drop of [-tolerance / 2, Math.max(tolerance, z - bottom)])
        positions.push(x + slope * drop * u, y + slope * drop * v, z - drop)
      const next = (i + 1) % points.length
      const [a, b] = [first + 2 * i, first + 2 * next]
      triangles.push(a, a + 1, b + 1, a, b + 1, b)
    })
  }
  return meshOf(positions, triangles)
}

/**
 * The plane that keeps `slide` off `other`. Its normal halves the angle between their paths, so each moves away from it.
 * There is none where their undercuts interlock: the one that is cut later then ends on the other.
 */
function jointBetween(slide: Slide, other: Slide): Plane | undefined {
  const [shared] = slide.shares
    .toSorted((a, b) => b.undercut.volume - a.undercut.volume)
    .flatMap(({ joints }) => joints.filter((joint) => joint.other === other.direction))
  if (shared) return { normal: shared.normal, offset: shared.offset }
  return planeBetween(slide.shares, other.shares)
}

// A slide is a tapered carrier outside the part, with a head that seals on the part and a tip in each undercut. It sits
// in a pocket of the core's parting face and is open from above: no cavity lies under it, and no core over it.
import { boxDiagonal } from '../../geometry/box'
import { meshOf, type Mesh } from '../../mesh/mesh'
import { directionInto, directionOutOf, type Frame } from '../../geometry/frame'
import { rangeAlong, type Plane } from '../../geometry/plane'
import { clamp, radians } from '../../geometry/scalar'
import { dot, negate, sub, unit } from '../../geometry/vec3'
import { casterOf } from '../../spatial/caster-of'
import { gridOf } from '../../spatial/plan-grid'
import type { Cell } from '../details-schema'
import type { Parting } from '../parting/parting'
import { leastSteelOf, NUDGE, type Setup } from '../setup'
import { actionFrame, type Share, type Slide } from './action'
import { barOver, pinIn, type Body } from './bodies'
import { isLevel } from './directions'
import {
  clearMargin,
  clearSide,
  depthsOver,
  enclosing,
  extentOf,
  grownWindow,
  marginOf,
  mergedGroups,
  type Relief,
  type Window,
} from './window'

const TAPER = Math.tan(radians(3))
/** A head's length over its least width, and the widest margin that serves this, in usual ones. */
const SLENDEREST = 5
const STOUTEST = 2.5
/** A split takes in the part's whole width if that is no more than this many of its own. */
const WIDEST_SPLIT = 3
/** In lands: how far to one side a head is widened to take in a step of the parting surface. */
const WIDEST_STEP = 4
/** The sharpest wedge of a half that may stand between two slides. */
const SHARPEST_WEDGE = radians(50)
/** A head goes as deep as its tips if more than this share of their rims has no wall to seal on. */
const OPEN_RIM = 0.1

interface Site {
  setup: Setup
  frame: Frame
  relief: Relief
  margin: number
  steel: number
  land: number
  /** The lowest and the highest of the parting surface that the slide passes, between two sides. */
  partingAcross(left: number, right: number): [number, number]
}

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
    const planes = joints.map(({ normal, offset, other }) => ({ normal, offset: offset + overlapWith(slides.find((one) => one.direction === other)) })) // prettier-ignore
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
  const isOneBore = shares.every(({ isRound, window }) => isRound && window.max[0] - window.min[0] > 1.9 * radius) && all.max[0] - all.min[0] < 2.2 * radius // prettier-ignore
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
    seat: isLevel(direction) ? seatUnder(parting, all.min[1], section.min[1] - 1, setup.tolerance) : undefined,
    width: section.max[0] - section.min[0] - 2 * margin,
  }
}

/** A carrier of the given section begins clear of the part, with steel of a half between the two. */
function carrierOf(site: Site, section: Window): Window {
  const partFront = Math.max(section.floor, frontWithin(site, grownWindow(section, site.margin)))
  return { ...section, floor: partFront + Math.min(2 * site.margin, site.setup.wall / 3) }
}

/**
 * A slope at 45° from the parting line down to `bottom`, if the parting plane is below `top`. The core keeps it,
 * so that the slide's sole never reaches under the part and cuts into the core's root.
 */
function seatUnder({ line }: Parting, top: number, bottom: number, tolerance: number): Mesh | undefined {
  if (line.level > top - 2 * tolerance) return undefined
  const [positions, triangles]: number[][] = [[], []]
  for (const { points } of line.loops.filter(({ inner }) => !inner)) {
    const first = positions.length / 3
    points.forEach(({ at: [x, y], outward: [u, v], exit }, i) => {
      const z = Math.min(exit, line.level)
      for (const drop of [-tolerance / 2, Math.max(tolerance, z - bottom)])
        positions.push(x + drop * u, y + drop * v, z - drop)
      const next = (i + 1) % points.length
      const [a, b] = [first + 2 * i, first + 2 * next]
      triangles.push(a, a + 1, b + 1, a, b + 1, b)
    })
  }
  return meshOf(positions, triangles)
}

/** The head, widened to any joint that it almost meets at a sharp angle: a half's steel between would be a knife edge. */
function abutting({ setup, frame, margin }: Site, head: Window, joints: Plane[]): Window {
  const wide = { ...head, min: [...head.min], max: [...head.max] } as Window
  for (const { normal, offset } of joints) {
    const [across, , outward] = directionInto(frame, normal)
    const edge = across > 0 ? head.max[0] : head.min[0]
    const gap = offset - dot(normal, directionOutOf(frame, [edge, (head.min[1] + head.max[1]) / 2, head.floor]))
    if (Math.abs(across) < Math.cos(SHARPEST_WEDGE / 2) || gap > 2 * margin) continue
    const more = 2 * margin + (Math.abs(outward / across) * boxDiagonal(setup.block)) / 2
    if (across > 0) wide.max[0] += more
    else wide.min[0] -= more
  }
  return wide
}

function siteOf(setup: Setup, { sheet, line, land }: Parting, { direction, shares }: Slide): Site {
  const frame = actionFrame(direction)
  const far = boxDiagonal(setup.block)
  const rays = casterOf(setup.part)
  const relief: Relief = (x, y) =>
    far - (rays.firstHit(directionOutOf(frame, [x, y, far]), negate(direction))?.distance ?? Infinity)
  const all = enclosing(shares.map(({ window }) => window))
  const usual = Math.min(marginOf(setup), setup.wall / 5)
  // A head that reaches far needs a section to match, or it bends under the melt.
  const reach =
    rangeAlong(setup.part.positions, direction)[1] - Math.max(all.floor, ...depthsOver(relief, grownWindow(all, usual)))
  const stout = (reach / SLENDEREST - Math.min(all.max[0] - all.min[0], all.max[1] - all.min[1])) / 2
  function partingAcross(left: number, right: number): [number, number] {
    const heights = [line.level]
    for (let i = 0; i <= (left < right ? 16 : 0); i++) {
      // From the block's side inward, until the part is met.
      for (let depth = far / 2, met = false; depth > all.floor; depth -= far / 300) {
        const [x, y] = directionOutOf(frame, [left + (i / 16) * (right - left), 0, depth])
        const [crossing] = gridOf(sheet).crossingsAt(x, y)
        if (!crossing && met) break
        if (crossing) met = heights.push(crossing.z) > 0
      }
    }
    return [Math.min(...heights), Math.max(...heights)]
  }
  const margin = clamp(stout, usual, Math.min(STOUTEST * usual, setup.wall / 2))
  return { setup, frame, relief, margin, steel: leastSteelOf(setup), land, partingAcross }
}

/** Undercuts side by side, or in one flat wall, have one head. */
function shareAHead({ relief, margin }: Site, a: Share[], b: Share[]): boolean {
  const [first, second] = [a, b]
    .map((shares) => enclosing(shares.map(({ window }) => window)))
    .sort((p, q) => p.min[0] - q.min[0])
  if (second.min[0] - first.max[0] < 8 * margin) return true
  const between = enclosing([first, second])
  const depths = depthsOver(relief, { ...between, min: [first.max[0] + margin, between.min[1]], max: [second.min[0] - margin, between.max[1]] }) // prettier-ignore
  return Math.max(...depths) - Math.min(...depths) < margin
}

/** The head round some undercuts, which reaches down to the parting surface, and a further one up to it if need be. */
function headsOver(site: Site, { direction, isSplit, width = 0 }: Slide, shares: Share[]): Window[] {
  const { relief, margin, steel } = site
  const windows = shares.map(({ window }) => window)
  const tight = enclosing(windows)
  const extra = Math.max(0, width - (tight.max[0] - tight.min[0])) / 2
  const sizes = { margin: isSplit ? 1.5 * margin : margin, steel }
  const side = (window: Window, axis: 0 | 1, sign: number): number => {
    const edge = sign < 0 ? window.min[0] : window.max[0]
    if (axis === 0 && extra) return edge + sign * extra
    return clearSide(relief, window, axis, sign, sizes)
  }
  const withSides = (window: Window): Window => ({
    ...window,
    min: [side(window, 0, -1), window.min[1]],
    max: [side(window, 0, 1), window.max[1]],
  })
  const withEnds = (window: Window): Window => ({
    ...window,
    min: [window.min[0], side(window, 1, -1)],
    max: [window.max[0], side(window, 1, 1)],
  })
  const band = withEnds(withSides(tight))
  const floor = sealingDepth(site, depthsOver(relief, band, windows), tight, windows)
  if (!isLevel(direction)) return [{ ...band, floor }]

  // A step of the parting surface beside the undercut goes into the slide whole, or a fin of it would be left.
  const [left, right] = [-1, 1].map((sign) => endOfStep(site, sign < 0 ? tight.min[0] : tight.max[0], sign))
  const [low, high] = site.partingAcross(Math.min(left, band.min[0]) - margin, Math.max(right, band.max[0]) + margin)
  // The sole lies below the parting surface by enough steel for the pocket's edge to last.
  const tall: Window = { min: [left, Math.min(tight.min[1], low - steel)], max: [right, tight.max[1]], floor }
  let head = withEnds(withSides(tall))
  if (isSplit) {
    const [from, to] = widthOfPart(site, head.min[1], head.max[1])
    const beside = Math.min(3 * margin, site.setup.wall / 3)
    if (to - from < WIDEST_SPLIT * (tight.max[0] - tight.min[0]))
      head = withEnds({ ...tall, min: [from - beside, tall.min[1]], max: [to + beside, tall.max[1]] })
  }
  if (head.max[1] > high + steel) return [head]
  const rise: Window = { min: [head.min[0], head.max[1]], max: [head.max[0], high + steel], floor }
  const met = depthsOver(relief, rise).filter((depth) => depth > floor)
  const riseFloor = met.length ? Math.max(floor, sealingDepth(site, met, rise)) : floor
  const top = side({ ...rise, floor: riseFloor }, 1, 1)
  return [head, { min: head.min, max: [head.max[0], top], floor: riseFloor }]
}

/** Where the parting surface is back on its plane, going sideways from `edge`; or `edge`, if that is not near. */
function endOfStep({ partingAcross, steel, land }: Site, edge: number, sign: number): number {
  const isLevelAt = (out: number): boolean => {
    const [low, high] = partingAcross(edge + sign * out, edge + sign * out)
    return high - low < steel
  }
  if (isLevelAt(0)) return edge
  for (let out = land / 3; out <= WIDEST_STEP * land; out += land / 3) if (isLevelAt(out)) return edge + sign * out
  return edge
}

/**
 * The depth at which a head meets the part all over its band, given the part's depths there. Round a bore or a window
 * it seals at the mouth. Round a lug or a groove, which is open at its ends, it goes as deep as the undercut.
 */
function sealingDepth(
  { relief, margin, steel }: Site,
  depths: number[],
  window: Window,
  undercuts: Window[] = [],
): number {
  const { min, max, floor } = window
  const rims = undercuts.flatMap((one) =>
    depthsOver(relief, grownWindow(one, steel / 4), [grownWindow(one, steel / 8)]),
  )
  const isOpen = rims.filter((depth) => depth < floor).length > OPEN_RIM * rims.length
  const usual = (rims.length ? rims : depths).toSorted((a, b) => b - a)[(rims.length || depths.length) >> 2]
  const fall = 2 * margin + 0.3 * Math.max(max[0] - min[0], max[1] - min[1])
  const wall = [...depths, ...rims].filter((depth) => depth > Math.max(usual, floor) - fall)
  return Math.min(...wall, isOpen || wall.length === 0 ? floor : Infinity) - steel / 2
}

/** Visits each of the part's triangles with its least and greatest x, y and depth. */
function forEachBox({ setup, frame }: Site, visit: (low: number[], high: number[]) => void): void {
  const { positions: p, triangles } = setup.part
  const axes = [frame.x, frame.y, frame.z]
  const [low, high] = [[0, 0, 0], [0, 0, 0]] // prettier-ignore
  for (let h = 0; h < triangles.length; h += 3) {
    axes.forEach(([x, y, z], k) => {
      const at = (v: number): number => p[3 * v] * x + p[3 * v + 1] * y + p[3 * v + 2] * z
      const a = at(triangles[h]), b = at(triangles[h + 1]), c = at(triangles[h + 2]) // prettier-ignore
      low[k] = Math.min(a, b, c)
      high[k] = Math.max(a, b, c)
    })
    visit(low, high)
  }
}

function frontWithin(site: Site, { min, max }: Window): number {
  let front = -Infinity
  forEachBox(site, (low, high) => {
    if (low[0] < max[0] && high[0] > min[0] && low[1] < max[1] && high[1] > min[1]) front = Math.max(front, high[2])
  })
  return front
}

function widthOfPart(site: Site, bottom: number, top: number): [number, number] {
  let [left, right] = [Infinity, -Infinity]
  forEachBox(site, (low, high) => {
    if (low[1] < top && high[1] > bottom) [left, right] = [Math.min(left, low[0]), Math.max(right, high[0])]
  })
  return [left, right]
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
  const normal = unit(sub(other.direction, slide.direction))
  const [own, theirs] = [slide, other].map(({ shares }) =>
    extentOf(
      shares.flatMap(({ points }) => points),
      normal,
    ),
  )
  const [last, first] = [own[1], theirs[0]]
  return last < first ? { normal, offset: (last + first) / 2 } : undefined
}

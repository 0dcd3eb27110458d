// A slide's heads: the bands of steel round its undercuts, by which it seals on the part.
import { boxDiagonal } from '../../geometry/box'
import { directionInto, directionOutOf } from '../../geometry/frame'
import { type Plane } from '../../geometry/plane'
import { radians } from '../../geometry/scalar'
import { dot } from '../../geometry/vec3'
import { type Share, type Slide } from './action'
import { isLevel } from './directions'
import { clearSide, depthsOver, enclosing, grownWindow, type Window } from './window'
import { widthOfPart, type Site } from './slide-site'

/** A split takes in the part's whole width if that is no more than this many of its own. */
const WIDEST_SPLIT = 3
/** In lands: how far to one side a head is widened to take in a step of the parting surface. */
const WIDEST_STEP = 4
/** The sharpest wedge of a half that may stand between two slides. */
const SHARPEST_WEDGE = radians(50)
/** A head goes as deep as its tips if more than this share of their rims has no wall to seal on. */
const OPEN_RIM = 0.1

/** The head, widened to any joint that it almost meets at a sharp angle: a half's steel between would be a knife edge. */
export function abutting({ setup, frame, margin }: Site, head: Window, joints: Plane[]): Window {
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

/** Undercuts side by side, or in one flat wall, have one head. */
export function shareAHead({ relief, margin }: Site, a: Share[], b: Share[]): boolean {
  const [first, second] = [a, b]
    .map((shares) => enclosing(shares.map(({ window }) => window)))
    .sort((p, q) => p.min[0] - q.min[0])
  if (second.min[0] - first.max[0] < 8 * margin) return true
  const between = enclosing([first, second])
  const depths = depthsOver(relief, {
    ...between,
    min: [first.max[0] + margin, between.min[1]],
    max: [second.min[0] - margin, between.max[1]],
  })
  return Math.max(...depths) - Math.min(...depths) < margin
}

/** The head round some undercuts, which reaches down to the parting surface, and a further one up to it if need be. */
export function headsOver(site: Site, { direction, isSplit, width = 0 }: Slide, shares: Share[]): Window[] {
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
export function sealingDepth(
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

// The part and the parting surface as one slide sees them, in the slide's frame.
import { boxDiagonal } from '../../geometry/box'
import { directionOutOf, type Frame } from '../../geometry/frame'
import { rangeAlong } from '../../geometry/plane'
import { clamp } from '../../geometry/scalar'
import { negate } from '../../geometry/vec3'
import { meshInto } from '../../mesh/mesh'
import { casterOf } from '../../spatial/caster-of'
import { gridOf } from '../../spatial/plan-grid'
import type { Parting } from '../parting/parting'
import { blockAround, leastSteelOf, type Setup } from '../setup'
import { actionFrame, type Slide } from './action'
import { depthsOver, enclosing, grownWindow, marginOf, type Relief, type Window } from './window'

/** A head's length over its least width, and the widest margin that serves this, in usual ones. */
const SLENDEREST = 5
const STOUTEST = 2.5

export interface Site {
  setup: Setup
  frame: Frame
  relief: Relief
  margin: number
  steel: number
  land: number
  /** The lowest and the highest of the parting surface that the slide passes, between two sides. */
  partingAcross(left: number, right: number): [number, number]
}

export function siteOf(setup: Setup, { sheet, line, land }: Parting, { direction, shares }: Slide): Site {
  const frame = actionFrame(direction)
  // Not from the chosen block, whose size would then move the samples and round the depths otherwise.
  const far = boxDiagonal(blockAround(setup.bounds))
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
      // From outside inward, until the part is met.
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

/** Visits each of the part's triangles with its least and greatest x, y and depth. */
function forEachBox({ setup, frame }: Site, visit: (low: Float64Array, high: Float64Array) => void): void {
  const { positions: p, triangles } = meshInto(frame, setup.part)
  const [low, high] = [new Float64Array(3), new Float64Array(3)]
  for (let h = 0; h < triangles.length; h += 3) {
    for (let k = 0; k < 3; k++) {
      const a = p[3 * triangles[h] + k], b = p[3 * triangles[h + 1] + k], c = p[3 * triangles[h + 2] + k] // prettier-ignore
      low[k] = Math.min(a, b, c)
      high[k] = Math.max(a, b, c)
    }
    visit(low, high)
  }
}

export function frontWithin(site: Site, { min, max }: Window): number {
  let front = -Infinity
  forEachBox(site, (low, high) => {
    if (low[0] < max[0] && high[0] > min[0] && low[1] < max[1] && high[1] > min[1]) front = Math.max(front, high[2])
  })
  return front
}

export function widthOfPart(site: Site, bottom: number, top: number): [number, number] {
  let [left, right] = [Infinity, -Infinity]
  forEachBox(site, (low, high) => {
    if (low[1] < top && high[1] > bottom) [left, right] = [Math.min(left, low[0]), Math.max(right, high[0])]
  })
  return [left, right]
}

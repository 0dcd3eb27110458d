// The hinge itself, on the x axis at the back of the block: knuckles that alternate between the halves, and a pin bore.
import type { Box } from '../../../geometry/box'
import { kernel, type Manifold, type Own } from '../../../solid/manifold'
import type { ClamshellParameters } from './schema'

type Fit = Pick<ClamshellParameters, 'pinDiameter' | 'clearance'>

export interface Knuckles {
  count: number
  bore: Manifold
  /** The cavity's, then the core's. */
  knuckles: Manifold[]
  /** What each of the two must give up to the other's knuckles. */
  reliefs: Manifold[]
}

const SEGMENTS = 48
/** In mm: the least material around the bore. */
const LEAST_RING = 2.5
/** In knuckle radii: a knuckle's width, and how far its web runs up the back of its half. */
const WIDTH = 3
const WEB = 2
const MOST_KNUCKLES = 9

export const boreRadius = ({ pinDiameter, clearance }: Fit): number => (pinDiameter + clearance) / 2
const knuckleRadius = (fit: Fit): number => boreRadius(fit) + Math.max(LEAST_RING, 0.75 * fit.pinDiameter)
/** The room that the hinge takes about its axis. */
export const hingeRadius = (fit: Fit): number => knuckleRadius(fit) + fit.clearance

export function knucklesOf({ min, max }: Box, fit: Fit, own: Own): Knuckles {
  const { Manifold } = kernel
  const radius = knuckleRadius(fit)
  const length = max[0] - min[0]
  // An odd count, so that the core holds both ends and the cavity cannot slide along the pin.
  const count = Math.min(MOST_KNUCKLES, Math.max(3, 2 * Math.floor(length / (WIDTH * radius) / 2) + 1))
  const rod = (r: number, from: number, to: number): Manifold =>
    own(Manifold.hull(Array.from({ length: SEGMENTS }, (_, k) => [from, to].map((x) => onCircle(x, r, k))).flat()))
  /** The facets of a hole lie inside its circle, so it is made this much larger. */
  const widening = 1 / Math.cos(Math.PI / SEGMENTS)

  const [knuckles, reliefs]: Manifold[][][] = [[[], []], [[], []]] // prettier-ignore
  const border = (i: number, side: number): number =>
    i === 0 ? min[0] : i === count ? max[0] : min[0] + (i * length) / count + (side * fit.clearance) / 2
  for (let i = 0; i < count; i++) {
    const half = i % 2 ? 0 : 1
    const [from, to] = [border(i, 1), border(i + 1, -1)]
    const web = half ? Math.max(-WEB * radius, 0.9 * min[2]) : Math.min(WEB * radius, 0.9 * max[2])
    const tips = [from, to].map((x): [number, number, number] => [x, radius / 10, web])
    knuckles[half].push(own(Manifold.hull([rod(radius, from, to), ...tips])))
    const ends = [i === 0 ? from - 1 : border(i, -1), i === count - 1 ? to + 1 : border(i + 1, 1)]
    reliefs[1 - half].push(rod(widening * hingeRadius(fit), ends[0], ends[1]))
  }
  const united = (solids: Manifold[]): Manifold => own(Manifold.union(solids))
  return {
    count,
    bore: rod(widening * boreRadius(fit), min[0], max[0]),
    knuckles: knuckles.map(united),
    reliefs: reliefs.map(united),
  }
}

/** Half a segment round, so that no corner lies in the parting plane or on the block's back. */
function onCircle(x: number, radius: number, k: number): [number, number, number] {
  const angle = (2 * Math.PI * (k + 0.5)) / SEGMENTS
  return [x, radius * Math.cos(angle), radius * Math.sin(angle)]
}

// Ejector holes, under faces that the core forms.
import { boxSize } from '../../geometry/box'
import { clamp } from '../../geometry/scalar'
import { areaOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import { gridOf } from '../../spatial/plan-grid'
import { missing, type Feature } from './assembly'
import { boreTo, isBorable, seatAt, type Seat } from './bores'
import { copiedPoint, type Copy } from './cavities'
import { spreadOut, type Site } from './site'

/** Stock sizes, in mm. */
const DIAMETERS = [10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1]
/** The most of the part's surface that pins may mark. */
const SHARE = 0.011
/** A pin skids on a steeper face. The second is for a part that has no flatter one. */
const SLOPES = [0.4, 1]
const PLACES_ACROSS = 64
const LABEL = 'ejector holes'

/** `part` is the first cavity's. The largest pins of which enough fit, spread as far apart as they go. */
export function ejectorHoles(site: Site, part: Mesh, copies: Copy[], diameter?: number): Feature {
  const { bounds } = gridOf(part)
  const [length, width] = boxSize(bounds)
  const allowance = SHARE * areaOf(part)
  const wanted = clamp(2 * Math.round((length + width) / 40), 4, 12)
  const mostOf = (d: number): number => Math.min(wanted, Math.floor(allowance / ((Math.PI * d * d) / 4)))
  const sizes = diameter
    ? [diameter]
    : DIAMETERS.filter((d) => d === 1 || (mostOf(d) === wanted && d < Math.min(length, width) / 6))
  const everywhere = (seat: Seat): Seat[] => copies.map((copy) => ({ ...seat, at: copiedPoint(copy, seat.at) }))

  let [best, bestMerit]: [Seat[], number] = [[], 0]
  for (const slope of SLOPES) {
    for (const d of sizes) {
      const seats: Seat[] = []
      for (let i = 0.5; i < PLACES_ACROSS; i++) {
        for (let j = 0.5; j < PLACES_ACROSS; j++) {
          const [x, y] = [bounds.min[0] + (length * i) / PLACES_ACROSS, bounds.min[1] + (width * j) / PLACES_ACROSS]
          const seat = seatAt(site, 'core', [x, y], d / 2, slope)
          if (seat) seats.push(seat)
        }
      }
      const fits = (seat: Seat): boolean => everywhere(seat).every((own) => isBorable(site, 'core', own))
      const chosen = spreadOut(seats, mostOf(d), 2 * d + 1, fits)
      // Pins that huddle tip the part, so a smaller size wins if it spreads much farther.
      const spans = [0, 1].map(
        (k) => Math.max(...chosen.map(({ at }) => at[k])) - Math.min(...chosen.map(({ at }) => at[k])),
      )
      const merit = chosen.length && (chosen.length / wanted) * (0.1 + spans[0] / length + spans[1] / width)
      if (merit > 1.25 * bestMerit) [best, bestMerit] = [chosen, merit]
      if (bestMerit > 1.2) break
    }
    if (bestMerit > 0.6) break
  }
  if (best.length === 0) {
    const pin = diameter ? `a ${diameter} mm pin` : 'an ejector pin'
    return missing(
      LABEL,
      `No face of the core has room for ${pin}: the part needs a stripper plate, sleeves or blades.`,
    )
  }
  const seats = best.flatMap(everywhere)
  return {
    label: LABEL,
    cuts: [{ name: 'ejector-holes', core: seats.map((seat) => boreTo(site, 'core', seat)) }],
    warnings:
      best.length < 3 ? [{ message: `Only ${best.length} of ${wanted} ejector pins fit: the part may tip.` }] : [],
    figures: [
      { key: 'ejectors', label: 'Ejector pins', value: seats.length },
      { key: 'ejectorDiameter', label: 'Ejector diameter', value: 2 * best[0].radius, unit: 'mm' },
    ],
    details: { ejectors: seats.map(({ at, near, radius }) => ({ at: [...at, near], diameter: 2 * radius })) },
  }
}

import { directionOutOf } from '../../geometry/frame'
import { radians } from '../../geometry/scalar'
import { add, type Vec3 } from '../../geometry/vec3'
import { type Sight } from './sight'
import { remembered, type Bidding, type Offer, type Target } from './offers'

/** A loose piece widens at this angle from its undercuts outward, so that it has no needles. */
export const HEAD_TAPER = radians(14)

/**
 * Whether a head that reaches `margin` past the point meets no shadow. Where it does meet one,
 * the next piece gets a feather edge along the silhouette, or an island behind it.
 */
export function hasElbowRoom(sight: Sight, target: Target, margin: number): boolean {
  const ringIsFree = (rise: number): boolean => {
    const radius = margin + Math.max(0, rise) * Math.tan(HEAD_TAPER)
    return [0, 3, 1, 4, 2, 5].every((k) => {
      const offset: Vec3 = [radius * Math.cos((k * Math.PI) / 3), radius * Math.sin((k * Math.PI) / 3), rise]
      return sight.freeLength(add(target.point, directionOutOf(sight.frame, offset))) === Infinity
    })
  }
  return (
    remembered(sight.roomy, target, () => Number([-0.5, 6, 16].every((margins) => ringIsFree(margins * margin)))) === 1
  )
}

/** Leaves each target to the offers that have elbow room there, unless fewer than the share `cramped` of them have. */
export function withElbowRoom({ targets }: Bidding, offers: Offer[], margin: number, cramped: number): Offer[] {
  const roomy = offers.map(({ sight, covers }) => covers.filter((i) => hasElbowRoom(sight, targets[i], margin)))
  const counts = new Uint32Array(targets.length)
  for (const i of roomy.flat()) counts[i]++
  const isCramped = (i: number): boolean => counts[i] < cramped * offers.length
  return offers.map((offer, o) => ({
    ...offer,
    covers: [...roomy[o].filter((i) => !isCramped(i)), ...offer.covers.filter(isCramped)],
  }))
}

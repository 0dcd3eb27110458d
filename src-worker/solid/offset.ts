import { kernel, scoped, type CrossSection } from './manifold'

/**
 * Grows a region, or shrinks it if `by` is negative. The caller owns the result. Use this, never `CrossSection.offset`:
 * Clipper takes inside and outside, for all loops, from the one that reaches farthest along y. Booleans leave slivers
 * whose sense is lost in rounding, and one of those in that place would empty the result. So squares take the place.
 */
export function offsetRegion(
  region: CrossSection,
  by: number,
  join: 'Round' | 'Miter' | 'Square',
  segments?: number,
): CrossSection {
  if (region.isEmpty()) return region.translate(0, 0)
  return scoped((own) => {
    const rectangle = (x: number, y: number, width: number, height: number): CrossSection =>
      own(own(kernel.CrossSection.square([width, height])).translate(x, y))
    const { min, max } = region.bounds()
    const room = 3 * Math.abs(by) + 1
    const [x0, y0, x1, y1] = [min[0] - room, min[1] - room, max[0] + room, max[1] + room]
    const guarded = own(
      kernel.CrossSection.union([
        region,
        rectangle(x0, y0 - 2 * room, room, room),
        rectangle(x0, y1 + room, room, room),
      ]),
    )
    return own(guarded.offset(by, join, 2, segments)).intersect(rectangle(x0, y0, x1 - x0, y1 - y0))
  })
}

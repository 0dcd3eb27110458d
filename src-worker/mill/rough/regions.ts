import { kernel, type CrossSection, type Own } from '../../solid/manifold'
import { rectangle, thinnedLoop, type Loop } from './outline'

export type Region = CrossSection

/** Plane booleans and offsets whose results belong to one scope. */
export class Regions {
  /** `grain` is the most, in mm, by which one offset or one thinning departs from the exact curve. */
  constructor(
    readonly own: Own,
    readonly grain: number,
  ) {}

  of(loops: Loop[]): Region {
    return this.own(loops.length ? new kernel.CrossSection(loops, 'Positive') : kernel.CrossSection.square(0))
  }

  /**
   * Clipper takes inside and outside, for all loops, from the one that reaches farthest along y. Booleans leave slivers
   * whose sense is lost in rounding, and one of those in that place would empty the result. So squares take the place.
   */
  private offset(region: Region, by: number, join: 'Round' | 'Miter', segments?: number): Region {
    if (region.isEmpty()) return region
    const { min, max } = region.bounds()
    const room = 3 * Math.abs(by) + 1
    const [x0, y0, x1, y1] = [min[0] - room, min[1] - room, max[0] + room, max[1] + room]
    const guards = this.of([y0 - 2 * room, y1 + room].map((y) => rectangle(x0, y, x0 + room, y + room)))
    const moved = this.own(this.union(region, guards).offset(by, join, 2, segments))
    return this.common(moved, this.of([rectangle(x0, y0, x1, y1)]))
  }

  /** Outwards by a disc, or inwards if `by` is negative. Arcs become chords, which fall short by up to `error`. */
  grown(region: Region, by: number, error = this.grain): Region {
    const segments = Math.ceil(Math.PI / Math.acos(Math.max(0, 1 - error / Math.abs(by))))
    return this.offset(region, by, 'Round', Math.max(8, segments))
  }

  /** For offsets of a few grains, where arcs would only add points. */
  mitred(region: Region, by: number): Region {
    return this.offset(region, by, 'Miter')
  }

  thinned(region: Region, error = this.grain): Region {
    return this.of(region.toPolygons().map((loop) => thinnedLoop(loop, error)))
  }

  union(a: Region, b: Region): Region {
    return this.own(a.add(b))
  }

  minus(a: Region, b: Region): Region {
    return this.own(a.subtract(b))
  }

  common(a: Region, b: Region): Region {
    return this.own(a.intersect(b))
  }
}

import { kernel, type CrossSection, type Own } from '../../../solid/manifold'
import { offsetRegion } from '../../../solid/offset'
import { thinnedLoop, type Loop } from './outline'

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

  /** Outwards by a disc, or inwards if `by` is negative. Arcs become chords, which fall short by up to `error`. */
  grown(region: Region, by: number, error = this.grain): Region {
    const segments = Math.ceil(Math.PI / Math.acos(Math.max(0, 1 - error / Math.abs(by))))
    return this.own(offsetRegion(region, by, 'Round', Math.max(8, segments)))
  }

  /** For offsets of a few grains, where arcs would only add points. */
  mitred(region: Region, by: number): Region {
    return this.own(offsetRegion(region, by, 'Miter'))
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

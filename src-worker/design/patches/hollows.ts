// Sites stand for the surface by a few probes each. In a crease or a hollow that is too coarse: air between the probes
// may be hidden from the pieces that see them, and would be filled too deeply. There, every triangle gets probes.
import { bothWays, hemisphereSamples } from '../../geometry/sphere'
import { triangleCount } from '../../mesh/mesh'
import { sizeOf } from '../../solvers/bitset'
import { anchorsOf, lifted, openBits, type Anchor } from './sight'
import type { Sites } from './sites'

/** 32 directions, which fill one word of bits. */
const DIRECTIONS = bothWays(hemisphereSamples(16))
/** Air over a flat face is open along half of the directions. With fewer than this many, it is in a hollow. */
const FEW = 14
const MOST_PROBES = 8000

/** The corners and centres of triangles over which the air, `height` mm up, is in a hollow. The most hidden come first. */
export function hollowsOf({ mesh, siteOf }: Sites, height: number): Anchor[] {
  // Every triangle is taken for a seed, so these anchors name triangles in place of sites.
  const { anchors } = anchorsOf({ seeds: [...Array(triangleCount(mesh)).keys()] }, mesh)
  const open = openBits(mesh, lifted(anchors, height), DIRECTIONS)
  return anchors
    .map((anchor, i) => ({ anchor, seen: sizeOf(open.subarray(i, i + 1)) }))
    .filter(({ seen }) => seen < FEW)
    .sort((a, b) => a.seen - b.seen)
    .slice(0, MOST_PROBES)
    .map(({ anchor }) => ({ ...anchor, site: siteOf[anchor.site] }))
}

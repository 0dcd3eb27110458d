// One piece for each site, by graph cuts: short seams, away from silhouettes and shadows, and little surface absorbed.
import { dot, vectorAt } from '../../geometry/vec3'
import { DisjointSets } from '../../mesh/disjoint-sets'
import { hasBit } from '../../solvers/bitset'
import { cheapestLabelling, type LabellingProblem } from '../../solvers/labelling'
import type { Sight } from './sight'
import { blurred, NO_SEAM, type Sites } from './sites'

/** Costs, with the surface's area as 1 and its square root as the unit of length. */
const ABSORBED = 60
const OBLIQUE = 8
const UNSAFE_SEAM = 10
const PAINTED_SEAM = 1e4
const PIECE = 1
/** In rings of sites: how far an unsafe place keeps seams off. */
const KEEP_OFF = 8
const TIDYING = 3

/** Labels index `chosen`, whose first two are opposite. */
export function segmented(sites: Sites, { directions, sees, forms }: Sight, chosen: number[]): Int32Array {
  const { areas, normals, pairs, lengths, paint } = sites
  const total = areas.reduce((sum, area) => sum + area, 0)
  const isLost = forms.map((set) => !chosen.some((d) => hasBit(set, d)))
  const costs = chosen.map((d) =>
    areas.map((area, site) => {
      if (!hasBit(forms[site], d) && !isLost[site]) return Infinity
      const oblique = 1 - dot(vectorAt(normals, site), directions[d])
      return (area / total) * (OBLIQUE * oblique + (hasBit(sees[site], d) ? 0 : ABSORBED))
    }),
  )
  // A seam beside a silhouette leaves a feather edge of steel, unless the two halves of the pull meet there.
  const unsafe = chosen.map((d) =>
    blurred(
      sites,
      areas.map((_, site) => Number(!hasBit(sees[site], d) || (paint[site] & NO_SEAM) !== 0)),
      KEEP_OFF,
    ),
  )
  const problem: LabellingProblem = {
    sites: areas.length,
    labels: chosen.length,
    pairs,
    siteCost: (site, label) => costs[label][site],
    pairCost(pair, first, second) {
      const [p, q] = [pairs[2 * pair], pairs[2 * pair + 1]]
      const risk = first + second === 1 ? 0 : UNSAFE_SEAM * (unsafe[first][p] + unsafe[second][q])
      return (lengths[pair] / Math.sqrt(total)) * (1 + risk) + (paint[p] & paint[q] & NO_SEAM ? PAINTED_SEAM : 0)
    },
    labelCost: () => PIECE,
  }
  let { labels } = cheapestLabelling(problem)
  // A piece with several patches has to reach across its neighbours, so patches that can be done without are barred.
  for (let round = 0; round < TIDYING; round++) {
    const start = labels.slice()
    for (const patch of sparePatches(sites, labels, costs, chosen.length)) {
      for (const site of patch) {
        costs[labels[site]][site] = Infinity
        start[site] = costs.findIndex((cost) => cost[site] < Infinity)
      }
    }
    if (start.every((label, site) => label === labels[site])) break
    labels = cheapestLabelling(problem, { start, cycles: 3 }).labels
  }
  return labels
}

/** Patches on which other pieces cost little more, apart from each piece's most needed one. */
function sparePatches(sites: Sites, labels: Int32Array, costs: Float64Array[], count: number): number[][] {
  const lossAt = (site: number): number =>
    Math.min(...costs.map((cost, label) => (label === labels[site] ? Infinity : cost[site]))) -
    costs[labels[site]][site]
  const rated = patchesOf(sites, labels).map((patch) => ({
    patch,
    area: patch.reduce((sum, site) => sum + sites.areas[site], 0),
    loss: patch.reduce((sum, site) => sum + lossAt(site), 0),
  }))
  return Array.from({ length: count }, (_, label) =>
    rated
      .filter(({ patch }) => labels[patch[0]] === label)
      .sort((a, b) => b.loss - a.loss || b.area - a.area)
      .slice(1)
      .flatMap(({ patch, loss }) => (loss < PIECE ? [patch] : [])),
  ).flat()
}

/** The sites of each connected patch. */
export function patchesOf({ pairs }: Sites, labels: Int32Array): number[][] {
  const patches = new DisjointSets(labels.length)
  for (let i = 0; i < pairs.length; i += 2)
    if (labels[pairs[i]] === labels[pairs[i + 1]]) patches.join(pairs[i], pairs[i + 1])
  return patches.groups()
}

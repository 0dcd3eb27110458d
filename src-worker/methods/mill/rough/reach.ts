// Where one cutter can go. Regions are kept as their complements, so the air around the stock needs no boundary.
import { collarsOf, type Cutter } from './cutter'
import { isHole, spanOf, thinnedLoop } from './outline'
import type { Region, Regions } from './regions'
import type { RoughParameters } from './schema'
import type { Slab } from './slabs'

/** Slabs that one depth of cut spans, or one slab that takes several passes. */
export interface Tier {
  first: number
  last: number
  passes: number
}

export interface Reach {
  cutter: Cutter
  /** Per slab: where the axis may not be while the tip is on the floor. It only grows downwards. */
  barred: Region[]
  /** Per slab: the stock that the cutter cannot touch. */
  missed: Region[]
  tiers: Tier[]
}

/** In diameters. A hole with less room for the axis than this could only be drilled. */
export const LEAST_RAMP = 0.2

function tiersOf(slabs: Slab[], depthOfCut: number): Tier[] {
  const tiers: Tier[] = []
  const most = depthOfCut + 1e-6
  slabs.forEach(({ top, floor }, i) => {
    const tier = tiers.at(-1)
    if (tier && slabs[tier.first].top - floor <= most) tier.last = i
    else tiers.push({ first: i, last: i, passes: Math.ceil((top - floor) / most) })
  })
  return tiers
}

/**
 * Shank, holder and spindle are kept clear of all that this same cutter misses higher up, not only of the part.
 * So the reach holds whichever cutters ran before, and every sequence can be scored from one reach per cutter.
 */
export function reachOf(
  cutter: Cutter,
  slabs: Slab[],
  stock: Region,
  parameters: RoughParameters,
  regions: Regions,
): Reach {
  const radius = cutter.diameter / 2
  const collars = collarsOf(cutter, parameters.holderClearance)
  // A grain each for chords, thinning and the controller's blending; a micron for rounding.
  const margin = 3 * regions.grain + 0.001
  const barred: Region[] = []
  const missed: Region[] = []
  let lastObstacles: (Region | undefined)[] = []

  for (const [i, { floor, shadow }] of slabs.entries()) {
    const obstacles = [
      shadow,
      ...collars.map(({ height }) => {
        if (floor + height > -1e-6) return undefined
        return missed[
          Math.min(
            i - 1,
            slabs.findIndex((slab) => slab.floor <= floor + height + 1e-6),
          )
        ]
      }),
    ]
    if (obstacles.every((obstacle, k) => obstacle === lastObstacles[k])) {
      barred.push(barred[i - 1])
      missed.push(missed[i - 1])
      continue
    }
    lastObstacles = obstacles
    const radii = [radius + parameters.allowance, ...collars.map((collar) => collar.radius)]
    const loops = obstacles
      .flatMap((obstacle, k) => (obstacle ? [regions.grown(obstacle, radii[k] + margin)] : []))
      .reduce((a, b) => regions.union(a, b))
      .toPolygons()
      .filter((loop) => !isHole(loop) || spanOf(loop) >= LEAST_RAMP * cutter.diameter)
    barred.push(regions.of(loops.map((loop) => thinnedLoop(loop, regions.grain))))
    const untouched = regions.grown(barred[i], -radius, regions.grain / 2)
    missed.push(regions.common(regions.thinned(untouched, regions.grain / 2), stock))
  }
  const depthOfCut = Math.min(cutter.depthOfCut, ...collars.map(({ height }) => height))
  return { cutter, barred, missed, tiers: tiersOf(slabs, depthOfCut) }
}

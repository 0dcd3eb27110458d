// Runs one cutter over the stock that is left.
import { scoped } from '../../../solid/manifold'
import { cutsOf } from './cuts'
import { Outline } from './outline'
import type { Reach } from './reach'
import { Regions, type Region } from './regions'
import type { RoughParameters } from './schema'
import type { Slab } from './slabs'
import { Toolpath, type Move } from './toolpath'

/**
 * Each tier is cut at its full depth first, and then the stairs above that from the bottom up, so a fine stair height
 * costs only a pass along the slopes. `before` is each slab's stock. Films up to twice `film` thick are left alone.
 */
export function clear(
  { cutter, barred, missed, tiers }: Reach,
  slabs: Slab[],
  before: Region[],
  film: number,
  parameters: RoughParameters,
  lasting: Regions,
): { moves: Move[]; after: Region[] } {
  const toolpath = new Toolpath(cutter, parameters)
  const radius = cutter.diameter / 2
  const after: Region[] = []
  for (const { first, last, passes } of tiers) {
    scoped((own) => {
      const regions = new Regions(own, lasting.grain)
      let gone = regions.of([])
      for (let i = last; i >= first; i--) {
        const standing = regions.minus(before[i], gone)
        const wanted = regions.mitred(regions.minus(standing, missed[i]), -film)
        if (!wanted.isEmpty()) {
          const core = regions.thinned(wanted, film / 4)
          const zone = regions.grown(core, radius + 2 * film + 2 * regions.grain)
          const level = { barred: barred[i], zone, radius, stepover: toolpath.stepover }
          const pass = {
            cuts: cutsOf(level, parameters.pattern, regions),
            barred: new Outline(barred[i].toPolygons()),
            standing: new Outline(standing.toPolygons()),
          }
          const { top } = slabs[first]
          const heightAfter = (k: number): number => top + ((slabs[i].floor - top) * k) / passes
          for (let k = 0; k < passes; k++) toolpath.add({ ...pass, top: heightAfter(k), z: heightAfter(k + 1) })
          gone = regions.union(gone, regions.minus(regions.grown(core, 2 * film), missed[i]))
        }
        after[i] = lasting.minus(before[i], gone)
      }
    })
  }
  toolpath.retract()
  return { moves: toolpath.moves, after }
}

// From a part on the machine and a set of cutters to moves and the stock that stays.
import type { Job } from '../../../job'
import { scoped } from '../../../solid/manifold'
import { censusOf } from './census'
import { clear } from './clearing'
import { inOrderOfUse, type Cutter } from './cutter'
import { rectangle } from './outline'
import { reachOf } from './reach'
import { Regions } from './regions'
import type { RoughParameters } from './schema'
import { bestSequence, type Problem } from './sequence'
import type { Setup } from './setup'
import { slabsOf } from './slabs'
import { stockLeft, type StockLeft } from './stock-left'
import { minutesOf, type Move } from './toolpath'

export interface Operation {
  cutter: Cutter
  moves: Move[]
  minutes: number
  /** The area that it removes in each slab, in mm². */
  areas: number[]
  volume: number
}

export interface Plan {
  /** `standing` is the area of the stock that stays, the part included. */
  slabs: { top: number; floor: number; standing: number }[]
  /** Every cutter in its order of use, with the area of each slab that it could remove alone. */
  reaches: { cutter: Cutter; areas: number[] }[]
  problem: Problem
  operations: Operation[]
  left: StockLeft
}

/** Offsets, thinning and films each take a few of these from the tolerance. */
export const grainOf = (tolerance: number): number => tolerance / 8

export function planOf(setup: Setup, library: Cutter[], parameters: RoughParameters, job: Job): Plan {
  return scoped((own) => {
    const regions = new Regions(own, grainOf(parameters.tolerance))
    const cutters = inOrderOfUse(library)
    const [x, y] = setup.stock.max
    const outline = rectangle(-x, -y, x, y)
    const stock = regions.of([outline])

    job.progress('Slicing', 0)
    const slabs = slabsOf(setup, cutters, parameters, regions)
    const reaches = cutters.map((cutter, j) => {
      job.progress(`Finding the reach of tool ${cutter.number}`, 0.1 + (0.4 * j) / cutters.length)
      return reachOf(cutter, slabs, stock, parameters, regions)
    })

    job.progress('Choosing the cutters', 0.5)
    const missedLoops = reaches.map(({ missed }) => missed.flatMap((region) => region.toPolygons()))
    const problem: Problem = {
      patches: censusOf(outline, missedLoops, slabs.length),
      levels: [0, ...slabs.map(({ floor }) => -floor)],
      cutters: reaches.map(({ cutter, tiers }) => ({
        rate: (cutter.feed * cutter.diameter * parameters.stepover) / 100,
        tiers,
      })),
      changeTime: parameters.changeTime / 60,
    }
    const { sequence } = bestSequence(problem, parameters.objective, parameters.leftover / 100)

    const operations: Operation[] = []
    let standing = slabs.map(() => stock)
    for (const [k, j] of sequence.entries()) {
      const { cutter } = reaches[j]
      job.progress(`Making the paths of tool ${cutter.number}`, 0.55 + (0.4 * k) / sequence.length)
      // Later cutters pass over thicker films, or they would trace every wall for what the first one left.
      const film = (operations.length ? 3.5 : 2) * regions.grain
      const { moves, after } = clear(reaches[j], slabs, standing, film, parameters, regions)
      if (moves.length === 0) continue
      const areas = standing.map((region, i) => region.area() - after[i].area())
      const volume = slabs.reduce((sum, { top, floor }, i) => sum + areas[i] * (top - floor), 0)
      operations.push({ cutter, moves, minutes: minutesOf(moves, cutter, parameters.rapidFeed), areas, volume })
      standing = after
    }

    job.progress('Drawing the stock that stays', 0.95)
    return {
      slabs: slabs.map(({ top, floor }, i) => ({ top, floor, standing: standing[i].area() })),
      reaches: reaches.map(({ cutter, missed }) => ({
        cutter,
        areas: missed.map((part) => stock.area() - part.area()),
      })),
      problem,
      operations,
      left: stockLeft(slabs, standing, setup.stock.min[2], stock, parameters, regions),
    }
  })
}

// The stock as a stack of slabs with upright walls.
import { InputError } from '../../../errors'
import { facetsOf } from '../../../mesh/measure'
import { cornersOf, type Mesh } from '../../../mesh/mesh'
import { collarsOf, type Cutter } from './cutter'
import type { Region, Regions } from './regions'
import type { RoughParameters } from './schema'
import type { Setup } from './setup'
import { shadowsOf } from './shadows'

export interface Slab {
  top: number
  floor: number
  /** All of the part that comes within the allowance of this floor or rises above it, in plan. Never too small. */
  shadow: Region
}

const MOST_SLABS = 500
const MOST_FLATS = 16
const DEFAULT_STAIRS = 24
/** In mm. A face that is level to within this is a flat, and shadows are taken this far above it. */
const JUST_OFF = 1e-4

/** Up to the micron, which is what the program can say. */
const onGrid = (z: number): number => Math.ceil(z * 1000 - 0.01) / 1000

/** The heights of the faces that look straight up, by falling area. */
function flatsOf(mesh: Mesh, leastArea: number): number[] {
  const { normals, areas } = facetsOf(mesh)
  const flats = new Map<number, number>()
  areas.forEach((area, t) => {
    if (normals[3 * t + 2] < 0.99999) return
    const z = onGrid(Math.max(...cornersOf(mesh, t).map((corner) => corner[2])))
    flats.set(z, (flats.get(z) ?? 0) + area)
  })
  return [...flats]
    .filter(([, area]) => area >= leastArea)
    .sort((a, b) => b[1] - a[1])
    .map(([z]) => z)
}

/** From the stock's top down: the flats, where each holder meets the top, and stairs between them. */
function levelsOf({ mesh, stock }: Setup, cutters: Cutter[], parameters: RoughParameters): number[] {
  const { allowance, holderClearance, depth = Infinity, stairHeight, tolerance } = parameters
  const bottom = onGrid(Math.max(stock.min[2], -depth))
  const heights = cutters.flatMap((cutter) => collarsOf(cutter, holderClearance).map(({ height }) => height))
  // A holder must start above the slab that its cutter is in.
  const stair = Math.min(stairHeight ?? Math.max(0.5, -bottom / DEFAULT_STAIRS), ...heights)
  if (-bottom / stair > MOST_SLABS)
    throw new InputError(
      `Stairs of ${+stair.toFixed(3)} mm would make over ${MOST_SLABS} slabs: raise the stair height, limit the depth or leave out the shortest tool.`,
    )

  const fixed = [0, bottom]
  function fix(z: number, apart: number): void {
    if (z < 0 && z > bottom && !fixed.some((other) => other >= z && other - z < apart)) fixed.push(z)
  }
  const narrowest = Math.min(...cutters.map(({ diameter }) => diameter))
  for (const z of flatsOf(mesh, narrowest ** 2 / 4).slice(0, MOST_FLATS)) fix(onGrid(z + allowance), tolerance)
  for (const height of heights) fix(onGrid(-height), stair / 2)
  fixed.sort((a, b) => b - a)

  const levels = [0]
  for (let i = 1; i < fixed.length; i++) {
    const drop = fixed[i - 1] - fixed[i]
    const count = Math.ceil(drop / stair - 1e-9)
    for (let k = 1; k <= count; k++) levels.push(onGrid(fixed[i - 1] - (drop * k) / count))
  }
  return levels
}

/** Top first. Neighbours with the same shadow share one object, so that their offsets are made once. */
export function slabsOf(setup: Setup, cutters: Cutter[], parameters: RoughParameters, regions: Regions): Slab[] {
  const shadowAt = shadowsOf(setup.mesh)
  const levels = levelsOf(setup, cutters, parameters)
  let last: { area: number; shadow: Region } | undefined
  return levels.slice(1).map((floor, i) => {
    const exact = regions.of(shadowAt(floor - parameters.allowance + JUST_OFF))
    const area = exact.area()
    // Padded first, so that thinning cannot lose a thin wall.
    if (!last || Math.abs(area - last.area) > 1e-6)
      last = { area, shadow: regions.thinned(regions.mitred(exact, regions.grain)) }
    return { top: levels[i], floor, shadow: last.shadow }
  })
}

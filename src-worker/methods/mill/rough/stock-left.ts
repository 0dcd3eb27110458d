// The stock after roughing, for display.
import { joinedMeshes, movedMesh, triangleCount, type Mesh } from '../../../mesh/mesh'
import { PALETTE } from '../../../result/palette'
import type { Colouring } from '../../../result/result'
import { toMesh } from '../../../solid/manifold'
import type { Region, Regions } from './regions'
import type { RoughParameters } from './schema'
import type { Slab } from './slabs'

export interface StockLeft {
  colouring: Colouring
  /** In mm³: what is in sight from the spindle, and thicker than the allowance and the stairs explain. */
  restVolume: number
}

export function stockLeft(
  slabs: Slab[],
  standing: Region[],
  bottom: number,
  stock: Region,
  { allowance, tolerance }: RoughParameters,
  regions: Regions,
): StockLeft {
  const [roughed, rest]: Mesh[][] = [[], []]
  function addPrism(meshes: Mesh[], region: Region, floor: number, top: number): void {
    if (region.isEmpty() || top - floor < 0.002) return
    meshes.push(movedMesh(toMesh(regions.own(region.extrude(top - floor))), ([x, y, z]) => [x, y, z + floor]))
  }

  let restVolume = 0
  slabs.forEach(({ top, floor, shadow }, i) => {
    const all = regions.thinned(standing[i])
    const beyond = regions.minus(all, regions.grown(shadow, allowance + 1.5 * tolerance))
    const thick = regions.common(regions.mitred(beyond, tolerance), all)
    restVolume += beyond.area() * (top - floor)
    addPrism(roughed, regions.minus(all, thick), floor, top)
    addPrism(rest, thick, floor, top)
  })
  addPrism(roughed, stock, bottom, slabs.at(-1)?.floor ?? 0)

  const mesh = joinedMeshes([...roughed, ...rest])
  const classes = new Uint8Array(triangleCount(mesh))
  classes.fill(
    1,
    roughed.reduce((sum, prism) => sum + triangleCount(prism), 0),
  )
  const legend = [
    { label: 'Roughed to the allowance', colour: PALETTE.grey },
    { label: 'Rest material', colour: PALETTE.orange },
  ]
  return { colouring: { name: 'Remaining stock', mesh, classes, legend }, restVolume }
}

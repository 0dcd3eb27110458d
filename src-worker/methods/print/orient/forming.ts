import { InputError } from '../../../errors'
import { seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { along, vectorAt } from '../../../geometry/vec3'
import type { Facets } from '../../../mesh/measure'
import { cornersOf, toleranceOf, triangleCount } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { surfaceSamples } from '../../../mesh/samples'
import { gridOf } from '../../../spatial/plan-grid'

const PROBES = 20_000

/** 1 for each triangle that was picked or, on a piece of a mold, lies against what is molded. Undefined if none does. */
export function formingSurface({ mesh, molded }: Part, facets: Facets, picked: number[]): Uint8Array | undefined {
  const isForming = new Uint8Array(triangleCount(mesh))
  for (const t of picked) {
    if (t >= isForming.length) throw new InputError(`There is no triangle ${t}: the last is ${isForming.length - 1}.`)
    isForming[t] = 1
  }
  if (molded) {
    const [grid, tolerance] = [gridOf(molded), toleranceOf(molded)]
    for (let t = 0; t < isForming.length; t++) {
      if (grid.contains(along(meanOf(cornersOf(mesh, t)), vectorAt(facets.normals, t), tolerance))) isForming[t] = 1
    }
    // Where a flat face of the part lies in the parting plane, a large triangle may form with a corner only.
    for (const { point, normal, triangle } of surfaceSamples(mesh, PROBES, seededRandom(), facets)) {
      if (!isForming[triangle] && grid.contains(along(point, normal, tolerance))) isForming[triangle] = 1
    }
  }
  return isForming.includes(1) ? isForming : undefined
}

import { unit, type Vec3 } from '../../geometry/vec3'
import type { Facets } from '../../mesh/measure'

export interface NormalGroup {
  normal: Vec3
  area: number
  count: number
}

/** Facets whose normals round to the same multiples of `step`, largest area first. */
export function normalGroups({ normals: n, areas }: Facets, step: number): NormalGroup[] {
  const groups = new Map<string, NormalGroup>()
  areas.forEach((area, t) => {
    if (area === 0) return
    const key = `${Math.round(n[3 * t] / step)} ${Math.round(n[3 * t + 1] / step)} ${Math.round(n[3 * t + 2] / step)}`
    let group = groups.get(key)
    if (!group) groups.set(key, (group = { normal: [0, 0, 0], area: 0, count: 0 }))
    for (let k = 0; k < 3; k++) group.normal[k] += area * n[3 * t + k]
    group.area += area
    group.count++
  })
  for (const group of groups.values()) group.normal = unit(group.normal)
  return [...groups.values()].sort((a, b) => b.area - a.area)
}

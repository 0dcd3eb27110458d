// Where the halves meet with too little lean, measured on the finished pieces.
import { meanOf } from '../../geometry/triangle'
import { along, vectorAt, type Vec3 } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { cornersOf } from '../../mesh/mesh'
import type { Solid } from '../../result/result'
import { gridOf } from '../../spatial/plan-grid'
import type { PlacedPart } from '../setup'
import { LEAST_LEAN } from './jumps'

/** In mm²: less is the twist beside a jump of the line, which a toolmaker rounds off. */
const NOTABLE_AREA = 2

/** The area of the halves' joint that leans less than a shut-off should, and a point of its largest face. */
export function uprightShutOff({
  solids,
  setup,
}: {
  solids: Solid[]
  setup: PlacedPart
}): { area: number; at: Vec3 } | undefined {
  const [core, cavity] = ['core', 'cavity'].map((role) => solids.filter((solid) => solid.role === role)[0].mesh)
  const { normals, areas } = facetsOf(core)
  const steepest = 0.98 * Math.sin(LEAST_LEAN)
  let [area, largest, at]: [number, number, Vec3 | undefined] = [0, 0, undefined]
  areas.forEach((own, t) => {
    if (Math.abs(normals[3 * t + 2]) >= steepest || own < setup.tolerance ** 2) return
    const centre = meanOf(cornersOf(core, t))
    if (!gridOf(cavity).contains(along(centre, vectorAt(normals, t), setup.tolerance / 4))) return
    area += own
    if (own > largest) [largest, at] = [own, centre]
  })
  return at && area >= NOTABLE_AREA ? { area, at } : undefined
}

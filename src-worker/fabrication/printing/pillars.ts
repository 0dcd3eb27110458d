import { X, Z } from '../../geometry/vec3'
import { facetsOf } from '../../mesh/measure'
import { meshOf, toleranceOf, type Mesh } from '../../mesh/mesh'
import { columnsOf, forEachSupport, pointOn } from './columns'
import type { SupportRule } from './support'

const COLUMNS = 2500
/** Of the grid's pitch. */
const HALF_WIDTH = 0.3
/** Corner k of a box has its x, y and z in bits 0, 1 and 2. */
const BOX = [0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5]

/** The supports as square pillars, to be looked at. What is above z = `platform` is built up, and the rest down. */
export function pillarsOf(mesh: Mesh, rule: SupportRule, platform: number): Mesh {
  const columns = columnsOf(mesh, facetsOf(mesh).normals, Z, COLUMNS, { xHint: X })
  const [half, tolerance] = [HALF_WIDTH * columns.pitch, toleranceOf(mesh)]
  const [positions, triangles]: number[][] = [[], []]
  for (const sense of [1, -1] as const) {
    const above = (crossing: number): number => sense * (columns.heights[crossing] - platform)
    forEachSupport(columns, sense, rule, (column, overhang, floor) => {
      const [foot, head] = [floor < 0 ? 0 : Math.max(0, above(floor)), above(overhang)]
      if (head - foot <= tolerance) return
      const [x, y] = pointOn(columns, column, 0)
      const ends = sense > 0 ? [platform + foot, platform + head] : [platform - head, platform - foot]
      triangles.push(...BOX.map((corner) => corner + positions.length / 3))
      for (let k = 0; k < 8; k++) positions.push(x + (k & 1 ? half : -half), y + (k & 2 ? half : -half), ends[k >> 2])
    })
  }
  return meshOf(positions, triangles)
}

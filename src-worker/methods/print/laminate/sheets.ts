// Each layer as a drawing for the cutter.
import { writeDxf } from '../../../formats/write/dxf'
import { writeSvg } from '../../../formats/write/svg'
import type { Vec3 } from '../../../geometry/vec3'
import type { Curve, Result } from '../../../result/result'
import type { Layer } from './layers'

/** In the order of cutting, so that the sheet holds together until its border is cut. Cutters tell kinds by colour. */
const STROKES = { burn: '#ff00ff', dice: '#00a000', part: '#ff0000', waste: '#0000ff', border: '#000000' }

/** Drawings have their origin at the block's low corner, and are seen from above. */
export function sheetFiles(layers: Layer[], half: Vec3): Result['files'] {
  const [x, y] = half
  const border = [{ points: [[-x, -y], [x, -y], [x, y], [-x, y]], closed: true }] // prettier-ignore
  return layers.flatMap((layer, i) => {
    const paths = { ...layer.paths, border }
    const curves = (Object.keys(STROKES) as (keyof typeof STROKES)[]).flatMap((kind) =>
      paths[kind].map(({ points, closed }): Curve => {
        return { name: kind, kind, closed, points: points.map(([u, v]) => [u + x, v + y, 0]) }
      }),
    )
    const stem = `layer-${String(i + 1).padStart(4, '0')}`
    return [
      { name: `${stem}.svg`, bytes: writeSvg(curves, [2 * x, 2 * y], STROKES) },
      { name: `${stem}.dxf`, bytes: writeDxf(curves, { flat: true }) },
    ]
  })
}

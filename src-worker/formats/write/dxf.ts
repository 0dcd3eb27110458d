import type { Vec3 } from '../../geometry/vec3'
import type { Curve } from '../../result/result'
import { slug, utf8 } from './text'

type Group = [code: number, value: string | number]

const point = (p: Vec3): Group[] => p.map((x, k) => [10 + 10 * k, x.toFixed(6)])
const section = (name: string, groups: Group[]): Group[] => [[0, 'SECTION'], [2, name], ...groups, [0, 'ENDSEC']]
const table = (name: string, rows: Group[][]): Group[] => [[0, 'TABLE'], [2, name], [70, rows.length], ...rows.flat(), [0, 'ENDTAB']] // prettier-ignore
/** R12 allows 31 characters. */
const layerOf = ({ kind }: Curve): string => slug(kind).toUpperCase().slice(0, 31)

const [CLOSED, SPATIAL_POLYLINE, SPATIAL_VERTEX, MILLIMETRES] = [1, 8, 32, 4]

// prettier-ignore
function polyline(curve: Curve, flat: boolean): Group[] {
  const layer: Group = [8, layerOf(curve)]
  return [
    [0, 'POLYLINE'], layer, [66, 1], ...point([0, 0, 0]), [70, (flat ? 0 : SPATIAL_POLYLINE) + (curve.closed ? CLOSED : 0)],
    ...curve.points.flatMap((p): Group[] => [[0, 'VERTEX'], layer, ...point(p), [70, flat ? 0 : SPATIAL_VERTEX]]),
    [0, 'SEQEND'], layer,
  ]
}

/**
 * DXF R12, which every CAD and CAM program reads: a 3D polyline for each curve, a layer for each kind.
 * Curves at z = 0 can be written `flat`, as the 2D polylines that sheet cutters expect.
 */
// prettier-ignore
export function writeDxf(curves: Curve[], { flat = false } = {}): Uint8Array {
  const layers = [...new Set(curves.map(layerOf))]
  const groups: Group[] = [
    ...section('HEADER', [[9, '$ACADVER'], [1, 'AC1009'], [9, '$INSUNITS'], [70, MILLIMETRES]]),
    ...section('TABLES', [
      ...table('LTYPE', [[[0, 'LTYPE'], [2, 'CONTINUOUS'], [70, 0], [3, 'Solid line'], [72, 65], [73, 0], [40, 0]]]),
      ...table('LAYER', layers.map((name, i) => [[0, 'LAYER'], [2, name], [70, 0], [62, 1 + (i % 6)], [6, 'CONTINUOUS']])),
    ]),
    ...section('ENTITIES', curves.filter(({ points }) => points.length > 1).flatMap((curve) => polyline(curve, flat))),
    [0, 'EOF'],
  ]
  return utf8(groups.map(([code, value]) => `${String(code).padStart(3)}\r\n${value}\r\n`).join(''))
}

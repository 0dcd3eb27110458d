// DXF 2000 (AC1015), the oldest version whose header can state a unit. Unlike R12 it needs a handle and an owner on every
// object, and a fixed set of tables, blocks and dictionaries, without which AutoCAD refuses the file.
import { boundsOfPoints, boxCentre, boxDiagonal, type Box } from '../../geometry/box'
import type { Vec3 } from '../../geometry/vec3'
import type { Curve } from '../../result/result'
import { slug, utf8 } from './text'

type Group = [code: number, value: string | number]

const [CLOSED, SPATIAL_POLYLINE, SPATIAL_VERTEX, MILLIMETRES, METRIC] = [1, 8, 32, 4, 1]
const NO_OWNER = '0'
/** The handles of the objects that others refer to. The rest are numbered on from these. */
const [MODEL_SPACE, PAPER_SPACE, ROOT, GROUPS, PLOT_STYLES, PLOT_STYLE] = ['1', '2', '3', '4', '5', '6']

const point = (p: Vec3): Group[] => p.map((x, k) => [10 + 10 * k, x.toFixed(6)])
const section = (name: string, groups: Group[]): Group[] => [[0, 'SECTION'], [2, name], ...groups, [0, 'ENDSEC']]
/** Older programs allow 31 characters. */
const layerOf = ({ kind }: Curve): string => slug(kind).toUpperCase().slice(0, 31)

// prettier-ignore
const entity = (type: string, handle: string, owner: string, layer: string): Group[] =>
  [[0, type], [5, handle], [330, owner], [100, 'AcDbEntity'], [8, layer]]

// prettier-ignore
function polyline(curve: Curve, flat: boolean, nextHandle: () => string): Group[] {
  const [layer, handle, space] = [layerOf(curve), nextHandle(), flat ? '2d' : '3d']
  const vertex = (p: Vec3): Group[] => [
    ...entity('VERTEX', nextHandle(), handle, layer), [100, 'AcDbVertex'], [100, flat ? 'AcDb2dVertex' : 'AcDb3dPolylineVertex'],
    ...point(p), [70, flat ? 0 : SPATIAL_VERTEX],
  ]
  return [
    ...entity('POLYLINE', handle, MODEL_SPACE, layer), [100, `AcDb${space}Polyline`], [66, 1], ...point([0, 0, 0]),
    [70, (flat ? 0 : SPATIAL_POLYLINE) + (curve.closed ? CLOSED : 0)],
    ...curve.points.flatMap(vertex),
    ...entity('SEQEND', nextHandle(), handle, layer),
  ]
}

// prettier-ignore
function tables(layers: string[], shown: Box, nextHandle: () => string): Group[] {
  /** Each record is its name and further groups. Dimension styles alone have their handles under another code. */
  function table(type: string, subclass: string, records: [string, ...Group[]][], handles: string[] = []): Group[] {
    const [handle, isDimStyle] = [nextHandle(), type === 'DIMSTYLE']
    return [
      [0, 'TABLE'], [2, type], [5, handle], [330, NO_OWNER], [100, 'AcDbSymbolTable'], [70, records.length],
      ...(isDimStyle ? [[100, 'AcDbDimStyleTable'] as Group] : []),
      ...records.flatMap(([name, ...groups], i): Group[] => [
        [0, type], [isDimStyle ? 105 : 5, handles[i] ?? nextHandle()], [330, handle],
        [100, 'AcDbSymbolTableRecord'], [100, `AcDb${subclass}TableRecord`], [2, name], ...groups,
      ]),
      [0, 'ENDTAB'],
    ]
  }
  const NO_FLAGS: Group = [70, 0]
  const [x, y] = boxCentre(shown)
  // The whole window, looking down on the middle of the drawing.
  const view: Group[] = [[10, 0], [20, 0], [11, 1], [21, 1], [12, x.toFixed(6)], [22, y.toFixed(6)], [16, 0], [26, 0], [36, 1], [40, (1 + boxDiagonal(shown)).toFixed(6)], [41, 1]]
  return [
    ...table('VPORT', 'Viewport', [['*Active', NO_FLAGS, ...view]]),
    ...table('LTYPE', 'Linetype', ['ByBlock', 'ByLayer', 'Continuous'].map((name) => [name, NO_FLAGS, [3, ''], [72, 65], [73, 0], [40, 0]])),
    ...table('LAYER', 'Layer', ['0', ...layers].map((name, i) => [name, NO_FLAGS, [62, i ? 1 + ((i - 1) % 6) : 7], [6, 'Continuous'], [390, PLOT_STYLE]])),
    ...table('STYLE', 'TextStyle', [['Standard', NO_FLAGS, [40, 0], [41, 1], [50, 0], [71, 0], [42, 2.5], [3, 'txt'], [4, '']]]),
    ...table('VIEW', 'View', []),
    ...table('UCS', 'UCS', []),
    ...table('APPID', 'RegApp', [['ACAD', NO_FLAGS]]),
    ...table('DIMSTYLE', 'DimStyle', [['Standard', NO_FLAGS]]),
    ...table('BLOCK_RECORD', 'Block', [['*Model_Space'], ['*Paper_Space']], [MODEL_SPACE, PAPER_SPACE]),
  ]
}

// prettier-ignore
const emptyBlock = (name: string, record: string, nextHandle: () => string): Group[] => [
  ...entity('BLOCK', nextHandle(), record, '0'), [100, 'AcDbBlockBegin'], [2, name], [70, 0], ...point([0, 0, 0]), [3, name], [1, ''],
  ...entity('ENDBLK', nextHandle(), record, '0'), [100, 'AcDbBlockEnd'],
]

/** The two types of object that hold the plot style, which every layer must name. */
// prettier-ignore
const CLASSES = [['ACDBDICTIONARYWDFLT', 'AcDbDictionaryWithDefault'], ['ACDBPLACEHOLDER', 'AcDbPlaceHolder']].flatMap(
  ([name, type]): Group[] => [[0, 'CLASS'], [1, name], [2, type], [3, 'ObjectDBX Classes'], [90, 0], [280, 0], [281, 0]],
)

// prettier-ignore
const OBJECTS: Group[] = [
  [0, 'DICTIONARY'], [5, ROOT], [330, NO_OWNER], [100, 'AcDbDictionary'], [3, 'ACAD_GROUP'], [350, GROUPS], [3, 'ACAD_PLOTSTYLENAME'], [350, PLOT_STYLES],
  [0, 'DICTIONARY'], [5, GROUPS], [330, ROOT], [100, 'AcDbDictionary'],
  [0, 'ACDBDICTIONARYWDFLT'], [5, PLOT_STYLES], [330, ROOT], [100, 'AcDbDictionary'], [3, 'Normal'], [350, PLOT_STYLE],
  [100, 'AcDbDictionaryWithDefault'], [340, PLOT_STYLE],
  [0, 'ACDBPLACEHOLDER'], [5, PLOT_STYLE], [330, PLOT_STYLES],
]

/**
 * A 3D polyline for each curve and a layer for each kind, in millimetres.
 * Curves at z = 0 can be written `flat`, as the 2D polylines that sheet cutters expect.
 */
export function writeDxf(curves: Curve[], { flat = false } = {}): Uint8Array {
  let handles = Number(PLOT_STYLE)
  const nextHandle = (): string => (++handles).toString(16).toUpperCase()
  const drawn = curves.filter(({ points }) => points.length > 1)
  const shown = boundsOfPoints(drawn.length ? drawn.flatMap(({ points }) => points) : [[0, 0, 0]])
  // prettier-ignore
  const body = [
    ...section('CLASSES', CLASSES),
    ...section('TABLES', tables([...new Set(curves.map(layerOf))].filter((name) => name !== '0'), shown, nextHandle)),
    ...section('BLOCKS', [...emptyBlock('*Model_Space', MODEL_SPACE, nextHandle), ...emptyBlock('*Paper_Space', PAPER_SPACE, nextHandle)]),
    ...section('ENTITIES', drawn.flatMap((curve) => polyline(curve, flat, nextHandle))),
    ...section('OBJECTS', OBJECTS),
  ]
  // prettier-ignore
  const header = section('HEADER', [
    [9, '$ACADVER'], [1, 'AC1015'], [9, '$HANDSEED'], [5, nextHandle()], [9, '$INSUNITS'], [70, MILLIMETRES], [9, '$MEASUREMENT'], [70, METRIC],
  ])
  const groups: Group[] = [...header, ...body, [0, 'EOF']]
  return utf8(groups.map(([code, value]) => `${String(code).padStart(3)}\r\n${value}\r\n`).join(''))
}

import { utf8 } from '../../../formats/write/text'
import { directionOutOf, type Frame } from '../../../geometry/frame'
import { meanOf } from '../../../geometry/triangle'
import { labelsOf } from '../../../mesh/faces'
import { designFaces } from '../../../mesh/flat-faces'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { cornersOf, joinedMeshes, subMesh, triangleCount, type Mesh } from '../../../mesh/mesh'
import { PALETTE } from '../../../result/palette'
import {
  resultOf,
  type Colouring,
  type Figure,
  type LegendEntry,
  type Result,
  type Warning,
} from '../../../result/result'
import { areaText, directionText } from '../../../result/wording'
import type { Setups } from './setups'
import type { Removal } from './stock'
import { TOOLING } from './tooling'

interface Findings {
  frame: Frame
  mesh: Mesh
  faceIds?: Uint32Array
  stock: Mesh
  setups: Setups
  tooling: { mesh: Mesh; classes: Uint8Array }
  removals: Removal[]
}

const MOST_PLACES = 8
const HIDDEN = { label: 'Out of reach', colour: PALETTE.red }
const SETUP_COLOURS = [PALETTE.sky, PALETTE.green, PALETTE.yellow, PALETTE.blue, PALETTE.orange, PALETTE.pink]
/** In the order of TOOLING. */
const TOOLS = [
  { key: 'cutterArea', label: 'Formed by the cutter', colour: PALETTE.green },
  { key: 'longerCutterArea', label: 'Needs a longer cutter', colour: PALETTE.sky },
  { key: 'smallerCutterArea', label: 'Needs a smaller cutter', colour: PALETTE.yellow },
  { key: 'edmArea', label: 'Needs EDM', colour: PALETTE.pink },
]

function areasByClass(mesh: Mesh, classes: Uint8Array, count: number): number[] {
  const sums = new Array<number>(count).fill(0)
  facetsOf(mesh).areas.forEach((area, t) => (sums[classes[t]] += area))
  return sums
}

/** For each face: 0 if all of it is reached, 1 if some, 2 if none. */
function faceVerdicts({ mesh, faceIds, setups }: Findings): { verdicts: number[]; faceOf: Int32Array } {
  const faces = designFaces(mesh, faceIds)
  const hidden = new Set(setups.unreached.flatMap(({ triangles }) => triangles))
  const { areas } = facetsOf(mesh)
  const lost = new Float64Array(areas.length)
  const { parent, reach } = setups.fragments
  facetsOf(setups.fragments.mesh).areas.forEach((area, f) => {
    if (!reach[f] && hidden.has(parent[f])) lost[parent[f]] += area
  })
  const verdicts = faces.map((face) => {
    const share = face.reduce((sum, t) => sum + lost[t], 0) / face.reduce((sum, t) => sum + areas[t], 0)
    // Rays start off the surface, so a hair of a hidden face shows at its rim.
    return share > 0.99 ? 2 : share > 0 ? 1 : 0
  })
  return { verdicts, faceOf: labelsOf(faces, triangleCount(mesh)) }
}

export function reportOf(findings: Findings): Result {
  const { frame, mesh, stock, setups, tooling, removals } = findings
  const { fragments, unreached, proven } = setups
  const directions = setups.directions.map((d) => directionOutOf(frame, d))
  const count = directions.length
  const isCut = new Set(fragments.parent)
  const untouched = subMesh(mesh, [...Array(triangleCount(mesh)).keys()].filter((t) => !isCut.has(t))) // prettier-ignore
  const withStock = (name: string, cut: Mesh, classes: Uint8Array, legend: LegendEntry[]): Colouring => {
    const all = new Uint8Array(classes.length + triangleCount(untouched)).fill(legend.length)
    all.set(classes)
    const entries = [...legend, { label: 'Face of the stock', colour: PALETTE.grey }]
    return { name, mesh: joinedMeshes([cut, untouched]), classes: all, legend: entries }
  }

  const setupOf = Uint8Array.from(fragments.reach, (bits) => (bits ? 31 - Math.clz32(bits & -bits) : count))
  const setupAreas = areasByClass(fragments.mesh, setupOf, count + 1)
  const toolAreas = areasByClass(tooling.mesh, tooling.classes, TOOLS.length + 1)
  const unreachableArea = unreached.reduce((sum, { area }) => sum + area, 0)
  const removed = removals.reduce((sum, { volume }) => sum + volume, 0)
  const restVolume = unreached.length ? Math.max(0, volumeOf(stock) - volumeOf(mesh) - removed) : 0
  const { verdicts, faceOf } = faceVerdicts(findings)
  const [reachable, partlyReachable, hidden] = [0, 1, 2].map((v) => verdicts.filter((other) => other === v).length)
  const setupLegend = directions.map((d, k) => ({
    label: `Setup ${k + 1}, from ${directionText(d)}`,
    colour: SETUP_COLOURS[k % SETUP_COLOURS.length],
  }))

  const figures: Figure[] = [
    { key: 'verdict', label: 'In reach', value: unreached.length ? 'Not all of it' : 'All of it' },
    { key: 'setups', label: proven ? 'Fewest setups' : 'Setups, not proven fewest', value: count },
    { key: 'unreachableArea', label: HIDDEN.label, value: unreachableArea, unit: 'mm²' },
    ...TOOLS.map(({ key, label }, k) => ({ key, label, value: toolAreas[k], unit: 'mm²' })),
    ...removals.map(({ volume }, k) => ({
      key: `setup${k + 1}Volume`,
      label: `${setupLegend[k].label}, removes`,
      value: volume,
      unit: 'mm³',
    })),
    { key: 'restVolume', label: 'Stock out of reach', value: restVolume, unit: 'mm³' },
  ]
  const warnings: Warning[] = unreached
    .slice(0, MOST_PLACES)
    .map(({ area, at }) => ({ message: `No setup reaches ${areaText(area)} here.`, at }))
  if (setups.isCutShort) warnings.push({ message: `More than ${count} setups would reach more.` })
  for (const tool of [TOOLING.edm, TOOLING.smaller, TOOLING.longer]) {
    const t = tooling.classes.indexOf(tool)
    if (t < 0) continue
    const message = `${TOOLS[tool].label}: ${areaText(toolAreas[tool])}.`
    warnings.push({ message, at: meanOf(cornersOf(tooling.mesh, t)) })
  }
  warnings.push({ message: 'Setups are chosen for a thin cutter, and whether the work can be held is not checked.' })

  const faceLegend = [
    { label: 'Reachable', colour: PALETTE.green },
    { label: 'Partly reachable', colour: PALETTE.yellow },
    { label: 'Hidden', colour: PALETTE.red },
  ]
  return resultOf(frame, {
    colourings: [
      withStock('Tools', tooling.mesh, tooling.classes, [
        ...TOOLS.map(({ label, colour }) => ({ label, colour })),
        HIDDEN,
      ]),
      withStock('Setups', fragments.mesh, setupOf, [...setupLegend, HIDDEN]),
      { name: 'Faces', mesh, classes: Uint8Array.from(faceOf, (face) => verdicts[face]), legend: faceLegend },
    ],
    figures,
    warnings,
    files: removals.map(({ depthMap }, k) => ({ name: `setup-${k + 1}-depth.csv`, bytes: utf8(depthMap) })),
    details: {
      machinable: unreached.length === 0,
      provenFewest: proven,
      directionsTried: setups.tried,
      stockVolume: volumeOf(stock),
      setups: directions.map((direction, k) => ({ direction, area: setupAreas[k], volume: removals[k].volume })),
      faces: { reachable, partlyReachable, hidden },
    },
  })
}

// A design in millimetres: the verdict, the solids, the maps and the figures.
import { writeColouring } from '../../../formats/write/ply'
import { pointOutOf, type Frame } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import type { Vec3 } from '../../../geometry/vec3'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { meshOutOf, subMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { shellsOf } from '../../../mesh/topology'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Figure, type Result, type Solid, type Warning } from '../../../result/result'
import { areaText } from '../../../result/wording'
import { blockMesh } from '../../../design/cut/stock'
import { CROWDED, HIDDEN } from './assign'
import type { Design } from './design'
import { towards, WALLS } from './lattice'
import type { PinsParameters } from './schema'
import { pinTable, wallName } from './table'

/** In pin widths. Steps alone stray by less, so more than this is a feature lost. */
const STEP_ERROR = 1

const { sky, blue, green, yellow, orange, pink, red, grey } = PALETTE
const LEGEND = [
  ...[sky, blue, green, yellow, orange, pink].map((colour, wall) => ({ label: `Wall ${WALLS[wall]}`, colour })),
  { label: 'Hidden from every wall', colour: red },
  { label: 'Given up to other pins', colour: grey },
]

const mm = (x: number): string => `${significant(x)} mm`

/** `part` is in `frame`. */
export function reportOf(frame: Frame, part: Mesh, design: Design, parameters: PinsParameters): Result {
  const { units, width, size, lattice, assignment, cavity, measured } = design
  const place = (p: Vec3): Vec3 => pointOutOf(units, p)
  const samples = meshOutOf(units, design.surface.mesh)
  const box = { min: place([0, 0, 0]), max: place(size) }
  const walls: Colouring = { name: 'Walls', mesh: samples, classes: assignment.walls, legend: LEGEND }
  const common = {
    figures: figuresOf(design),
    colourings: [walls] as Colouring[],
    details: {
      box,
      sealed: !cavity.leak,
      regions: assignment.regions.filter(({ wall }) => wall < HIDDEN).length,
      movedHiddenArea: assignment.movedHidden * width ** 2,
      movedCrossedArea: assignment.movedCrossed * width ** 2,
      stoppedShort: design.stoppedShort,
      sealingRings: design.rings,
      walls: lattice.walls.map((pins, wall) => {
        const [rows, columns] = lattice.extentOf(wall)
        const [forming, sealing] = ['forming', 'sealing'].map((role) => pins.filter((pin) => pin.role === role).length)
        return { name: wallName(wall), rows, columns, forming, sealing, area: areaGiven(design, wall) }
      }),
    },
  }
  const refusal = (reason: string, more: Partial<Result> = {}): Result =>
    resultOf(frame, { ...common, status: 'infeasible', reason, solids: [{ name: 'part', role: 'part', mesh: part }], ...more }) // prettier-ignore

  const overdrawn = lattice.pins.filter(({ depth }) => depth > design.stroke).sort((a, b) => b.depth - a.depth)
  if (overdrawn.length) {
    const [deepest] = overdrawn
    const message = `The deepest pin must travel ${mm(deepest.depth * width)}.`
    return refusal(`${overdrawn.length} pins must go beyond the stroke. ${message}`, {
      warnings: [{ message, at: place(lattice.pointOf(deepest, deepest.depth)) }],
    })
  }
  if (cavity.leak) {
    const points = cavity.leak.map(place)
    return refusal('The pins cannot close the cavity. A larger box or a longer stroke may help.', {
      curves: [{ name: 'Leak', kind: 'leak', points, closed: false }],
      warnings: [{ message: 'The cavity leaks to the wall here.', at: points.at(-1) }],
    })
  }
  if (!measured) return refusal('The whole part falls between the centres of the pins. Narrower pins are needed.')

  const { tiles, ofCavity, ofPart, greatest } = measured
  const shown = Math.max(greatest * width, toleranceOf(part))
  const errorMap = (name: string, mesh: Mesh, values: Float32Array, low: number): Colouring => {
    return { name, mesh, values: values.map((x) => x * width), unit: 'mm', range: [low, shown] }
  }
  const maps = [
    // Unsigned, as every tip stands both proud of the part and sunk into it.
    {
      ...errorMap('Error of the cavity', meshOutOf(units, tiles), ofCavity.values.map(Math.abs), 0),
      standsAlone: true,
    },
    errorMap('Error on the part', samples, ofPart.values, -shown),
  ]
  common.colourings = [...maps, walls]
  const warnings = strayWarnings(design, measured)
  const lost = ofPart.values.findIndex((error, sample) => assignment.walls[sample] === HIDDEN && error > STEP_ERROR)
  if (lost >= 0) {
    const message = `No wall can reach ${areaText(areaGiven(design, HIDDEN))} of the surface`
    const at = place(design.surface.centreOf(lost))
    if (!parameters.fillHidden) {
      return refusal(`Not moldable with pins. ${message}; allow hidden features to be filled, or change the part.`, {
        warnings: [{ message: `${message}.`, at }],
      })
    }
    warnings.unshift({ message: `${message}, so what lies there is filled.`, at })
  }
  if (greatest * width > (parameters.maxError ?? Infinity)) {
    const error = `With pins of ${mm(width)} the cavity strays ${mm(greatest * width)} from the part`
    return refusal(`${error}, which is more than is allowed.`, { warnings })
  }

  const built = measured.solids()
  const molded = meshOutOf(units, built.cavity)
  const solids: Solid[] = [
    { name: 'part', role: 'part', mesh: molded },
    ...built.walls.map((mesh, wall): Solid => ({ name: `wall-${wallName(wall)}`, role: 'piece', mesh: meshOutOf(units, mesh) })), // prettier-ignore
    { name: 'idle-space', role: 'void', mesh: meshOutOf(units, built.idle) },
  ]
  const [bodies, wanted] = [molded, part].map(bodyCount)
  if (bodies > wanted)
    warnings.push({ message: `The cavity is in ${bodies} pieces: the part is thinner than a pin in places.` })
  return resultOf(frame, {
    ...common,
    whole: blockMesh({ min: place([-1, -1, -1]), max: place([size[0] + 1, size[1] + 1, size[2] + 1]) }),
    solids,
    steps: WALLS.map((_, wall) => ({ move: [`wall-${wallName(wall)}`], direction: towards(wall) })),
    figures: [
      ...common.figures,
      { key: 'cavityVolume', label: 'Volume of the cavity', value: volumeOf(molded), unit: 'mm³' },
      { key: 'volumeError', label: "Less the part's", value: volumeOf(molded) - volumeOf(part), unit: 'mm³' },
    ],
    warnings,
    files: [
      { name: 'pins.csv', bytes: pinTable(design) },
      { name: 'error.ply', bytes: writeColouring(maps[0]) },
    ],
    details: { ...common.details, cavityBodies: bodies },
  })
}

const bodyCount = (mesh: Mesh): number => shellsOf(mesh).filter((shell) => volumeOf(subMesh(mesh, shell)) > 0).length

/** In mm². */
const areaGiven = ({ surface, assignment, width }: Design, wall: number): number =>
  width ** 2 * surface.areas.reduce((sum, area, sample) => sum + (assignment.walls[sample] === wall ? area : 0), 0)

function figuresOf(design: Design): Figure[] {
  const { lattice, width, size, measured } = design
  const count = (role: string): number => lattice.pins.filter((pin) => pin.role === role).length
  const errors = measured && [
    { key: 'maxError', label: 'Greatest error', value: measured.greatest * width, unit: 'mm' },
    { key: 'meanError', label: 'Mean error', value: ((measured.ofCavity.mean + measured.ofPart.mean) / 2) * width, unit: 'mm' }, // prettier-ignore
  ]
  return [
    { key: 'pinWidth', label: 'Pin width', value: width, unit: 'mm' },
    ...(errors ?? []),
    { key: 'lattice', label: 'Pins along the box', value: size.join(' × ') },
    { key: 'formingPins', label: 'Forming pins', value: count('forming') },
    { key: 'sealingPins', label: 'Sealing pins', value: count('sealing') },
    { key: 'stroke', label: 'Deepest pin', value: width * lattice.pins.reduce((most, { depth }) => Math.max(most, depth), 0), unit: 'mm' }, // prettier-ignore
    { key: 'hiddenArea', label: 'Hidden from every wall', value: areaGiven(design, HIDDEN), unit: 'mm²' },
    { key: 'crowdedArea', label: 'Given up to other pins', value: areaGiven(design, CROWDED), unit: 'mm²' },
  ]
}

/** Where the error is more than the steps of the pins explain. */
function strayWarnings({ surface, units, width }: Design, measured: NonNullable<Design['measured']>): Warning[] {
  const sides = [
    { name: 'cavity', other: 'part', areas: facetsOf(measured.tiles).areas, ...measured.ofCavity },
    { name: 'part', other: 'cavity', areas: surface.areas, ...measured.ofPart },
  ]
  return sides
    .filter(({ greatest }) => greatest > STEP_ERROR)
    .map(({ name, other, areas, values, greatest, worst }) => {
      const area = areas.reduce((sum, area, t) => sum + (Math.abs(values[t]) > STEP_ERROR ? area : 0), 0)
      return {
        message: `${areaText(area * width ** 2)} of the ${name} lies over a pin's width from the ${other}, by up to ${mm(greatest * width)}.`,
        at: pointOutOf(units, worst),
      }
    })
}

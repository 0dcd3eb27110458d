// One setting of the pins, for one pin width.
import { InputError } from '../../../errors'
import { boundsOf, boxSize } from '../../../geometry/box'
import { IDENTITY, pointInto, type Frame } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import type { Vec3 } from '../../../geometry/vec3'
import type { Job } from '../../../job'
import { meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { assignWalls, type Assignment } from './assign'
import { pocketsOf } from './cavity'
import { deviationOf, type Deviation } from './error'
import { DEPTH_STEP, Lattice } from './lattice'
import type { PinsParameters } from './schema'
import { setPins, type Setting } from './setting'
import { slantTips } from './slant'
import { shapesOf, type Shapes } from './solids'
import { Surface } from './surface'

/** Pins round the part, so that the outermost can always seal. */
const MARGIN = 2
const MOST_CELLS = 8e6
const MOST_PINS_ACROSS = 400

export interface Layout {
  /** In mm. */
  width: number
  /** The lattice's units, given in the result's frame. */
  units: Frame
  size: Vec3
}

/** Lengths are in pin widths. */
export interface Design extends Layout, Setting {
  lattice: Lattice
  surface: Surface
  assignment: Assignment
  stroke: number
  /** Only of a cavity that is sealed and not empty. */
  measured?: Shapes & { ofCavity: Deviation; ofPart: Deviation; greatest: number }
}

export const isTooFine = ({ size }: Layout): boolean =>
  size[0] * size[1] * size[2] > MOST_CELLS || Math.max(...size) > MOST_PINS_ACROSS

/** Centres the box on the part, as nearly as the lattice allows. `part` is in `frame`. */
export function layoutOf(part: Mesh, frame: Frame, width: number, { block, latticeOrigin }: PinsParameters): Layout {
  const bounds = boundsOf(part.positions)
  const anchor = latticeOrigin ? pointInto(frame, latticeOrigin) : bounds.min
  const slack = DEPTH_STEP / 2
  const [size, origin]: Vec3[] = [[0, 0, 0], [0, 0, 0]] // prettier-ignore
  for (let k = 0; k < 3; k++) {
    const first = Math.floor((bounds.min[k] - anchor[k]) / width + slack)
    const taken = Math.max(1, Math.ceil((bounds.max[k] - anchor[k]) / width - slack) - first)
    size[k] = block ? Math.floor(block[k] / width + slack) : taken + 2 * MARGIN
    origin[k] = anchor[k] + width * (first - Math.floor((size[k] - taken) / 2))
    if (size[k] < taken) {
      const sides = boxSize(bounds).map((side) => significant(side, 4))
      throw new InputError(`The part, ${sides.join(' × ')} mm, does not fit between the whole pins of the box.`)
    }
  }
  return { width, size, units: { ...IDENTITY, origin, scale: 1 / width } }
}

export function designOf(part: Mesh, layout: Layout, parameters: PinsParameters, job: Job): Design {
  const scaled = meshInto(layout.units, part)
  job.progress('Sharing the surface among the walls', 0.05)
  const surface = new Surface(scaled, toleranceOf(part) / layout.width)
  const stroke = Math.floor((parameters.stroke ?? Infinity) / layout.width / DEPTH_STEP + 1e-6) * DEPTH_STEP
  const trialOf = (favoured?: number): Design & { pockets: number } => {
    const lattice = new Lattice(layout.size)
    const inside = surface.aim(lattice)
    const assignment = assignWalls(surface, lattice, favoured)
    const setting = setPins(lattice, assignment.walls, inside, stroke)
    const fails = setting.cavity.leak || lattice.pins.some(({ depth }) => depth > stroke)
    const pockets = fails ? Infinity : pocketsOf(lattice, setting.cavity, inside)
    return { ...layout, ...setting, lattice, surface, assignment, stroke, pockets }
  }
  let design = trialOf()
  // On a knotty shape, regions that give way one after another can leave more air than a plainer sharing would.
  for (let axis = 0; axis < 3 && design.pockets > 0; axis++) {
    job.progress('Trying other walls', 0.25 + 0.1 * axis)
    const trial = trialOf(axis)
    if (trial.pockets < design.pockets) design = trial
  }
  const { lattice, cavity } = design
  if (cavity.leak || !cavity.cells.some(Boolean)) return design
  if (parameters.tips === 'slanted') slantTips(lattice, surface, cavity, stroke)

  job.progress('Measuring the error', 0.6)
  const shapes = shapesOf(lattice, cavity)
  const [ofCavity, ofPart] = [deviationOf(shapes.tiles, scaled, 1), deviationOf(surface.mesh, shapes.tiles, -1)]
  const greatest = Math.max(ofCavity.greatest, ofPart.greatest)
  return { ...design, measured: { ...shapes, ofCavity, ofPart, greatest } }
}

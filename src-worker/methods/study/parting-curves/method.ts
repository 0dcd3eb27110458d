import { z } from 'zod'
import { InputError } from '../../../errors'
import { writeDxf } from '../../../formats/write/dxf'
import { boundsOf, boxDiagonal, boxSize } from '../../../geometry/box'
import { frameAlong, IDENTITY, pointOutOf } from '../../../geometry/frame'
import { unit, X, Y, Z, type Vec3 } from '../../../geometry/vec3'
import { loopLength, vectorArea } from '../../../mesh/loops'
import { meshInto, meshOutOf, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { defineMethod } from '../../../result/method'
import { PALETTE } from '../../../result/palette'
import { direction, field } from '../../../result/parameter-schema'
import { resultOf, type Curve, type Figure, type Warning } from '../../../result/result'
import { divideByShadows } from '../../../visibility/shadows'
import { slicesOf } from '../../../design/parting/slices'
import { outlineLoops, undercutLoops, type Loop } from './loops'

/** Slices across the part's diagonal: by default, and at the most. */
const SLICES = 200
const MOST_SLICES = 5000

const schema = z.object({
  pull: field(
    direction.optional(),
    'Pull',
    "In the file's frame; square to the bounding box's largest face if not given",
    {
      widget: 'direction',
    },
  ),
  spacing: field(
    z.number().positive().optional(),
    'Slice spacing',
    "Before refinement; 1/200 of the part's diagonal if not given",
    {
      unit: 'mm',
    },
  ),
  cuspHeight: field(
    z.number().positive().optional(),
    'Cusp height',
    'The largest stair between two slices; half the spacing if not given',
    {
      unit: 'mm',
    },
  ),
  upright: field(
    z.enum(['middle', 'lowest']).default('middle'),
    'Upright walls',
    'Where to part a loop whose walls have no draft at all',
  ),
})

export const partingCurves = defineMethod({
  name: 'parting-curves',
  title: 'Trace the parting curves',
  summary: 'Closed curves round the outline, each opening and each undercut, bridged across upright walls',
  keywords: 'line silhouette shut-off split dxf',
  group: 'study',
  schema,
  async run({ mesh }, parameters, job) {
    const pull = parameters.pull ? unit(parameters.pull) : boxAxis(mesh)
    const frame = frameAlong(pull)
    const part = meshInto(frame, mesh)
    const tolerance = toleranceOf(part)
    const diagonal = boxDiagonal(boundsOf(part.positions))
    const spacing = parameters.spacing ?? diagonal / SLICES
    const cusp = parameters.cuspHeight ?? spacing / 2
    if (Math.min(spacing, cusp) < diagonal / MOST_SLICES) {
      const least = (diagonal / MOST_SLICES).toPrecision(2)
      throw new InputError(`The slice spacing and the cusp height must be above ${least} mm for this part.`)
    }

    job.progress('Slicing', 0)
    const slices = slicesOf(part, spacing, cusp)
    const rims = outlineLoops(part, slices, tolerance, parameters.upright)
    job.progress('Outlining the undercuts', 0.5)
    const divided = divideByShadows(part, Z, part, tolerance)
    const loops = [...rims, ...undercutLoops(part, divided, tolerance)]

    const counts = { 'parting-line': 0, 'shut-off': 0, undercut: 0 }
    const curves = loops.map(({ kind, points }): Curve => ({
      name: `${kind}-${++counts[kind]}`,
      kind,
      closed: true,
      points: points.map((p) => pointOutOf(frame, p)),
    }))
    const total = (measure: (loop: Loop) => number): number => rims.reduce((sum, loop) => sum + measure(loop), 0)
    const figures: Figure[] = [
      { key: 'outerLoops', label: 'Outer loops', value: counts['parting-line'] },
      { key: 'shutOffs', label: 'Shut-offs', value: counts['shut-off'] },
      { key: 'undercutLoops', label: 'Undercut outlines', value: counts.undercut },
      { key: 'partingLength', label: 'Parting line', value: total(({ points }) => loopLength(points)), unit: 'mm' },
      {
        key: 'projectedArea',
        label: 'Projected area',
        value: total(({ points }) => vectorArea(points)[2]),
        unit: 'mm²',
      },
      { key: 'slices', label: 'Slices', value: slices[0].length + slices[1].length },
    ]
    const jumps = rims.flatMap((loop) => loop.jumps).map((p) => pointOutOf(frame, p))
    const warnings: Warning[] = []
    if (counts.undercut) {
      const at = curves.find(({ kind }) => kind === 'undercut')?.points[0]
      warnings.push({ message: 'The surface within the undercut outlines is hidden from both halves.', at })
    }
    if (jumps.length) {
      const message = `The line steps through the air in ${jumps.length} places, where one lobe of the part hides another.`
      warnings.push({ message, at: jumps[0] })
    }
    const legend = [
      { label: 'Undercut', colour: PALETTE.red },
      { label: 'Cavity', colour: PALETTE.sky },
      { label: 'Core', colour: PALETTE.green },
      { label: 'Either', colour: PALETTE.yellow },
    ]
    const colourings = [{ name: 'Open to', mesh: meshOutOf(frame, divided.mesh), classes: divided.reach, legend }]
    return resultOf(IDENTITY, {
      curves,
      figures,
      warnings,
      colourings,
      files: [{ name: 'parting-curves.dxf', bytes: writeDxf(curves) }],
      details: { pull, spacing, cuspHeight: cusp, jumps },
    })
  },
})

/** The normal of the bounding box's largest face. Ties go to z, then y. */
function boxAxis({ positions }: Mesh): Vec3 {
  const size = boxSize(boundsOf(positions))
  return [X, Y, Z][size.lastIndexOf(Math.min(...size))]
}

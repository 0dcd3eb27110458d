import { z } from 'zod'
import { boundsOf, boxCentre, boxDiagonal } from '../../../geometry/box'
import { IDENTITY } from '../../../geometry/frame'
import { radians } from '../../../geometry/scalar'
import { phaseOf } from '../../../job'
import { areaOf } from '../../../mesh/measure'
import { meshInto, toleranceOf } from '../../../mesh/mesh'
import { defineMethod } from '../../../result/method'
import { field, paintLayers } from '../../../result/parameter-schema'
import { paintingOf } from './painting'
import { partitionOf } from './partition'
import { refusalOf, reportOf } from './report'
import { staged } from './stages'

/** The wall that is kept by default, as a share of the diagonal. */
const WALL = 0.02

export const materials = defineMethod({
  name: 'materials',
  title: 'Print each colour as its own piece',
  summary:
    'Turns coloured regions into single-material solids that slide together, with the borders exactly as painted',
  keywords: '3d multi-material multicolour inlay filament assemble split',
  group: 'print',
  schema: z.object({
    paint: field(
      paintLayers.default([]),
      'Paint',
      `Triangles painted over the file's own colours, such as [{"colour":"#d55e00","triangles":[0,1]}]`,
      { widget: 'paint' },
    ),
    link: field(
      z.enum(['auto', 'always', 'never']).default('auto'),
      'Join regions',
      'Whether separate regions of one colour become one piece: auto where that adds no seam, always even if it does',
    ),
    seams: field(z.boolean().default(true), 'Allow seams', 'Split a region in two where no region can leave whole'),
    wall: field(
      z.number().positive().optional(),
      'Wall',
      'Kept between a hidden face and the surface, away from the borders; by default 2% of the diagonal',
      { unit: 'mm' },
    ),
    taper: field(
      z.number().min(5).max(85).default(30),
      'Taper',
      'Of a piece, from its border inward; less makes deeper plugs and more makes shallower inlays',
      { unit: '°' },
    ),
    colours: field(
      z.int().min(1).max(250).optional(),
      'Colours',
      "Merge the file's colours into this many; by default all are kept, or 4 if there are over 128",
    ),
    speckArea: field(
      z.number().min(0).optional(),
      'Speck area',
      'A smaller region takes the colour round it; by default none, or 0.2% of the surface once colours are merged',
      { unit: 'mm²' },
    ),
    maxPieces: field(z.int().min(1).max(250).default(128), 'Most pieces', 'A split into more is refused'),
    mtl: field(z.string().optional(), 'Material library', "An OBJ file's .mtl, for the true colours of its materials", {
      widget: 'file',
    }),
  }),
  async run(part, choices, job) {
    const box = boundsOf(part.mesh.positions)
    const frame = { ...IDENTITY, origin: boxCentre(box) }
    const mesh = meshInto(frame, part.mesh)
    const [diagonal, tolerance] = [boxDiagonal(box), toleranceOf(mesh)]
    const subject = { name: part.name, frame, mesh, ...paintingOf(part, choices) }
    const settings = { ...choices, diagonal, tolerance, area: areaOf(mesh), wall: choices.wall ?? WALL * diagonal }
    const partition = partitionOf(subject, { ...settings, slope: 1 / Math.tan(radians(choices.taper)) }, phaseOf(job, 0, 0.8)) // prettier-ignore
    if ('stuck' in partition) return refusalOf(subject, partition, settings)
    job.progress('Ordering the pieces', 0.8)
    return reportOf(subject, staged(partition.pieces, tolerance), partition.base, settings)
  },
})

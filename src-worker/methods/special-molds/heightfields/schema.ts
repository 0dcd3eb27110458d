import { z } from 'zod'
import { field, pullField } from '../../../result/parameter-schema'
import { feedFields } from '../../../design/feed/schema'
import { moldSchema } from '../../../design/schema'
import { MOST_PIECES } from '../../../design/patches/brief'

const triangles = z.array(z.int().nonnegative()).default([])
const { material, shrinkage, wall, block } = moldSchema.shape

export const heightfieldsSchema = z.object({
  deviation: field(
    z.number().nonnegative().optional(),
    'Allowed deviation',
    'How far the casting may lie from the part; 1% of its diagonal if not given. 0 allows only tessellation noise',
    { unit: 'mm' },
  ),
  undercuts: field(
    z.enum(['bend', 'fill']).default('bend'),
    'Small undercuts',
    'Bend the surface round them and fill what is left, or only fill them, which never takes material away',
  ),
  island: field(
    z.number().nonnegative().max(1).default(0.05),
    'Largest absorbed undercut',
    "Its area in plan, as a share of the square on the part's longest side",
  ),
  noSeamTriangles: field(triangles, 'No-seam areas', 'Each connected area is formed by one piece', { widget: 'json' }),
  noDeformTriangles: field(triangles, 'No-deform areas', 'These keep their shape', { widget: 'json' }),
  pull: pullField,
  mostPieces: field(z.int().min(2).max(16).default(MOST_PIECES), 'Most pieces', 'A mold of more is refused'),
  draft: field(z.number().min(0).max(30).default(0), 'Draft', 'A piece is given only faces with this much', {
    unit: '°',
  }),
  material,
  shrinkage,
  wall,
  block,
  ...feedFields,
})

export type HeightfieldsParameters = z.output<typeof heightfieldsSchema>

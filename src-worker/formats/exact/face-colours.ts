// Each face of a piece is coloured by its job, which is told by what lies against it.
import type { Brep, Face } from '../../exact/brep'
import { along, Z } from '../../geometry/vec3'
import { encloses } from '../../mesh/section'
import { PALETTE } from '../../result/palette'
import { isPiece, type Result, type Solid } from '../../result/result'
import { gridOf } from '../../spatial/plan-grid'

export const JOB_COLOURS = {
  molding: PALETTE.orange,
  parting: PALETTE.blue,
  'shut-off': PALETTE.red,
  sliding: PALETTE.grey,
  feed: PALETTE.yellow,
}

/** The outer faces of a half get none, and so keep its own colour. */
export function faceColours(
  solid: Solid,
  { shells }: Brep,
  { solids, curves }: Result,
  tolerance: number,
): Map<Face, string> {
  const outlines = curves.filter(({ kind }) => kind === 'parting-line')
  const isHalf = ({ role }: Solid): boolean => role === 'cavity' || role === 'core'
  function jobOf({ patch, sample: { point, normal } }: Face): keyof typeof JOB_COLOURS | undefined {
    if (patch.source !== 'tooling') return 'molding'
    const beside = solids.find(
      (other) => other !== solid && gridOf(other.mesh).contains(along(point, normal, tolerance)),
    )
    if (!beside) return isHalf(solid) ? undefined : 'sliding'
    if (!isPiece(beside)) return beside.role === 'part' ? 'molding' : 'feed'
    if (!isHalf(solid) || !isHalf(beside)) return 'sliding'
    return outlines.some((outline) => encloses(outline, Z, point)) ? 'shut-off' : 'parting'
  }
  const faces = isPiece(solid) ? shells.flat() : []
  return new Map(
    faces.flatMap((face) => [jobOf(face)].flatMap((job) => (job ? [[face, JOB_COLOURS[job]] as const] : []))),
  )
}

// The part's CAD faces, read again from the file that the project holds, and placed as the result has the part.
import { facesInBrep, product, type CadFace, type Matrix } from '../../exact/brep-text'
import { CadPart } from '../../exact/cad-part'
import { CadKernel } from '../../exact/kernel'
import { dot } from '../../geometry/vec3'
import { joinedMeshes, meshInto, movedMesh } from '../../mesh/mesh'
import type { Project } from '../../project/project'
import type { Result } from '../../result/result'
import { importSchema, MM_PER_UNIT } from '../import-schema'
import { unpacked } from '../read/read'
import { stepTextOf } from '../read/step'
import { utf8 } from '../write/text'

export type Source = Pick<Project, 'source' | 'importOptions' | 'part'>

/** How a mold of several cavities places them: half a turn about the pull if `turn` is −1, and then the shift. */
type Copies = { turn: number; shift: number[] }[]

/** A part that did not come from the faces of a STEP file has none. `tolerance` is the mold's, in mm. */
export async function cadPartOf(
  { source, importOptions, part }: Source,
  result: Result,
  tolerance: number,
): Promise<CadPart> {
  const { frame } = result
  const copies = (result.details.feed as { copies?: Copies } | undefined)?.copies ?? [{ turn: 1, shift: [0, 0] }]
  const placed = meshInto(frame, part.mesh)
  const mesh = joinedMeshes(
    copies.map(({ turn, shift }) => movedMesh(placed, ([x, y, z]) => [turn * x + shift[0], turn * y + shift[1], z])),
  )
  const file = part.faceIds && unpacked(source.bytes, source.name)
  if (!part.faceIds || file?.format !== 'STEP') return new CadPart(mesh, undefined, [], tolerance)

  const { text, unit } = stepTextOf(file.bytes)
  const { units, scale } = importSchema.parse(importOptions)
  const factor = scale * (units ? MM_PER_UNIT[units] / (unit?.mm ?? 1) : 1)
  const intoFrame: Matrix = [frame.x, frame.y, frame.z].flatMap((axis) =>
    [...axis.map((x) => factor * x), -dot(axis, frame.origin)].map((x) => frame.scale * x),
  )
  const brep = (await CadKernel.load()).brepOf(utf8(text))
  const faces: CadFace[][] = copies.map(({ turn, shift }) =>
    facesInBrep(brep, product([turn, 0, 0, shift[0], 0, turn, 0, shift[1], 0, 0, 1, 0], intoFrame)),
  )
  const count = Math.max(
    faces[0].length,
    part.faceIds.reduce((most, id) => Math.max(most, id + 1), 0),
  )
  const faceIds = copies.flatMap((_, i) => Array.from(part.faceIds!, (id) => id + i * count))
  return new CadPart(mesh, faceIds, faces.flat(), tolerance)
}

import { InputError } from '../errors'
import { joinedMeshes } from '../mesh/mesh'
import { partOf, type Part } from '../mesh/part'
import { changesIn } from '../result/import-warnings'
import { isPiece, type Solid } from '../result/result'
import { MOLD, studyOf, type Project, type StudyKey } from './project'

/** None until the project has a verified mold. */
export function moldPieces(project: Project): Solid[] {
  const result = studyOf(project, MOLD).outcome?.result
  return result?.status === 'ok' ? result.solids.filter(isPiece) : []
}

/** What a study works on: the part, or a piece of its mold in the mold's frame. */
export function subjectOf(project: Project, { piece }: StudyKey): Part {
  if (!piece) return project.part
  const pieces = moldPieces(project)
  const solid = pieces.find(({ name }) => name === piece)
  if (solid) {
    const { solids, frame } = studyOf(project, MOLD).outcome!.result
    const molded = solids.filter(({ role }) => role === 'part')
    return {
      ...partOf(solid.mesh, `${project.part.name} ${piece}`),
      changes: changesIn(frame, project.part),
      molded: joinedMeshes(molded.map(({ mesh }) => mesh)),
    }
  }
  if (pieces.length === 0) throw new InputError(`The part has no verified mold, so it has no piece "${piece}".`)
  throw new InputError(`The mold has no piece "${piece}"; it has ${pieces.map(({ name }) => name).join(', ')}.`)
}

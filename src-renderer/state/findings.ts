// What in a project still asks for the designer's attention.
import { MOLD, studyOf, type Project, type Result } from '../../src-worker/api'
import type { ImportReport, Unit } from '../../src-worker/formats/import-schema'

/** The unit that the part's size suggests, until the user has chosen one. */
export function offeredUnit({ report, importOptions }: Project): Unit | undefined {
  const { likelyUnit, appliedUnit } = report as ImportReport
  return likelyUnit && likelyUnit !== appliedUnit && !importOptions.units ? likelyUnit : undefined
}

export const hasMold = (project: Project): boolean => studyOf(project, MOLD).outcome?.result.status === 'ok'

/** An undercut that a verified mold deals with stops warning. */
export const openFindings = (project: Project, analysis?: Result): Result | undefined =>
  analysis && hasMold(project)
    ? { ...analysis, warnings: analysis.warnings.filter(({ kind }) => kind !== 'undercut') }
    : analysis

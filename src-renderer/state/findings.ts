// What in a project still asks for the designer's attention.
import { MOLD, studyOf, type Project, type Result } from '../../src-worker/api'

export const hasMold = (project: Project): boolean => studyOf(project, MOLD).outcome?.result.status === 'ok'

/** An undercut that a verified mold deals with stops warning. */
export const openFindings = (project: Project, analysis?: Result): Result | undefined =>
  analysis && hasMold(project)
    ? { ...analysis, warnings: analysis.warnings.filter(({ kind }) => kind !== 'undercut') }
    : analysis

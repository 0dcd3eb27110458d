// What the exact STEP export gives, and how a result tells of it.
import type { Vec3 } from '../geometry/vec3'
import { counted } from '../mesh/repair/wording'
import type { Figure, Result, Warning } from './result'

/** `step` in result.json. */
export type StepReport = {
  /** Without them, as for a mesh part, the molding faces are faceted in every solid. */
  hasCadFaces: boolean
  solids: {
    name: string
    isExact: boolean
    /** Why it is faceted. A part that has no CAD faces always is, and needs no reason. */
    reason?: string
    faces?: number
    curvedFaces?: number
    /** In mm: the farthest that an edge which the export made lies from one of its faces. */
    gap?: number
  }[]
  /** A point on each of the part's faces that is faceted in solids that are otherwise exact. */
  facetedFaces: Vec3[]
}

/** The file, or why all of it must be faceted. */
export type ExactStep = { bytes: Uint8Array; report: StepReport } | { failure: string }

/** Molds get exact solids. Other results are made of the part's mesh alone. */
export const wantsExactStep = ({ status, tooling }: Result, formats: string[]): boolean =>
  status === 'ok' && tooling !== undefined && formats.includes('step')

export function stepReportOf(exact: ExactStep, { solids }: Result): StepReport {
  if ('report' in exact) return exact.report
  const written = solids.filter(({ role }) => role !== 'void')
  return {
    hasCadFaces: false,
    solids: written.map(({ name }) => ({ name, isExact: false, reason: exact.failure })),
    facetedFaces: [],
  }
}

export function stepWarnings({ solids, facetedFaces }: StepReport): Warning[] {
  const warnings: Warning[] = [...new Set(solids.flatMap(({ reason }) => reason ?? []))].map((reason) => {
    const names = solids.filter((solid) => solid.reason === reason).map(({ name }) => name)
    return { message: `Faceted in the STEP file: ${names.join(', ')}. The cause: ${reason}.` }
  })
  const message = `Faceted in the STEP file: ${counted(facetedFaces.length, 'face')} of the part, whose true surface could not be read, was invalid or would lock the mold.`
  return facetedFaces.length ? [...warnings, { message, at: facetedFaces[0] }] : warnings
}

/** The result with the export's figures and warnings. */
export function withStepReport(result: Result, report: StepReport): Result {
  const exact = report.solids.filter(({ isExact }) => isExact)
  const count = `${exact.length} of ${report.solids.length}`
  const figures: Figure[] = [
    {
      key: 'stepExact',
      label: 'Exact STEP solids',
      value: report.hasCadFaces || !exact.length ? count : `${count}, with faceted molding faces`,
    },
    { key: 'stepFaces', label: 'Their faces', value: exact.reduce((sum, { faces = 0 }) => sum + faces, 0) },
    {
      key: 'stepGap',
      label: 'Widest gap at an edge',
      value: Math.max(0, ...exact.map(({ gap = 0 }) => gap)),
      unit: 'mm',
    },
  ]
  return {
    ...result,
    figures: [...result.figures, ...figures.slice(0, exact.length ? 3 : 1)],
    warnings: [...stepWarnings(report), ...result.warnings],
  }
}

/** Waits for the export's job. If that fails, as when the kernel crashes, the files are still written, faceted. */
export const orFaceted = (job: Promise<ExactStep>): Promise<ExactStep> =>
  job.catch((error: Error) => {
    if (error.name === 'Cancelled') throw error
    return { failure: `the exact export stopped (${(error.message ?? 'OpenCascade failed').replace(/\.$/, '')})` }
  })

// A mold's solids in STEP with true faces. What is written exact has been read back and verified; the rest is faceted,
// and the report says why.
import type { Brep } from '../../exact/brep'
import type { CadPart } from '../../exact/cad-part'
import { TooIntricate } from '../../exact/solids'
import { gapsOf } from '../../exact/soundness'
import type { Vec3 } from '../../geometry/vec3'
import { phaseOf, type Job } from '../../job'
import { toleranceOf } from '../../mesh/mesh'
import type { ExactStep, StepReport } from '../../result/exact-step'
import type { Result } from '../../result/result'
import { withColours } from '../write/colours'
import { writeStep } from '../write/step'
import { faceColours } from './face-colours'
import { cadPartOf, type Source } from './source'
import { verifiedSolids } from './verified-solids'

/** `result` is a verified mold of the part in `source`. */
export async function exactStep(result: Result, source: Source, job: Job): Promise<ExactStep> {
  const tolerance = toleranceOf(result.solids.find(({ role }) => role === 'part')!.mesh)
  job.progress('Reading the exact faces', 0)
  const part = await cadPartOf(source, result, tolerance)
  const solids = await verifiedSolids(result, part, phaseOf(job, 0.15, 0.95)).catch((error: unknown) => {
    if (error instanceof TooIntricate) return error
    throw error
  })
  if (solids instanceof TooIntricate) return { failure: solids.message }

  job.progress('Writing the exact solids', 0.95)
  const written = withColours(result.solids).flatMap((coloured, i) => {
    const solid = result.solids[i]
    const { brep, problem } = solids.get(solid) ?? {}
    if (solid.role === 'void') return []
    const exact = brep && !problem ? { brep, colours: faceColours(solid, brep, result, tolerance) } : undefined
    return [{ ...coloured, exact, problem }]
  })
  const report: StepReport = {
    hasCadFaces: part.hasFaces,
    solids: written.map(({ name, exact, problem }) => ({
      name,
      isExact: exact !== undefined,
      reason: problem,
      ...(exact && figuresOf(exact.brep)),
    })),
    facetedFaces: part.hasFaces
      ? facetedFacesOf(
          written.flatMap(({ exact }) => exact?.brep ?? []),
          part,
        )
      : [],
  }
  return { bytes: writeStep(written, source.part.name), report }
}

function figuresOf(brep: Brep): { faces: number; curvedFaces: number; gap: number } {
  const faces = brep.shells.flat()
  return {
    faces: faces.length,
    curvedFaces: faces.filter(({ patch }) => patch.surface.kind !== 'plane').length,
    gap: gapsOf(brep).reduce((most, { size }) => Math.max(most, size), 0),
  }
}

/** A point on each face of the CAD part that is written as facets. */
function facetedFacesOf(breps: Brep[], part: CadPart): Vec3[] {
  const facets = breps.flatMap(({ shells }) => shells.flat()).filter(({ patch }) => patch.source === 'facet')
  const faceAt = (p: Vec3): number | undefined => part.faceIds?.[part.triangleAt(p, 2 * part.tolerance)]
  return [...new Map(facets.map(({ sample: { point } }) => [faceAt(point), point])).values()]
}

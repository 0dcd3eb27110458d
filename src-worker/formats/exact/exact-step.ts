// A mold's solids in STEP with true faces. What is written exact has been read back and verified; the rest is faceted,
// and the report says why.
import type { Brep } from '../../exact/brep'
import type { CadPart } from '../../exact/cad-part'
import { exactSolids, TooManyFaces, type Hints } from '../../exact/solids'
import { gapOf } from '../../exact/soundness'
import { pointInto } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { cross, distance, length, unit, Z, type Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { cornersOf, toleranceOf } from '../../mesh/mesh'
import type { ExactStep, StepReport } from '../../result/exact-step'
import type { Fault, Result } from '../../result/result'
import { verificationOf } from '../../result/verify'
import { withColours } from '../write/colours'
import { writeStep } from '../write/step'
import { faceColours } from './face-colours'
import { BLAME, curvedFacesAt, inspectorFor, type Inspected } from './inspection'
import { cadPartOf, type Source } from './source'

/** How often the solids are built, each time with the faces that failed left as facets. */
const MOST_BUILDS = 4
/** Another build is begun only while all so far have had fewer edges together. A large mold thus fails soon. */
const MOST_EDGES = 20_000

/** `result` is a verified mold of the part in `source`. */
export async function exactStep(result: Result, source: Source, job: Job): Promise<ExactStep> {
  const tolerance = toleranceOf(result.solids.find(({ role }) => role === 'part')!.mesh)
  job.progress('Reading the exact faces', 0)
  const part = await cadPartOf(source, result, tolerance)
  let solids: Inspected[]
  try {
    solids = await verifiedSolids(result, part, job)
  } catch (error) {
    if (error instanceof TooManyFaces) return { failure: error.message }
    throw error
  }

  job.progress('Writing the exact solids', 0.95)
  const written = withColours(result.solids).flatMap((solid, i) => {
    const { brep, problem } = solids[i]
    if (solid.role === 'void') return []
    const exact = problem ? undefined : { brep, colours: faceColours(result.solids[i], brep, result, tolerance) }
    return [{ ...solid, exact, problem }]
  })
  const report: StepReport = {
    hasCadFaces: part.patches.length > 0,
    solids: written.map(({ name, exact, problem }) => ({
      name,
      isExact: !problem,
      reason: problem,
      ...(exact && figuresOf(exact.brep)),
    })),
    facetedFaces: facetedFacesOf(
      written.flatMap(({ exact }) => exact?.brep ?? []),
      part,
      source,
    ),
  }
  return { bytes: writeStep(written, source.part.name), report }
}

function figuresOf(brep: Brep): { faces: number; curvedFaces: number; gap: number } {
  const faces = brep.shells.flat()
  return {
    faces: faces.length,
    curvedFaces: faces.filter(({ patch }) => patch.surface.kind !== 'plane').length,
    gap: gapOf(brep).size,
  }
}

/** A point on each face of the CAD part that is written as facets in solids that are otherwise exact. */
function facetedFacesOf(breps: Brep[], part: CadPart, { part: { faceIds } }: Source): Vec3[] {
  const facets = part.patches.length
    ? breps.flatMap(({ shells }) => shells.flat()).filter(({ patch }) => patch.source === 'facet')
    : []
  const idOf = (p: Vec3): number => faceIds![part.triangleAt(p, 2 * part.tolerance) % faceIds!.length]
  return [...new Map(facets.map(({ sample }) => [idOf(sample.point), sample.point])).values()]
}

function hintsOf({ steps = [], details, frame }: Result, tolerance: number): Hints {
  const directions = [Z, ...steps.map(({ direction }) => unit(direction))]
  const undercuts = (details.undercuts ?? []) as { at: Vec3; radius: number }[]
  return {
    axes: directions.filter((d, i) => directions.findIndex((other) => length(cross(d, other)) < 1e-9) === i),
    isUndercut: (p) =>
      undercuts.some(({ at, radius }) => distance(pointInto(frame, at), p) < radius + BLAME * tolerance),
    faceted: [],
  }
}

/** One for each of the result's solids, voids too. Those without a problem pass verification together with the meshes of the rest. */
async function verifiedSolids(result: Result, part: CadPart, job: Job): Promise<Inspected[]> {
  const { tolerance } = part
  const inspect = inspectorFor(tolerance, job)
  const hints = hintsOf(result, tolerance)
  const faultsOf = (solids: Inspected[]): Fault[] =>
    verificationOf({
      ...result,
      solids: result.solids.map((solid, i) => ({ ...solid, mesh: solids[i].mesh ?? solid.mesh })),
    }).faults

  let solids: Inspected[] = []
  for (let build = 0, edges = 0; build < MOST_BUILDS && edges < MOST_EDGES; build++) {
    const progress = (stage: string, share: number): void =>
      job.progress(stage, 0.95 - 0.8 * 0.3 ** build * (1 - 0.7 * share))
    progress('Building the exact solids', 0)
    const breps = exactSolids(result.solids.map(({ mesh }) => mesh), part, hints) // prettier-ignore
    globalThis.BR?.(breps)
    edges += breps.flatMap(({ shells }) => shells.flat()).reduce((sum, { loops }) => sum + loops.flat().length / 2, 0)
    progress('Checking the exact solids', 0.3)
    solids = await inspect(breps)
    if (solids.every(({ problem }) => !problem)) {
      progress('Verifying the exact solids', 0.9)
      const faults = faultsOf(solids)
      if (faults.length === 0) return solids
      const points = faults.flatMap((fault) => fault.points)
      globalThis.LOG?.(
        faults.map(
          (f) =>
            f.message +
            ' ' +
            f.points
              .slice(0, 2)
              .map((p) => p.map((x) => x.toFixed(3)))
              .join(' '),
        ),
      )
      solids = solids.map((solid) => ({ ...solid, suspects: curvedFacesAt(solid.brep, points, BLAME * tolerance) }))
    }
    globalThis.LOG?.(
      solids.flatMap((s, i) =>
        s.problem || s.suspects.length
          ? `${result.solids[i].name}: ${s.problem} ${s.suspects.length} ${s.suspects.slice(0, 4).map((f) => f.patch.source + ' ' + f.patch.surface.kind + ' ' + f.sample.point.map((x) => x.toFixed(2)))}`
          : [],
      ),
    )
    const blamed = solids.flatMap(({ brep, suspects }) =>
      suspects.flatMap(({ triangles }) => triangles.map((t) => meanOf(cornersOf(brep.mesh, t)))),
    )
    if (blamed.length === 0) break
    hints.faceted.push(...blamed)
  }

  // The meshes have passed together, so this ends.
  for (let faults = faultsOf(solids); faults.length; faults = faultsOf(solids)) {
    const words = new Set(faults.flatMap(({ message }) => message.split(/[^\w-]+/)))
    const isNamed = solids.map(({ mesh }, i) => mesh && words.has(result.solids[i].name))
    const problem = `its exact solid fails verification: ${faults[0].message}`
    if (solids.every(({ mesh }) => !mesh)) throw new Error('The mold itself fails verification.')
    solids = solids.map((solid, i) =>
      solid.mesh && (isNamed[i] || !isNamed.includes(true)) ? { ...solid, mesh: undefined, problem } : solid,
    )
  }
  return solids
}

// Builds a mold's exact solids until they pass: first with the faces that fail left as facets, then without the solids that fail.
import type { CadPart } from '../../exact/cad-part'
import { exactSolids, type Hints } from '../../exact/solids'
import { pointInto } from '../../geometry/frame'
import { meanOf } from '../../geometry/triangle'
import { cross, distance, length, unit, Z, type Vec3 } from '../../geometry/vec3'
import { phaseOf, type Job } from '../../job'
import { cornersOf } from '../../mesh/mesh'
import type { Fault, Result, Solid } from '../../result/result'
import { verificationOf } from '../../result/verify'
import { BLAME, curvedFacesAt, inspectorFor, type Inspected } from './inspection'

const MOST_BUILDS = 4
/** Another build is begun only while all so far have had fewer edges together, so that a large mold fails soon. */
const MOST_EDGES = 20_000

/**
 * Voids are built too, as a round hole is not filled by its faceted mesh. A part without CAD faces has nothing to gain,
 * and is left out. The solids that have no `problem` pass verification together with the meshes of all the rest.
 */
export async function verifiedSolids(result: Result, part: CadPart, job: Job): Promise<Map<Solid, Inspected>> {
  const { tolerance } = part
  const wanted = result.solids.filter(({ role }) => part.hasFaces || role !== 'part')
  const inspect = inspectorFor(tolerance, job)
  const hints = hintsOf(result, tolerance)
  let solids: Inspected[] = []
  const bySolid = (): Map<Solid, Inspected> => new Map(wanted.map((solid, i) => [solid, solids[i]]))
  const verify = (): Fault[] => {
    const meshes = result.solids.map((solid) => ({ ...solid, mesh: solids[wanted.indexOf(solid)]?.mesh ?? solid.mesh }))
    return verificationOf({ ...result, solids: meshes }).faults
  }

  for (let build = 0, edges = 0; build < MOST_BUILDS && edges < MOST_EDGES; build++) {
    // Most molds need one build. Each further one gets a share of what is left of the bar.
    const { progress } = phaseOf(job, 1 - 0.3 ** build, 1 - 0.3 ** (build + 1))
    progress('Building the exact solids', 0)
    const breps = exactSolids(wanted.map(({ mesh }) => mesh), part, hints) // prettier-ignore
    edges += breps.flatMap(({ shells }) => shells.flat()).reduce((sum, { loops }) => sum + loops.flat().length / 2, 0)
    progress('Checking the exact solids', 0.3)
    solids = await inspect(breps)
    if (solids.every(({ problem }) => !problem)) {
      progress('Verifying the exact solids', 0.9)
      const faults = verify()
      if (faults.length === 0) return bySolid()
      const points = faults.flatMap((fault) => fault.points)
      for (const solid of solids) solid.suspects = curvedFacesAt(solid.brep, points, BLAME * tolerance)
    }
    const blamed = solids.flatMap(({ brep, suspects }) =>
      suspects.flatMap(({ triangles }) => triangles.map((t) => meanOf(cornersOf(brep.mesh, t)))),
    )
    if (blamed.length === 0) break
    hints.faceted = hints.faceted.concat(blamed)
  }

  // The solids that a fault names go back to their meshes, or all if it names none. The meshes have passed, so this ends.
  for (let faults = verify(); faults.length; faults = verify()) {
    const standing = solids.filter(({ mesh }) => mesh)
    if (standing.length === 0) throw new Error('The mold itself fails verification.')
    const words = new Set(faults.flatMap(({ message }) => message.split(/[^\w-]+/)))
    const named = standing.filter((solid) => words.has(wanted[solids.indexOf(solid)].name))
    const problem = `its exact solid fails verification: ${faults[0].message}`
    for (const solid of named.length ? named : standing) Object.assign(solid, { mesh: undefined, problem })
  }
  return bySolid()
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

// Judges each exact solid by itself, and names the faces that are to blame where one fails.
import { createHash } from 'node:crypto'
import type { Brep, Face } from '../../exact/brep'
import { trianglesAt } from '../../exact/solids'
import { gapsOf } from '../../exact/soundness'
import { significant } from '../../geometry/scalar'
import { distance, type Vec3 } from '../../geometry/vec3'
import type { Job } from '../../job'
import { writeStep } from '../write/step'
import { readBackTask, type Finding } from './read-back'

export interface Inspected extends Omit<Finding, 'places'> {
  brep: Brep
  /** The curved faces that the problem may lie with. */
  suspects: Face[]
}

/** In tolerances: the chord error of the meshes that are verified, and the farthest that an edge may lie from its face. */
const CHORD = 1 / 3
const WIDEST_GAP = 2
/** In tolerances: how near a fault a face must be to be blamed for it. */
export const BLAME = 3
/** Files of fewer bytes are read in less time than a kernel takes to start, and so share one. */
const SMALL_FILE = 100_000

/** The solid's curved faces that come within `reach` mm of any of the points. */
export function curvedFacesAt({ shells, mesh }: Brep, points: Vec3[], reach: number): Face[] {
  const near = trianglesAt(mesh, points, reach)
  return shells
    .flat()
    .filter(({ patch, triangles }) => patch.surface.kind !== 'plane' && triangles.some((t) => near.has(t)))
}

const isFitted = ({ patch }: Face): boolean => patch.source === 'tooling'

/** For a faulty face with these points on its rim: itself if we fitted it, else the faces beside it that we fitted, else itself. */
function suspectsAt(brep: Brep, points: Vec3[], tolerance: number): Face[] {
  const beside = curvedFacesAt(brep, points, BLAME * tolerance)
  const itself = beside.filter(({ loops }) =>
    loops.flat().every(({ edge }) => points.some((p) => distance(p, edge.ends[0]) < tolerance)),
  )
  return [itself.filter(isFitted), beside.filter(isFitted), itself].find(({ length }) => length) ?? beside
}

/** Gives a function that inspects solids. It remembers its findings, as most solids stay the same when a few faces change. */
export function inspectorFor(tolerance: number, job: Job): (breps: Brep[]) => Promise<Inspected[]> {
  const known = new Map<string, Finding>()
  return async (breps) => {
    const files = breps.map((brep) => {
      const step = writeStep([{ name: 'solid', mesh: brep.mesh, colour: '#000000', exact: { brep } }], '')
      const key = createHash('sha1').update(step).digest('hex')
      const gaps = gapsOf(brep)
        .filter(({ size }) => !(size < WIDEST_GAP * tolerance))
        .sort((a, b) => b.size - a.size)
      if (gaps.length)
        known.set(key, {
          problem: `an edge misses its face by ${significant(gaps[0].size, 2)} mm`,
          places: gaps.map(({ at }) => [at]),
        })
      return { key, step, solids: brep.shells.length, chord: CHORD * tolerance }
    })
    const fresh = files.filter(({ key }) => !known.has(key)).sort((a, b) => b.step.length - a.step.length)
    const small = fresh.filter(({ step }) => step.length < SMALL_FILE)
    const batches = [...fresh.filter((file) => !small.includes(file)).map((file) => [file]), small].filter(
      ({ length }) => length,
    )
    const findings = (await job.map(readBackTask, batches)).flat()
    batches.flat().forEach(({ key }, i) => known.set(key, findings[i]))
    return breps.map((brep, i) => {
      const { places, ...found } = known.get(files[i].key)!
      return { brep, ...found, suspects: places.flatMap((points) => suspectsAt(brep, points, tolerance)) }
    })
  }
}

import { InputError } from '../../../errors'
import { boundsOf, boxDiagonal, boxSize } from '../../../geometry/box'
import { IDENTITY, pointInto } from '../../../geometry/frame'
import { negate, unit, type Vec3 } from '../../../geometry/vec3'
import { phaseOf, type Job } from '../../../job'
import { loopLength } from '../../../mesh/loops'
import { volumeOf } from '../../../mesh/measure'
import { meshInto, triangleCount, type Mesh } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { defineMethod } from '../../../result/method'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Fault, type Figure, type Result, type Warning } from '../../../result/result'
import { searchPulls } from '../../../design/pull/search'
import { seedDirections } from '../../../design/pull/seeds'
import { buildClamshell, scaleOf, type Clamshell } from './design'
import { wallOf } from './halves'
import type { Hinge } from './hinge'
import { hingeRadius } from './knuckles'
import { clamshellSchema, type ClamshellParameters } from './schema'
import { searchHinges, type Found } from './search'
import { testHinge, type Block, type Verdict } from './verdict'

const MOST_BUILDS = 5
/** The part's triangles, summed over the builds that failed, after which no further one is begun: about a minute's work. */
const MOST_BUILT_TRIANGLES = 200_000
/** Hinges that pass on sections and are then tested on the whole part. */
const MOST_TESTS = 24
const LISTED = 12
const AXES = 6

export const clamshell = defineMethod({
  name: 'clamshell',
  title: 'Design a hinged mold',
  summary: 'Tests or finds a hinge, and builds two halves that swing open on a printable one',
  keywords: 'clamshell rotate fold book chocolate cast',
  group: 'mold',
  schema: clamshellSchema,
  async run(part, parameters, job) {
    const axes = seedDirections(part.mesh, part.faceIds)
      .slice(0, AXES)
      .map(({ direction }) => direction)
    if (!parameters.hinge) return searched(part, axes, parameters, job)
    if (!parameters.axis) throw new InputError('A hinge point needs a hinge direction too.')
    return tested(part.mesh, { point: parameters.hinge, axis: unit(parameters.axis) }, axes, parameters, job)
  },
})

function tested(mesh: Mesh, hinge: Hinge, axes: Vec3[], parameters: ClamshellParameters, job: Job): Result {
  job.progress('Testing the hinge', 0)
  const verdict = testHinge(mesh, hinge)
  const { castable, block } = verdict
  if (block && (block.kind === 'around' || parameters.release === 'swing'))
    return refusal(`This hinge does not work: ${blockText(block)}.`, verdict, [])

  let faults: Fault[] = []
  // Either half may be the one that swings.
  for (const [i, axis] of [hinge.axis, negate(hinge.axis)].entries()) {
    job.progress('Cutting the halves', 0.2 + 0.4 * i)
    const outcome = buildClamshell(mesh, { hinge: { ...hinge, axis }, castable }, axes, parameters)
    if ('solids' in outcome) return designed(outcome, i ? testHinge(mesh, outcome.hinge) : verdict, [], parameters)
    if (i === 0) faults = outcome
  }
  const cause = block ? `${blockText(block)}, and` : 'the halves could turn off the part, but'
  return refusal(`This hinge does not work: ${cause} ${faultText(faults)}.`, verdict, faults)
}

async function searched(part: Part, axes: Vec3[], parameters: ClamshellParameters, job: Job): Promise<Result> {
  const { mesh } = part
  const pulls = await searchPulls(part, phaseOf(job, 0, 0.2))
  job.progress('Looking for hinges', 0.2)
  const found = searchHinges(mesh, {
    axes,
    freePulls: pulls.filter(({ free }) => free).map(({ direction }) => direction),
    axis: parameters.axis,
    leastGap: (hingeRadius(parameters) + wallOf(mesh, parameters)) / scaleOf(parameters),
    release: parameters.release,
  })

  let [builds, faults]: [number, Fault[]] = [0, []]
  const failed = new Set<Found>()
  // A symmetric part has the same hinge on several sides.
  const isTwin = ({ cost, castable }: Found): boolean =>
    [...failed].some((other) => other.castable === castable && Math.abs(other.cost - cost) < 1e-3 * cost)
  const mostBuilds = Math.min(MOST_BUILDS, Math.ceil(MOST_BUILT_TRIANGLES / triangleCount(mesh)))
  for (const attempt of found) {
    if (builds === mostBuilds || failed.size === MOST_TESTS) break
    if (isTwin(attempt)) continue
    job.progress('Cutting the halves', 0.4 + 0.6 * Math.max(failed.size / MOST_TESTS, builds / mostBuilds))
    const verdict = testHinge(mesh, attempt.hinge)
    failed.add(attempt)
    if (attempt.castable && !verdict.castable) continue
    const outcome = buildClamshell(mesh, { ...attempt, castable: verdict.castable }, axes, parameters)
    if ('solids' in outcome) {
      return designed(
        outcome,
        verdict,
        found.filter((other) => !failed.has(other) && other.cost >= attempt.cost).slice(0, LISTED),
        parameters,
      )
    }
    if (builds++ === 0) faults = outcome
  }
  const cause = builds
    ? `${builds} were built, and at the best of them ${faultText(faults)}`
    : 'an undercut holds the mold shut about every one that was tried'
  return refusal(`No hinge was found: ${cause}. The search samples, so one may still exist.`, undefined, faults)
}

const faultText = (faults: Fault[]): string => faults.map(({ message }) => message).join('; ')

function blockText({ kind, depth }: Block): string {
  const cause = {
    face: 'it lies behind a face, whose mold would swing into the part either way',
    edge: 'the faces at a concave edge must turn opposite ways',
    walls: 'two walls close in on the mold between them',
    around: 'it runs through the part, or the part reaches halfway round it',
  }[kind]
  return depth ? `${cause} (${depth.toPrecision(2)} mm deep)` : cause
}

const colouringOf = (mesh: Mesh, { sides }: Verdict): Colouring => ({
  name: 'Leaves by turning',
  mesh,
  classes: sides,
  legend: [
    { label: 'Counter-clockwise', colour: PALETTE.sky },
    { label: 'Clockwise', colour: PALETTE.green },
    { label: 'Either way, sliding', colour: PALETTE.yellow },
  ],
})

const verdictFigure = ({ castable, strict }: Verdict): Figure => ({
  key: 'castable',
  label: 'Both halves turn off',
  value: strict ? 'yes' : castable ? 'yes, sliding' : 'no',
})

const verdictDetails = ({ castable, strict, block, areas }: Verdict): Result['details'] => ({
  castable,
  strict,
  block,
  areas: { counterClockwise: areas[0], clockwise: areas[1], sliding: areas[2] },
})

function refusal(reason: string, verdict: Verdict | undefined, faults: Fault[]): Result {
  const warnings: Warning[] = faults.map(({ message, points }) => ({ message, at: points[0] }))
  if (verdict?.block) warnings.unshift({ message: blockText(verdict.block), at: verdict.block.at })
  return resultOf(IDENTITY, {
    status: 'infeasible',
    reason,
    warnings,
    ...(verdict && {
      colourings: [colouringOf(verdict.surface, verdict)],
      figures: [verdictFigure(verdict)],
      details: verdictDetails(verdict),
    }),
  })
}

function designed(design: Clamshell, verdict: Verdict, others: Found[], parameters: ClamshellParameters): Result {
  const { frame, whole, solids, steps, curves, verification, hinge, release } = design
  const block = boxSize(design.block)
  const surface = meshInto(frame, verdict.surface)
  const length = curves.reduce((sum, { points }) => sum + loopLength(points), 0)
  const figures: Figure[] = [
    verdictFigure(verdict),
    { key: 'opening', label: 'Opening', value: parameters.opening, unit: '°' },
    { key: 'release', label: 'The part leaves', value: release === 'swing' ? 'by a turn' : 'straight' },
    { key: 'partingLength', label: 'Parting line', value: length, unit: 'mm' },
    { key: 'partVolume', label: 'Cavity volume', value: volumeOf(solids[0].mesh), unit: 'mm³' },
    { key: 'knuckles', label: 'Knuckles', value: design.knuckles },
    { key: 'pinLength', label: 'Pin length', value: block[0], unit: 'mm' },
  ]
  const warnings: Warning[] = []
  if (verdict.block) {
    const message = `Only the cavity can swing; lift the part straight out of the core. As for the hinge, ${blockText(verdict.block)}.`
    warnings.push({ message, at: pointInto(frame, verdict.block.at) })
  }
  const { min, max } = boundsOf(solids[0].mesh.positions)
  if (min[1] > boxDiagonal({ min, max }))
    warnings.push({
      message: `The hinge is ${min[1].toFixed(0)} mm from the part, which makes a long mold. More draft would bring it nearer.`,
    })
  if (design.trued)
    warnings.push({ message: 'Dents at the scale of the tessellation were filled along the parting line.' })
  const details = {
    ...verdictDetails(verdict),
    hinge,
    release,
    blockSize: block,
    pin: { diameter: parameters.pinDiameter, length: block[0] },
    otherHinges: others.map((other) => ({ ...other.hinge, gap: other.gap })),
  }
  const colourings = [colouringOf(surface, verdict)]
  return resultOf(frame, { whole, solids, steps, curves, verification, colourings, figures, warnings, details })
}

import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { Z } from '../../../geometry/vec3'
import { phaseOf } from '../../../job'
import { areaOf, volumeOf } from '../../../mesh/measure'
import { subMesh } from '../../../mesh/mesh'
import { shellsOf } from '../../../mesh/topology'
import { defineMethod } from '../../../result/method'
import { resultOf, type Result } from '../../../result/result'
import { verified } from '../../../result/verify'
import { areaText } from '../../../result/wording'
import { overhangArea } from '../../../fabrication/printing/overhang'
import { checkLayerCount, topOver } from '../../../fabrication/multi-axis/layers'
import { pedestalOf, restingDirection, seatedDirections, stanceOf, TABLE } from '../../../fabrication/multi-axis/stance'
import { Clusterer } from './clusters'
import { branchesSchema } from './parameters'
import { layerPlanner, overhangOf } from './plan'
import { clusterColouring, jointWarnings, reportOf } from './report'
import { cutInto, searched } from './search'

/** A branch must save these shares of the part's area and of its overhang. */
const [LEAST_OF_AREA, LEAST_OF_OVERHANG] = [1e-3, 0.02]
/** A plan that saves less of the overhang than this is not worth five axes. */
const LEAST_SAVING = 0.1
/** As a share of the height: an uneven underside lies within this of the table, where no cut can help it. */
const UNDERSIDE = 0.04
/** As a share of the diagonal: 2 mm on a part of 100. */
const SHIFT = 0.02

export const branches = defineMethod({
  name: 'branches',
  title: 'Print branches on five axes',
  summary:
    'Grows each limb from a flat face on what is already printed, in layers that follow it, to need less support',
  keywords: '3d 5-axis multi-axis tree pipe non-planar curved reduce without overhang',
  group: 'print',
  schema: branchesSchema,
  async run(part, parameters, job) {
    const { clusters: count, overhangAngle } = parameters
    const stance = stanceOf(part.mesh, parameters.up ?? seatedDirections(part.mesh)[0] ?? restingDirection(part.mesh))
    const { frame, mesh: whole } = stance
    const refusal = (reason: string, more: Partial<Result> = {}): Result =>
      resultOf(frame, {
        status: 'infeasible',
        reason,
        solids: [{ name: 'part', role: 'part', mesh: whole }],
        details: { up: frame.z },
        ...more,
      })
    checkLayerCount(topOver(whole, TABLE), parameters.layer)
    const bodies = shellsOf(whole).filter((shell) => volumeOf(subMesh(whole, shell)) > 0).length
    if (bodies > 1) return refusal(`The part is ${bodies} separate bodies. Open one of them at a time.`)
    const upright = overhangArea(whole, Z, overhangAngle)
    if (!count && upright === 0)
      return refusal(`The part has no branch to turn: built straight up, no face of it leans past ${overhangAngle}°.`)

    job.progress('Clustering', 0)
    const clusterer = new Clusterer(whole)
    const settings = {
      ...parameters,
      pedestal: pedestalOf(stance, parameters.pedestal),
      shift: parameters.shift ?? SHIFT * boxDiagonal(boundsOf(whole.positions)),
    }
    const raised = overhangArea(whole, Z, overhangAngle, UNDERSIDE * topOver(whole, TABLE))
    const leastGain = Math.max(LEAST_OF_AREA * areaOf(whole), LEAST_OF_OVERHANG * raised)
    const candidates = count
      ? [cutInto(count, clusterer, stance, settings)]
      : searched(clusterer, stance, settings, leastGain, phaseOf(job, 0.05, 0.7))
    const [{ clustering, partition }] = candidates
    if (partition.failedJoints.length > 0 && partition.branches.length === 0) {
      const warnings = jointWarnings(partition)
      const colourings = [clusterColouring(clusterer.mesh, clustering)]
      return refusal(`No base plane was found. ${warnings[0].message}`, { colourings, warnings })
    }

    // Cuts were chosen for flat layers. With layers that bend, fewer may do as well: one bent limb needs none.
    job.progress('Laying out layers', 0.7)
    const piecesOf = layerPlanner(whole, settings)
    const plans = candidates
      .map((candidate) => ({ ...candidate, pieces: piecesOf(candidate.partition) }))
      .map((plan) => ({ ...plan, cost: overhangOf(plan.pieces) + leastGain * plan.pieces.length }))
      .sort((a, b) => a.cost - b.cost)
    const worthwhile = plans.filter(
      ({ pieces }) => count || upright - overhangOf(pieces) > Math.max(LEAST_SAVING * raised, leastGain),
    )
    if (worthwhile.length === 0)
      return refusal(
        'The part has no branches that a tilting table prints better: the best plan that was found leaves ' +
          `${areaText(overhangOf(plans[0].pieces))} of ${areaText(upright)} overhanging. ` +
          'Another up direction or a head radius may help.',
      )

    job.progress('Verifying', 0.9)
    const failures: Result[] = []
    for (const plan of worthwhile) {
      const struck = plan.pieces.find(({ strike }) => strike)
      const message = `The head would strike something while it prints ${struck?.name}.`
      const result = struck
        ? refusal(message, { warnings: [{ message, at: struck.strike }] })
        : verified(reportOf(stance, plan, clusterer.mesh, upright, parameters))
      if (result.status === 'ok') return result
      failures.push(result)
    }
    return failures[0]
  },
})

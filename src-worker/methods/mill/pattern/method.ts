import { z } from 'zod'
import { Budget } from '../../../budget'
import { boundsOf, boxCentre } from '../../../geometry/box'
import { directionInto, directionOutOf, type Frame } from '../../../geometry/frame'
import { rangeAlong } from '../../../geometry/plane'
import { unit } from '../../../geometry/vec3'
import { areaOf, volumeOf } from '../../../mesh/measure'
import { meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { axesOf, blankFrame } from '../../../design/pull/blank'
import { defineMethod } from '../../../result/method'
import { direction, field } from '../../../result/parameter-schema'
import { resultOf, type Figure, type Result } from '../../../result/result'
import { directionText } from '../../../result/wording'
import { scoped, toSolid } from '../../../solid/manifold'
import { Saw } from '../../../solid/saw'
import { timeLimitField } from '../../../fabrication/milling/parameter-schema'
import { easeOf, efficiencyOf } from './scores'
import { Splitter, type Split } from './split'

/** A piece that rests on less of its plan than this needs a fixture. */
const LEAST_SEAT = 0.02
/** In mm. */
const THIN_WALL = 0.5
/** Triangles of all the pieces that the search may make: about two minutes' work. */
const MOST_WORK = 3e6

export const pattern = defineMethod({
  name: 'pattern',
  title: 'Split a casting pattern',
  summary: 'Divides the part into few pieces, each milled front and back along its own axis and then glued',
  keywords: 'foam foundry sand die cnc machine two-sided 3-axis',
  group: 'mill',
  schema: z.object({
    axes: field(
      z.array(direction).min(1).max(20).optional(),
      'Axes',
      "The only ones to mill along, in the file's frame, such as [[0,0,1]]",
      { widget: 'json' },
    ),
    undercut: field(
      z.number().positive().optional(),
      'Allowed undercut',
      'An undercut no deeper than this is left for finishing by hand; by default the tolerance',
      { unit: 'mm' },
    ),
    maxPieces: field(z.int().min(1).max(100).default(16), 'Most pieces', 'A split into more is refused'),
    easeWeight: field(
      z.number().min(0).default(1),
      'Weight of ease',
      'How much a merge is worth for a steady seat on the table',
    ),
    efficiencyWeight: field(
      z.number().min(0).default(1),
      'Weight of efficiency',
      'How much a merge is worth for the milling that it saves',
    ),
    timeLimit: timeLimitField,
  }),
  async run(part, { axes: given, undercut = 0, maxPieces, easeWeight, efficiencyWeight, timeLimit }, job) {
    const frame = blankFrame(part.mesh)
    const whole = meshInto(frame, part.mesh)
    const tolerance = toleranceOf(whole)
    const budget = new Budget(MOST_WORK, timeLimit)
    job.progress('Splitting', 0.05)
    return scoped((own) => {
      const saw = new Saw(own, tolerance, budget)
      const splitter = new Splitter(saw, {
        axes: given?.map((axis) => directionInto(frame, unit(axis))) ?? axesOf(whole),
        anyAxis: !given,
        depth: Math.max(undercut, tolerance),
        weights: { ease: easeWeight, efficiency: efficiencyWeight },
        maxPieces,
      })
      const split = splitter.split(saw.bodiesOf(own(toSolid(whole))))
      if (split) {
        const result = reportOf(frame, whole, split, tolerance)
        return { ...result, warnings: [...budget.warnings('fewer pieces may do'), ...result.warnings] }
      }
      const limit = budget.endedBy ? `within the ${budget.limitName}` : `into no more than ${maxPieces} pieces`
      return resultOf(frame, {
        status: 'infeasible',
        reason: `No split ${limit} was found. Allowing more pieces or a deeper undercut may help.`,
        solids: [{ name: 'part', role: 'part', mesh: whole }],
        warnings: splitter.stuckAt ? [{ message: 'Neither setup reaches this place.', at: splitter.stuckAt }] : [],
      })
    })
  },
})

function reportOf(frame: Frame, whole: Mesh, { pieces: found, layering }: Split, tolerance: number): Result {
  const pieces = found
    .map(({ piece: { mesh }, axis }) => {
      const [low, high] = rangeAlong(mesh.positions, axis)
      const ease = easeOf(mesh, axis, tolerance)
      return { mesh, axis: directionOutOf(frame, axis), ease, thickness: high - low, volume: volumeOf(mesh) }
    })
    .sort((a, b) => b.volume - a.volume)
    .map((piece, i) => ({ ...piece, name: `piece-${i + 1}` }))
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces, not proven fewest', value: pieces.length },
    { key: 'layeredPieces', label: 'Pieces if layered along one axis', value: layering?.pieces ?? 'none found' },
    { key: 'efficiency', label: "Surface to mill, over the pattern's", value: efficiencyOf(pieces.map(({ mesh }) => mesh), whole) }, // prettier-ignore
    ...pieces.map(({ name, axis }, i) => ({
      key: `piece${i + 1}Axis`,
      label: `Axis of ${name}`,
      value: directionText(axis),
    })),
  ]
  return resultOf(frame, {
    whole,
    solids: pieces.map(({ name, mesh }) => ({ name, role: 'piece', mesh })),
    figures,
    warnings: pieces.flatMap(({ name, mesh, ease }) => {
      const messages =
        ease < LEAST_SEAT ? [`In one of its setups, ${name} has no flat seat and needs a fixture or tabs.`] : []
      const wall = (2 * volumeOf(mesh)) / areaOf(mesh)
      if (wall < THIN_WALL) messages.push(`On average ${name} is only ${wall.toPrecision(2)} mm thick.`)
      return messages.map((message) => ({ message, at: boxCentre(boundsOf(mesh.positions)) }))
    }),
    details: {
      pieces: pieces.map(({ name, axis, ease, thickness, volume }) => ({ name, axis, ease, thickness, volume })),
      layering: layering && { axis: directionOutOf(frame, layering.axis), pieces: layering.pieces },
    },
  })
}

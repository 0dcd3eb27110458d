import { InputError } from '../../../errors'
import { IDENTITY } from '../../../geometry/frame'
import { meanOf } from '../../../geometry/triangle'
import { cornersOf, triangleCount, type Mesh } from '../../../mesh/mesh'
import { defineMethod } from '../../../result/method'
import { resultOf, type Result, type Warning } from '../../../result/result'
import { restingDirection, seatedDirections } from '../../../fabrication/multi-axis/stance'
import { ChannelFinder, type Channel } from './channels'
import { runnerSchema, type RunnerParameters } from './parameters'
import { bestOf, planOf, type Plan } from './plan'
import { refusalOf, reportOf } from './report'

const MOST_STANCES = 4
/** As shares of the bore: 0.7 mm and 0.01 mm on 10 mm. */
const [STEP, PROBE] = [0.07, 0.001]

export const runner = defineMethod({
  name: 'runner',
  title: 'Print around an inner channel',
  summary: 'Finds the planes at which a multi-axis printer must re-aim, so that a channel needs no support inside',
  keywords: '3d 5-axis five pipe tube duct bore conformal cooling without',
  group: 'print',
  schema: runnerSchema,
  async run({ mesh }, parameters, job) {
    job.progress('Finding channels', 0)
    const finder = new ChannelFinder(mesh)
    const channel = chosenChannel(mesh, finder, parameters)
    if ('status' in channel) return channel

    const settings = { ...parameters, step: parameters.step ?? STEP * channel.bore, probe: PROBE * channel.bore }
    const ups = parameters.up ? [parameters.up] : seatedDirections(mesh).slice(0, MOST_STANCES)
    if (ups.length === 0) ups.push(restingDirection(mesh))
    const plans: Plan[] = []
    for (const up of ups) {
      job.progress('Placing planes', 0.2 + (0.6 * plans.length) / ups.length)
      plans.push(planOf(mesh, channel, up, settings))
      if (plans.at(-1)!.isFollowed) break
    }
    const best = bestOf(plans)
    const { shortfall = channel.mouths > 2 && best.blocks.length > 1 ? 'report' : 'refuse' } = parameters
    if (best.unsupported > 0 && (shortfall === 'refuse' || best.unsupported === Infinity))
      return refusalOf(best, channel, finder.channels)
    job.progress('Laying out layers', 0.8)
    return reportOf(best, channel, finder.channels, parameters)
  },
})

function chosenChannel(mesh: Mesh, finder: ChannelFinder, parameters: RunnerParameters): Channel | Result {
  const { channel: rank, channelTriangles: picked, grow } = parameters
  const refusal = (reason: string, warnings: Warning[] = []): Result =>
    resultOf(IDENTITY, { status: 'infeasible', reason, warnings, solids: [{ name: 'part', role: 'part', mesh }] })
  if (picked.length === 0) {
    const { length } = finder.channels
    if (length === 0)
      return refusal(
        'The part has no inner channel that is longer than it is wide. To plan a shorter one, pick its wall.',
      )
    if (rank > length) throw new InputError(`There is no channel ${rank}: the part has ${length}.`)
    return finder.channels[rank - 1]
  }
  const absent = picked.find((t) => t >= triangleCount(mesh))
  if (absent !== undefined) throw new InputError(`The part has no triangle ${absent}.`)
  const channels = finder.channelsAmong(grow ? finder.grownFrom(picked) : picked)
  if (channels.length === 1 && channels[0].area > 0) return channels[0]
  if (channels.length === 1) throw new InputError('The picked triangles have no area.')
  return refusal(
    `The picked wall is ${channels.length} separate channels, and one set of planes can follow only one. ` +
      'Pick one, or divide the part between them first.',
    channels
      .slice(0, 10)
      .map(({ triangles: [t] }) => ({ message: 'A picked channel.', at: meanOf(cornersOf(mesh, t)) })),
  )
}

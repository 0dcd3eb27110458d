import { triangleCount } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { machinability } from '../../src-worker/methods/mill/machinability/method'
import { pattern } from '../../src-worker/methods/mill/pattern/method'
import { sacrificial } from '../../src-worker/methods/special-molds/sacrificial/method'
import { ballLattice } from '../methods/mill/milling-shapes'
import { toMesh } from '../shapes/build'
import { bareBoolean, bestOf, centred, table, verdict } from './measure'
import { timedRun } from './timed-run'

export const title = 'machinability, melt-away molds and patterns: outcome, seconds, and multiples of a bare boolean'

const THREE_CUT_SECONDS = 10

const moldOutcome = ({ planes, pieces }) => `${planes} planes, ${pieces} pieces`

const TOOLS = [
  ['Machinability', machinability, {}, (it) => `${it.setups} setups, ${it.unreachableArea.toFixed(1)} mm² hidden`],
  ['Melt-away, planes', sacrificial, {}, moldOutcome],
  ['Melt-away, features', sacrificial, { strategy: 'features' }, moldOutcome],
  ['Pattern', pattern, {}, (it) => `${it.pieces} pieces; layered ${it.layeredPieces}`],
]

export async function run(parts) {
  const lattice = partOf(toMesh(ballLattice(12)))
  const { ms, figures } = await timedRun(sacrificial, lattice, {})
  console.log(
    `A lattice of 27 balls, ${triangleCount(lattice.mesh)} triangles: ${moldOutcome(figures)} in ${(ms / 1000).toFixed(1)} s. ` +
      `Three cuts in under ${THREE_CUT_SECONDS} s: ${verdict(figures.planes === 3 && ms < 1000 * THREE_CUT_SECONDS)}\n`,
  )
  const row = table('Part', 'Tool'.padStart(19), 'Outcome'.padStart(30), 'Time, s', 'Ratio')
  for (const { name, part } of parts) {
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh)))
    for (const [tool, method, choices, outcomeOf] of TOOLS) {
      const { ms, status, figures } = await timedRun(method, part, choices)
      row(
        name,
        tool,
        status === 'ok' ? outcomeOf(figures) : 'refused',
        (ms / 1000).toFixed(1),
        (ms / baseline.ms).toFixed(0),
      )
    }
  }
}

import { inlineJob } from '../../src-worker/job'
import { triangleCount } from '../../src-worker/mesh/mesh'
import { recogniseFeatures } from '../../src-worker/design/undercuts/features/recognise'
import { searchPulls } from '../../src-worker/design/pull/search'
import { divideIntoRegions } from '../../src-worker/methods/study/regions/divide'
import { bareBoolean, bestOf, centred, fresh, geometricMean, table } from './measure'

export const title = 'undercut features and mold regions: what is found, and the time as a multiple of a bare boolean'

const regionsBy = (strategy) => (mesh) => {
  const { regions, faults } = divideIntoRegions(mesh, { strategy })
  return `${regions.length}${faults.length ? ', refused' : ''}`
}

const WORK = {
  Features: (mesh, pull) => recogniseFeatures(mesh, pull).features.length,
  'Concave regions': regionsBy('concave'),
  'Visibility regions': regionsBy('visibility'),
}

export async function run(parts) {
  const names = Object.keys(WORK)
  const row = table('Part', 'Triangles', 'Boolean, s', ...names.flatMap((name) => [name, 'Ratio']))
  const ratios = names.map(() => [])
  for (const { name, part } of parts) {
    const [{ direction: pull }] = await searchPulls(part, inlineJob, { count: 1 })
    const baseline = await bestOf(2, () => bareBoolean(centred(part.mesh), pull))
    const cells = []
    for (const [k, work] of Object.values(WORK).entries()) {
      const { ms, value } = await bestOf(1, () => work(fresh(part).mesh, pull))
      ratios[k].push(ms / baseline.ms)
      cells.push(value, (ms / baseline.ms).toFixed(1))
    }
    row(name, triangleCount(part.mesh), (baseline.ms / 1000).toFixed(2), ...cells)
  }
  console.log(
    `\nGeometric means: ${names.map((name, k) => `${name} ${geometricMean(ratios[k]).toFixed(1)}`).join(', ')}`,
  )
}

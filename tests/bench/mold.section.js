import { pathToFileURL } from 'node:url'
import { inlineJob } from '../../src-worker/job'
import { meshInto, triangleCount } from '../../src-worker/mesh/mesh'
import { partOf } from '../../src-worker/mesh/part'
import { isPiece } from '../../src-worker/result/result'
import { cylinder, Manifold, toMesh } from '../shapes/build'
import { bareBoolean, bestOf, bundled, centred, fresh, geometricMean, table, verdict } from './measure'

export const title = 'loaded mesh to verified mold, on one thread, beside a bare subtract-and-split'

const { forgetPlans, mold } = await import(pathToFileURL(await bundled('tests/bench/mold-entry.ts')).href)

function molded(part) {
  forgetPlans()
  return mold.run(fresh(part), mold.schema.parse({ shrinkage: 0 }), inlineJob)
}

export async function run(parts) {
  const row = table('Part', 'Triangles', 'Kind of mold', 'Pieces', 'Mold, ms', 'Bare, ms', 'Ratio')
  const ratios = []
  for (const { name, part } of parts) {
    const first = await bestOf(1, () => molded(part))
    const result = first.value
    const plain = result.details.kind === 'two-piece'
    const ms = plain ? Math.min(first.ms, (await bestOf(2, () => molded(part))).ms) : first.ms
    const upright = centred(meshInto(result.frame, part.mesh))
    const bare = await bestOf(3, () => bareBoolean(upright))
    if (plain) ratios.push(ms / bare.ms)
    const pieces = result.solids.filter(isPiece).length
    row(
      name,
      triangleCount(part.mesh),
      result.details.kind ?? 'refused',
      pieces,
      ms.toFixed(0),
      bare.ms.toFixed(0),
      (ms / bare.ms).toFixed(1),
    )
  }
  if (ratios.length) {
    const mean = geometricMean(ratios)
    console.log(
      `\nTwo-piece molds: ${mean.toFixed(1)} × the bare boolean (geometric mean; at most 5: ${verdict(mean <= 5)}), ${Math.max(...ratios).toFixed(1)} × at worst`,
    )
  }

  const hole = cylinder(3, [10, 30]).rotate([0, 90, 0]).translate([0, 0, 15])
  const cup = partOf(
    toMesh(Manifold.difference([cylinder(20, [0, 30], 20, 224), cylinder(18, [2, 31], 18, 224), hole])),
  )
  const { ms, value } = await bestOf(3, () => molded(cup))
  const met = verdict(value.status === 'ok' && ms < 1000)
  console.log(
    `A cup with a side hole, ${triangleCount(cup.mesh)} facets: ${(ms / 1000).toFixed(2)} s (under 1: ${met})`,
  )
}

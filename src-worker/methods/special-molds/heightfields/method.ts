import { InputError } from '../../../errors'
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { radians } from '../../../geometry/scalar'
import { toleranceOf, triangleCount } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { defineMethod } from '../../../result/method'
import { withFeed, withRoomForFeed } from '../../../design/feed/feed'
import { extentAlong, seedDirections } from '../../../design/pull/seeds'
import { moldSchema } from '../../../design/schema'
import { exactBrief, type Brief } from '../../../design/patches/brief'
import { designOf } from '../../../design/patches/design'
import { noMoldResult, patchResult } from './report'
import { heightfieldsSchema, type HeightfieldsParameters } from './schema'
import { searchPatchMold } from '../../../design/patches/search'
import { NO_DEFORM, NO_SEAM } from '../../../design/patches/sites'

const DEFAULT_DEVIATION = 0.01

export const heightfields = defineMethod({
  name: 'heightfields',
  title: 'Mold a scan or a sculpture',
  summary: 'A few rigid pieces, in return for a slight change of shape that you bound',
  keywords: 'organic free-form figurine statue toy undercut deform height field multi-piece cast resin plaster',
  group: 'mold',
  schema: heightfieldsSchema,
  async run(part, parameters, job) {
    const brief = briefOf(part, parameters)
    const mold = searchPatchMold(part, brief, job)
    if (!('solids' in mold)) return noMoldResult(part, mold, brief)
    job.progress('Describing the mold', 0.95)
    const design = designOf(mold, brief.mold)
    const bare = patchResult(mold, design, brief)
    return withFeed(bare, design, brief.mold)
  },
})

function briefOf(part: Part, parameters: HeightfieldsParameters): Brief {
  const { mesh } = part
  const { undercuts, island, mostPieces, noSeamTriangles, noDeformTriangles, ...others } = parameters
  const paint = new Uint8Array(triangleCount(mesh))
  for (const [triangles, bit] of [
    [noSeamTriangles, NO_SEAM],
    [noDeformTriangles, NO_DEFORM],
  ] as const) {
    for (const t of triangles) {
      if (t >= paint.length) throw new InputError(`Triangle ${t} is painted, but the part has only ${paint.length}.`)
      paint[t] |= bit
    }
  }
  const exact = {
    ...exactBrief(mesh, withRoomForFeed(mesh, moldSchema.parse(others))),
    paint,
    mostPieces,
    draft: Math.sin(radians(parameters.draft)),
  }
  const deviation = parameters.deviation ?? DEFAULT_DEVIATION * boxDiagonal(boundsOf(mesh.positions))
  if (deviation === 0 || island === 0) return exact
  if (deviation < toleranceOf(mesh))
    throw new InputError(
      `A deviation of ${deviation} mm is under the tolerance of ${toleranceOf(mesh).toPrecision(2)} mm.`,
    )
  const longest = Math.max(
    ...seedDirections(mesh, part.faceIds)
      .slice(0, 3)
      .map(({ direction }) => extentAlong(mesh, direction)),
  )
  return {
    ...exact,
    deviation,
    limit: deviation,
    island: island * longest ** 2,
    bends: undercuts === 'bend' && deviation > exact.limit,
  }
}

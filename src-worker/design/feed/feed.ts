// Turns the bare pieces into a mold that can be used.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import type { Mesh } from '../../mesh/mesh'
import { isPiece, type Result } from '../../result/result'
import { failed, verified } from '../../result/verify'
import type { Design } from '../design'
import type { MoldParameters } from '../schema'
import { withUnfedNamed } from './bodies'
import { castMold, shellThicknessFor } from './cast'
import { copied, SINGLE } from './cavities'
import { runnerWidthFor } from './gating'
import { injectionMold } from './injection'

/** Of the part's diagonal, as for a bare mold. */
const WALL_SHARE = 0.12

const diagonalOf = (mesh: Mesh): number => boxDiagonal(boundsOf(mesh.positions))

const shellOf = (part: Mesh, parameters: MoldParameters): number =>
  parameters.construction === 'shell' ? shellThicknessFor(diagonalOf(part), parameters) : 0

/** The parameters with a wall that has room for the preset's features, unless the designer has sized the block. */
export function withRoomForFeed(part: Mesh, parameters: MoldParameters): MoldParameters {
  const { preset, wall, block, runnerWidth, boltDiameter } = parameters
  if (preset === 'bare' || wall || block) return parameters
  const least =
    preset === 'injection'
      ? Math.max(20, 2.5 * (runnerWidth ?? runnerWidthFor(part)) + 7)
      : Math.max(15, 2.5 * boltDiameter + 4) + shellOf(part, parameters)
  return { ...parameters, wall: Math.max(least, WALL_SHARE * diagonalOf(part)) }
}

/** `bare` describes `design`. The result is verified afresh, on the pieces as they are cut. */
export function withFeed(bare: Result, design: Design, parameters: MoldParameters): Result {
  if (parameters.preset === 'bare') return bare
  const { whole, solids, steps, verification, features, copies } =
    parameters.preset === 'injection'
      ? injectionMold(design, parameters)
      : { ...castMold(design, parameters, shellOf(design.setup.part, parameters)), copies: SINGLE.copies }
  const figures = bare.figures.map((figure) =>
    figure.key === 'pieces' ? { ...figure, value: solids.filter(isPiece).length } : figure,
  )
  const curves = copies.flatMap((copy, i) =>
    bare.curves.map((curve) => ({
      ...curve,
      name: i ? `${curve.name}-${'abcd'[i]}` : curve.name,
      points: curve.points.map((p) => copied(copy, p)),
    })),
  )
  const feed = Object.assign(
    { preset: parameters.preset, ...(copies.length > 1 && { copies }) },
    ...features.map(({ details }) => details),
  )
  const fed = {
    ...bare,
    whole,
    solids,
    steps,
    curves,
    figures: [...figures, ...features.flatMap((feature) => feature.figures ?? [])],
    warnings: [...features.flatMap((feature) => feature.warnings ?? []), ...bare.warnings],
    details: { ...bare.details, feed },
  }
  // The assembly's faults include those of the runners, which the verifier takes for empty.
  return verification.faults.length ? failed(fed, verification) : verified(withUnfedNamed(fed, verification.tolerance))
}

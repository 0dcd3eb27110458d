import { boxDiagonal } from '../../geometry/box'
import { insetMesh } from '../../mesh/inset'
import { subMesh, type Mesh } from '../../mesh/mesh'
import { kept } from '../../result/remembered'
import { SHADOW_PRECISION } from '../../solid/peel'
import { shadowSolid } from '../../solid/shadow-solid'
import { partingLineOf, type LineOptions, type PartingLine } from './line'
import { styleOf, type PartingStyle } from './style'
import { partingSurface, type PartingSurface } from './surface'
import type { MoldParameters } from '../schema'
import { NOISE_DEPTH } from '../setup'
import type { PartInBlock } from './part-in-block'

export interface Parting {
  line: PartingLine
  style: PartingStyle
  /** In mm: how far the surface leaves the line before it steps. */
  land: number
  /** The parting surface beside the part, and in its holes. It ends just inside the part, and beyond the block. */
  readonly sheet: Mesh
  /** The core's side of the block. It runs just inside the part, so none of its faces lies on the part's. */
  readonly cutter: Mesh
}

export interface PartingHints {
  /** The part before any fill, whose triangles the designer's choices count. */
  drawn?: Mesh
  /** The height of a plane to which the part has been filled all round. The outer loops lie on it. */
  plane?: number
}

const LAND_SHARE = 0.04

/**
 * Takes the part in its block, and gives the line and the surface on which the halves meet. The cavity gets all that is
 * open along +z above the surface, and the core the rest. `inset`, in mm, is how far inside the part the line runs.
 */
export function partingOf(
  setup: PartInBlock,
  inset: number,
  parameters: MoldParameters,
  { drawn = setup.part, plane }: PartingHints = {},
): Parting {
  const land = parameters.land ?? Math.min(setup.wall / 3, Math.max(2, LAND_SHARE * boxDiagonal(setup.bounds)))
  const options: LineOptions = {
    level: plane ?? parameters.partingLevel,
    isOnLevel: plane !== undefined,
    land,
    walls: parameters.parting === 'flat',
    sides: { cavity: parameters.cavityTriangles, core: parameters.coreTriangles, mesh: drawn },
    truing: parameters.partingLine === 'sliced' ? (parameters.truingDepth ?? NOISE_DEPTH * setup.tolerance) : undefined,
  }
  const { part, bounds, tolerance, block } = setup
  const values = [
    inset,
    bounds,
    tolerance,
    { ...options, sides: [parameters.cavityTriangles, parameters.coreTriangles] },
  ]
  const line = kept([part, drawn], ['parting line', values], () =>
    partingLineOf(setup, insetMesh(part, inset), inset, options),
  )
  const simplest = styleOf(line)
  const style =
    simplest === 'flat' || parameters.parting === 'auto'
      ? simplest
      : parameters.parting === 'flat'
        ? 'stepped'
        : parameters.parting
  return kept([line], ['parting', block, style], (): Parting => {
    let surface: PartingSurface | undefined
    let [sheet, cutter]: (Mesh | undefined)[] = []
    const whole = (): PartingSurface => (surface ??= partingSurface(setup, line, style, land))
    return {
      line,
      style,
      land,
      get sheet() {
        return (sheet ??= subMesh(whole(), whole().open))
      },
      // As large as the part, and not needed for two plain halves.
      get cutter() {
        return (cutter ??= shadowSolid(insetMesh(part, inset), whole(), block.min[2] - 1, SHADOW_PRECISION * inset))
      },
    }
  })
}

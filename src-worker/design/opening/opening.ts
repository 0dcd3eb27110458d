// The sixth stage of a mold: the pieces get their names, and the press its sequence.
import { along, negate, Z, type Vec3 } from '../../geometry/vec3'
import { movedMesh, type Mesh } from '../../mesh/mesh'
import type { Solid, Step } from '../../result/result'
import { collisions } from '../../result/verify-motion'
import type { Decision, Half } from '../actions/action'
import type { Body } from '../actions/bodies'
import type { Pieces } from '../cut/cut'
import type { ActionDetails } from '../details-schema'
import type { Setup } from '../setup'

/** A piece other than the halves, as it is built. Directions are in the mold's frame. */
export interface Mover {
  name: string
  kind: ActionDetails['kind']
  mesh: Mesh
  direction: Vec3
  depth: number
  cost: number
  /** Without one, it is taken right out. */
  stroke?: number
  /** The half that carries it. A hand mold's loose piece has none, and no body. */
  half?: Half
  body?: Body
}

export interface Opening {
  solids: Solid[]
  steps: Step[]
  movers: Mover[]
}

/** In mm: a slide's stroke beyond its undercut. */
const SLIDE_CLEARANCE = 5
const DOWN = negate(Z)

/**
 * Takes the pieces with their bodies, and gives the named solids and their steps: the slides draw back, the cavity
 * lifts, and the part is ejected while the lifters move in. It gives way only where it is stripped off a bump-off.
 */
export function openingOf(setup: Setup, pieces: Pieces, bodies: Body[], decisions: Decision[]): Opening {
  const counts = new Map<string, number>()
  const numbered = (stem: string): string => `${stem}-${counts.set(stem, (counts.get(stem) ?? 0) + 1).get(stem)}`
  const movers = bodies.map((body, i): Mover => {
    const { action } = body
    const shared = {
      mesh: pieces.actions[i],
      direction: action.direction,
      depth: action.depth,
      cost: action.cost,
      body,
    }
    if (action.kind === 'slide') {
      const kind = action.shares.length === 1 && action.shares[0].isRound ? 'pin' : 'slide'
      return { ...shared, name: numbered('slide'), kind, ...slideStroke(setup, pieces, shared) }
    }
    const stem = action.kind === 'lifter' && action.half === 'cavity' ? 'cavity-lifter' : action.kind
    return { ...shared, name: numbered(stem), kind: action.kind, half: action.half, stroke: action.stroke }
  })
  // The ejectors drive only the core's lifters. One in the cavity is an angled slide, which springs push as it opens.
  const roleOf = ({ kind, half }: Mover): Solid['role'] =>
    kind === 'pin' || (kind === 'lifter' && half === 'cavity') ? 'slide' : kind
  const solids: Solid[] = [
    { name: 'part', role: 'part', mesh: pieces.part },
    { name: 'cavity', role: 'cavity', mesh: pieces.cavity },
    { name: 'core', role: 'core', mesh: pieces.core },
    ...movers.map((mover) => ({ name: mover.name, role: roleOf(mover), mesh: mover.mesh })),
  ]

  const those = (kinds: Mover['kind'][], half?: Half): Mover[] =>
    movers.filter((mover) => kinds.includes(mover.kind) && (!half || mover.half === half))
  const names = (list: Mover[]): string[] => list.map(({ name }) => name)
  const retract = ({ name, direction, stroke }: Mover): Step => ({ move: [name], direction, distance: stroke })
  const together = (list: Mover[]): Step[] => list.map((mover) => ({ ...retract(mover), simultaneous: true }))
  const flexOn = (half: Half): Pick<Step, 'flex'> => {
    const depths = decisions.flatMap(({ stripping, undercut }) =>
      stripping && (stripping.half ?? half) === half ? undercut.depth : [],
    )
    return depths.length ? { flex: Math.ceil(100 * Math.max(...depths) - 0.05) / 100 } : {}
  }
  const [upper, lower, inserts] = [those(['lifter'], 'cavity'), those(['lifter'], 'core'), those(['insert'])]

  const steps = those(['slide', 'pin']).map(retract)
  const cavity = ['cavity', ...names(those(['slide', 'pin'], 'cavity'))]
  if (upper.length)
    steps.push({ move: cavity, direction: Z, distance: upper[0].body?.lift, ...flexOn('cavity') }, ...together(upper))
  steps.push({ move: [...cavity, ...names(upper)], direction: Z, ...(upper.length === 0 && flexOn('cavity')) })
  if (lower.length) {
    const move = ['part', ...names(lower), ...names(inserts)]
    steps.push({ move, direction: Z, distance: lower[0].body?.lift, ...flexOn('core') }, ...together(lower))
  }
  if (inserts.length) {
    // Loose inserts leave with the part, and are taken out of it away from the core.
    const core = ['core', ...names(those(['slide', 'pin', 'lifter'], 'core'))]
    steps.push({ move: core, direction: DOWN, ...(lower.length === 0 && flexOn('core')) })
    for (const insert of inserts)
      steps.push(retract(insert), { move: [insert.name], direction: insert.half === 'core' ? DOWN : Z })
  }
  steps.push({ move: ['part'], direction: Z, ...(lower.length + inserts.length === 0 && flexOn('core')) })
  return { solids, movers, steps }
}

/** The least stroke after which the mold opens past the slide, or with it. None if it must come right out. */
function slideStroke(
  { tolerance, block }: Setup,
  { part, cavity, core }: Pieces,
  { mesh, direction, depth }: Pick<Mover, 'mesh' | 'direction' | 'depth'>,
): Pick<Mover, 'stroke' | 'half'> {
  const passes = (mover: Mesh, obstacle: Mesh): boolean => collisions(mover, obstacle, Z, tolerance).length === 0
  for (let reach = depth; reach < 2 * Math.hypot(block.max[0], block.max[1]); reach = 1.25 * reach + 2) {
    const stroke = reach + SLIDE_CLEARANCE
    const out = movedMesh(mesh, (p) => along(p, direction, stroke))
    const isClearOfPart = passes(part, out)
    if (isClearOfPart && passes(cavity, out)) return { stroke, half: 'core' }
    if (!passes(cavity, mesh) && !passes(cavity, out) && passes(out, core) && passes(out, part))
      return { stroke, half: 'cavity' }
  }
  return {}
}

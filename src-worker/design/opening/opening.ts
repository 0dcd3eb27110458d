// Names the pieces, and finds how they come off.
import { along, negate, scale, Z, type Vec3 } from '../../geometry/vec3'
import { movedMesh, type Mesh } from '../../mesh/mesh'
import type { Solid, Step } from '../../result/result'
import { collisions } from '../../result/verify-motion'
import type { Action } from '../actions/claims'
import type { Plan } from '../actions/plan'
import type { ActionDetails } from '../details-schema'
import type { Setup } from '../setup'
import type { Pieces } from '../cut/cut'

/** A side action as it is built. Directions are in the mold's frame. */
export interface Mover {
  name: string
  kind: ActionDetails['kind']
  action: Action
  mesh: Mesh
  /** Without one, it is taken right out. */
  stroke?: number
  /** A slide that runs in the cavity, and lifts with it. */
  rides?: boolean
  rodAngle?: number
}

export interface Opening {
  solids: Solid[]
  steps: Step[]
  movers: Mover[]
}

/** In mm: a slide's stroke beyond its undercut. */
export const SLIDE_CLEARANCE = 5
const DOWN = negate(Z)

/** `driven`: actions stop after their stroke, as in a press. Otherwise each is taken right out, as by hand. */
export function openingOf(setup: Setup, pieces: Pieces, kind: Plan['kind'], driven: boolean): Opening {
  const counts = new Map<string, number>()
  const numbered = (stem: string): string => {
    counts.set(stem, (counts.get(stem) ?? 0) + 1)
    return `${stem}-${counts.get(stem)}`
  }
  const movers = pieces.actions.map(({ action, tool, mesh }): Mover => {
    if (action.inner) {
      const lifts =
        driven && tool.rodAngle !== undefined && runsOnRod(setup, pieces, mesh, action.direction, tool.rodAngle)
      const kind = lifts ? 'lifter' : 'insert'
      return {
        name: numbered(kind),
        kind,
        action,
        mesh,
        stroke: tool.stroke,
        rodAngle: lifts ? tool.rodAngle : undefined,
      }
    }
    if (kind === 'puzzle') return { name: numbered('piece'), kind: 'piece', action, mesh }
    return {
      name: numbered('slide'),
      kind: tool.window.round ? 'pin' : 'slide',
      action,
      mesh,
      ...(driven && slideStroke(setup, pieces, mesh, action)),
    }
  })
  const loose = (meshes: Mesh[]): Solid[] =>
    meshes.slice(1).map((mesh) => ({ name: numbered('insert'), role: 'insert', mesh }))
  const [cavityLoose, coreLoose] = [loose(pieces.cavity), loose(pieces.core)]
  const solids: Solid[] = [
    { name: 'part', role: 'part', mesh: pieces.part },
    { name: 'cavity', role: 'cavity', mesh: pieces.cavity[0] },
    { name: 'core', role: 'core', mesh: pieces.core[0] },
    ...movers.map(({ name, kind, mesh }): Solid => ({ name, role: kind === 'pin' ? 'slide' : kind, mesh })),
    ...cavityLoose,
    ...coreLoose,
  ]

  const names = (list: { name: string }[]): string[] => list.map(({ name }) => name)
  const inner = movers.filter(({ action }) => action.inner)
  const steps: Step[] = [
    ...movers
      .filter(({ action }) => !action.inner)
      .map(({ name, action, stroke }) => ({ move: [name], direction: action.direction, distance: stroke })),
    { move: ['cavity', ...names(movers.filter(({ rides }) => rides))], direction: Z },
    ...cavityLoose.map(({ name }) => ({ move: [name], direction: Z })),
  ]
  // What sits in the part's undercuts comes off the core with it. Lifters eject it; loose inserts need the core gone.
  if (inner.length && inner.every(({ kind }) => kind === 'lifter') && coreLoose.length === 0) {
    steps.push({
      move: ['part', ...names(inner)],
      direction: Z,
      distance: Math.ceil(setup.bounds.max[2] + setup.wall / 2),
    })
  } else if (inner.length || coreLoose.length) {
    const staying = movers.filter(({ action, stroke, rides }) => !action.inner && stroke && !rides)
    steps.push({ move: ['core', ...names(staying)], direction: DOWN })
  }
  steps.push(...coreLoose.map(({ name }) => ({ move: [name], direction: DOWN })))
  for (const { name, kind, action, stroke } of inner) {
    steps.push({ move: [name], direction: action.direction, distance: stroke })
    if (kind === 'insert') steps.push({ move: [name], direction: action.inner === 'core' ? DOWN : Z })
  }
  return { solids, movers, steps: [...steps, { move: ['part'], direction: Z }] }
}

/** A lifter rises along its rod while the part rises straight, so it must also leave the core along the rod. */
function runsOnRod({ tolerance }: Setup, { core }: Pieces, lifter: Mesh, direction: Vec3, angle: number): boolean {
  return (
    collisions(lifter, core[0], along(scale(Z, Math.cos(angle)), direction, Math.sin(angle)), tolerance).length === 0
  )
}

/** The least stroke after which the mold opens past the slide, or with it. None if it must come right out. */
function slideStroke(
  { tolerance, block }: Setup,
  { part, cavity, core }: Pieces,
  slide: Mesh,
  { direction, depth }: Action,
): Pick<Mover, 'stroke' | 'rides'> {
  const passes = (mover: Mesh, obstacle: Mesh): boolean => collisions(mover, obstacle, Z, tolerance).length === 0
  for (let reach = depth; reach < 2 * Math.hypot(block.max[0], block.max[1]); reach = 1.4 * reach + 1) {
    const stroke = reach + SLIDE_CLEARANCE
    const out = movedMesh(slide, (p) => along(p, direction, stroke))
    const [stays, rides] = [passes(cavity[0], out), passes(out, core[0])]
    if (stays && passes(part, out)) return { stroke }
    if (!stays && rides && passes(out, part)) return { stroke, rides }
  }
  return {}
}

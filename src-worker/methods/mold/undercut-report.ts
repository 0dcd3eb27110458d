// The plan's decisions, for result.json and for the designer.
import type { Decision, Plan } from '../../design/actions/action'
import type { UndercutDetails } from '../../design/details-schema'
import type { Mover } from '../../design/opening/opening'
import type { PlacedPart } from '../../design/setup'
import { directionOutOf, pointOutOf } from '../../geometry/frame'
import { significant } from '../../geometry/scalar'
import { distance } from '../../geometry/vec3'
import type { Warning } from '../../result/result'

/** Enough to find an undercut again, and few enough to keep a project small. */
const MOST_TRIANGLES = 60
/** Further groups of flaws are summed up in one warning. `details.undercuts` lists them all. */
const MOST_FLAW_WARNINGS = 8

/** `movers` are the built actions. A refusal has none, but its plan still has their directions. */
export function undercutDetails(
  { frame }: PlacedPart,
  { decisions, actions }: Plan,
  movers: Mover[] = [],
): UndercutDetails[] {
  return decisions.map(({ undercut, treatment, side, isChosen, stripping, note }, i) => {
    const own = actions.filter(({ shares }) => shares.some((share) => share.undercut === undercut))
    const built = movers.filter(({ body }) => body && own.includes(body.action))
    const stride = Math.ceil(undercut.triangles.length / MOST_TRIANGLES)
    const shares = own.flatMap((action) => action.shares.filter((share) => share.undercut === undercut))
    return {
      id: i + 1,
      group: undercut.group + 1,
      at: pointOutOf(frame, undercut.at),
      radius: undercut.corners.reduce((most, p) => Math.max(most, distance(p, undercut.at)), 0),
      triangles: undercut.triangles.filter((_, k) => k % stride === 0),
      area: undercut.area,
      depth: shares.length ? Math.max(...shares.map(({ depth }) => depth)) : undercut.depth,
      side,
      treatment,
      isChosen,
      directions: own.map(({ direction }) => directionOutOf(frame, direction)),
      actions: built.map(({ name }) => name),
      width: built[0]?.body?.width,
      strain: stripping?.strain,
      note,
    }
  })
}

/** Names each bump-off, each filled flaw and each filled corner with its figure, like ones together. */
export function treatmentWarnings({ decisions, notes }: Plan): Warning[] {
  const named = (
    test: (decision: Decision) => unknown,
    noun: string,
    noteOn = ({ note }: Decision): string => note,
  ): Warning[] => {
    const groups = new Map<string, Decision[]>()
    for (const decision of decisions.filter(test)) {
      const key = `${decision.undercut.group} ${decision.isChosen}`
      groups.set(key, [...(groups.get(key) ?? []), decision])
    }
    return [...groups.values()].map(([first, ...others]) => {
      const name = `Undercut ${decisions.indexOf(first) + 1}${others.length ? `, like ${others.length} more,` : ''}`
      return { message: `${name} ${noun}. ${noteOn(first)}`, at: first.undercut.at }
    })
  }
  const flaws = named(({ treatment }) => treatment === 'flaw', 'is a flaw')
  const more = flaws.splice(MOST_FLAW_WARNINGS)
  return [
    ...notes.map((message) => ({ message })),
    ...named(({ treatment }) => treatment === 'bump-off', 'is a bump-off'),
    ...named(
      ({ cornerDepth }) => cornerDepth,
      'has corners that its action cannot reach',
      ({ cornerDepth = 0 }) =>
        `They are filled, about ${significant(cornerDepth, 1)} mm deep. Draft on its side walls would keep them.`,
    ),
    ...flaws,
    ...(more.length
      ? [{ message: `${more.length} further kinds of flaw, all smaller, are filled too.`, at: more[0].at }]
      : []),
  ]
}

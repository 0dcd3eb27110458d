// A mold's undercuts in words, like with like: the same list in the app, the terminal and reports.
import { significant } from '../geometry/scalar'
import type { Result } from './result'

/** What a list needs of an entry of a mold's `details.undercuts`. */
export interface ListedUndercut {
  id: number
  group: number
  treatment: string
  side: string
  /** In mm, and in percent. */
  depth: number
  strain?: number
  isChosen: boolean
  note: string
}

export interface UndercutLine {
  /** Such as "1–6" or "2, 5". */
  ids: string
  /** Such as "6 × lifter". */
  treatment: string
  /** Such as "inside, 1.2 mm deep". */
  figure: string
  note: string
}

/** A project of a later release may hold a treatment that this one does not know. */
export const treatmentText = (treatment: string): string =>
  ({ flaw: 'filled flaw', 'core-pin': 'core pin', insert: 'hand insert' })[treatment] ?? treatment

/** The items that have the same key, in the order of their first. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => string | number): Item[][] {
  const groups = new Map<string | number, Item[]>()
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item])
  return [...groups.values()]
}

/** One line for undercuts that have the same treatment. The figures are the greatest among them. */
export function lineOf(undercuts: ListedUndercut[]): UndercutLine {
  const [{ treatment, side, note }] = undercuts
  const ids = undercuts.map(({ id }) => id)
  const isRun = ids.length > 2 && ids.every((id, i) => id === ids[0] + i)
  const depth = Math.max(...undercuts.map((undercut) => undercut.depth))
  const strain = Math.max(...undercuts.map((undercut) => undercut.strain ?? 0))
  const isChosen = undercuts.some((undercut) => undercut.isChosen)
  return {
    ids: isRun ? `${ids[0]}–${ids.at(-1)}` : ids.join(', '),
    treatment: `${ids.length > 1 ? `${ids.length} × ` : ''}${treatmentText(treatment)}${isChosen ? ' (chosen)' : ''}`,
    figure: `${side}, ${significant(depth, 2)} mm deep${strain ? `, ${significant(strain, 2)}% strain` : ''}`,
    note,
  }
}

/** A line for each group, or for each treatment where a group has several. Only a mold or its refusal has any. */
export function undercutLines({ details }: Result): UndercutLine[] {
  const undercuts = Array.isArray(details.undercuts) ? (details.undercuts as unknown as ListedUndercut[]) : []
  return groupedBy(undercuts, ({ group, treatment }) => `${group} ${treatment}`).map(lineOf)
}

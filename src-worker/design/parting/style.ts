import type { PartingLine, PartingLoop } from './line'
import { planDistance } from './stations'

export type PartingStyle = 'flat' | 'stepped' | 'free-form'

/** A line with at least this share of its length level is stepped; with less it is free-form. */
const STEPPED_SHARE = 0.5

export const isLevel = ({ points, level }: PartingLoop): boolean => points.every(({ exit }) => exit === level)

/** The simplest surface that fits the outer loops. */
export function styleOf({ loops }: Pick<PartingLine, 'loops'>): PartingStyle {
  const outer = loops.filter(({ inner }) => !inner)
  if (outer.every(isLevel)) return 'flat'
  let [level, total] = [0, 0]
  for (const { points } of outer) {
    points.forEach((from, i) => {
      const to = points[(i + 1) % points.length]
      const span = planDistance(from.at, to.at)
      total += span
      if (Math.abs(to.exit - from.exit) <= 0.002 * span) level += span
    })
  }
  return level >= STEPPED_SHARE * total ? 'stepped' : 'free-form'
}

// Where a group of boxes can be parted by one plane, best first.
import type { Box } from '../../../geometry/box'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { labelsOf } from '../../../mesh/faces'
import { boxVolume, type Boxes, type Side } from './boxes'

/** Sides in one plane of the polycube, without which a group of boxes falls apart. */
export interface Seam {
  sides: Side[]
  /** The boxes of each part. */
  parts: number[][]
  /** Whether it starts from a concave edge of the group. If not, it only divides a larger box. */
  isConcave: boolean
  /** Highest where a long, large limb leaves the rest. */
  merit: number
}

const extent = ({ min, max }: Box, axis: number): number => max[axis % 3] - min[axis % 3]
export const sideArea = ({ bounds, axis }: Side): number => extent(bounds, axis + 1) * extent(bounds, axis + 2)

export function seamsOf({ boxes, sides: all }: Boxes, group: number[]): Seam[] {
  const place = labelsOf(group.map((box) => [box]), boxes.length) // prettier-ignore
  const sides = all.filter((side) => side.boxes.every((box) => place[box] >= 0))
  // Per box, its six sides by label, where they are shared within the group.
  const sideAt = new Map<number, Side>()
  for (const side of sides) side.boxes.forEach((box, end) => sideAt.set(6 * box + 2 * side.axis + end, side))
  const partsWithout = (gone: Side[]): number[][] => {
    const [sets, skipped] = [new DisjointSets(group.length), new Set(gone)]
    for (const side of sides) if (!skipped.has(side)) sets.join(place[side.boxes[0]], place[side.boxes[1]])
    return sets.groups().map((part) => part.map((n) => group[n]))
  }

  /** Calls `action` for each edge of a side, with the sides that meet it there from below and above. */
  const forEachEdge = (side: Side, action: (length: number, label: number, met: (Side | undefined)[]) => void) => {
    for (let label = 0; label < 6; label++) {
      const met = side.boxes.map((box) => sideAt.get(6 * box + label))
      if (label >> 1 !== side.axis) action(extent(side.bounds, 3 - side.axis - (label >> 1)), label, met)
    }
  }
  const sheetsOf = (level: Side[]): Side[][] => {
    const above = new Map(level.map((side, n) => [side.boxes[0], n]))
    const sets = new DisjointSets(level.length)
    level.forEach((side, n) =>
      forEachEdge(side, (_, label, [low, high]) => low && high && sets.join(n, above.get(low.boxes[1 - (label & 1)])!)),
    )
    return sets.groups().map((sheet) => sheet.map((n) => level[n]))
  }
  const rated = (chosen: Side[], parts: number[][]): Seam => {
    let [concave, outline, area] = [0, 0, 0]
    for (const side of chosen) {
      area += sideArea(side)
      forEachEdge(side, (length, _, [low, high]) => {
        if (!low || !high) outline += length
        if (!low !== !high) concave += length
      })
    }
    const volumes = parts.map((part) => part.reduce((sum, box) => sum + boxVolume(boxes[box]), 0))
    const [, minor] = volumes.sort((a, b) => b - a)
    const merit = (concave / outline || 1) * Math.sqrt((minor / area) * Math.cbrt(minor))
    return { sides: chosen, parts, isConcave: concave > 0, merit }
  }

  const levels = new Map<string, Side[]>()
  for (const side of sides) {
    const key = `${side.axis} ${side.bounds.min[side.axis]}`
    if (!levels.get(key)?.push(side)) levels.set(key, [side])
  }
  const before = partsWithout([]).length
  const seams: Seam[] = []
  for (const level of levels.values()) {
    // A sheet across a handle parts nothing alone. It goes with the others that hold the same part.
    const handles: Side[] = []
    for (const sheet of sheetsOf(level)) {
      const parts = partsWithout(sheet)
      if (parts.length > before) seams.push(rated(sheet, parts))
      else handles.push(...sheet)
    }
    if (handles.length === 0) continue
    const held = partsWithout(handles)
    for (const part of held.slice(held.length === 2 ? 1 : 0).map((members) => new Set(members))) {
      const holding = handles.filter(({ boxes: [low, high] }) => part.has(low) !== part.has(high))
      if (holding.length) seams.push(rated(holding, partsWithout(holding)))
    }
  }
  return seams.sort(bySeam)
}

export const bySeam = (a: Seam, b: Seam): number => Number(b.isConcave) - Number(a.isConcave) || b.merit - a.merit

// The curves that clear one level, before they are put in order and linked.
import { between, gap, Outline, type Loop, type Point } from './outline'
import type { Region, Regions } from './regions'

export interface Cut {
  /** A closed cut does not repeat its first point. */
  points: Point[]
  closed: boolean
  /** Stepovers from the wall. Neighbours of a higher rank are cut first, so the wall comes last. */
  rank: number
  /** A way onward from the first point that is free of the part, to ramp along. Closed cuts are their own. */
  track: Point[]
  /** May be cut from either end. */
  reversible?: { track: Point[] }
}

export interface Level {
  /** Where the axis may not go. */
  barred: Region
  /** Where the cutter meets stock that it has to remove. */
  zone: Region
  radius: number
  /** At most 0.9 of the radius, which leaves no islands between coarsely drawn offsets. */
  stepover: number
}

/** The parts of a wall's offset that lie in the zone. They run with the wall on their right: climb milling. */
function cutsAlong(wall: Loop, zone: Outline, rank: number): Cut[] {
  const loop = wall.toReversed()
  const cuts: Cut[] = []
  let isOpen = false
  let startsInside = false
  for (const [i, a] of loop.entries()) {
    const b = loop[(i + 1) % loop.length]
    const stretches = zone.stretches(a, b, true)
    for (const [from, to] of stretches) {
      if (i === 0 && from === 0) startsInside = true
      if (!isOpen || from > 0) {
        const start = between(a, b, from)
        cuts.push({
          points: [start],
          closed: false,
          rank,
          track: [start, ...loop.slice(i + 1), ...loop.slice(0, i + 1)],
        })
      }
      cuts.at(-1)!.points.push(between(a, b, to))
    }
    isOpen = stretches.at(-1)?.[1] === 1
  }
  if (isOpen && startsInside) {
    if (cuts.length === 1) return [{ points: loop, closed: true, rank, track: [] }]
    const { points } = cuts.shift()!
    cuts.at(-1)!.points.push(...points.slice(1))
  }
  return cuts
}

function contourCuts({ barred, zone, radius, stepover }: Level, outline: Outline, regions: Regions): Cut[] {
  const cuts: Cut[] = []
  const error = radius / 40
  for (let rank = 1, ring = barred; ; rank++) {
    ring = regions.thinned(regions.grown(ring, stepover, error), Math.min(error, stepover / 10))
    if (regions.minus(zone, ring).isEmpty()) return cuts
    for (const loop of ring.toPolygons()) cuts.push(...cutsAlong(loop, outline, rank))
  }
}

function zigzagCuts({ barred, zone, radius, stepover }: Level, outline: Outline, regions: Regions): Cut[] {
  const walls = new Outline(regions.grown(barred, radius / 4).toPolygons())
  const { min, max } = zone.bounds()
  const cuts: Cut[] = []
  for (let y = min[1] + stepover; y < max[1]; y += stepover) {
    const [west, east]: Point[] = [[min[0] - radius, y], [max[0] + radius, y]] // prettier-ignore
    for (const span of walls.stretches(west, east, false)) {
      const [a, b] = span.map((t) => between(west, east, t))
      // The cut along the wall covers all that so short a span would.
      if (gap(a, b) < radius) continue
      const trackFrom = (p: Point): Point[] => [p, gap(p, a) > gap(p, b) ? a : b]
      for (const stretch of outline.stretches(a, b, true)) {
        const points = stretch.map((t) => between(a, b, t))
        cuts.push({
          points,
          closed: false,
          rank: 1,
          track: trackFrom(points[0]),
          reversible: { track: trackFrom(points[1]) },
        })
      }
    }
  }
  return cuts
}

export function cutsOf(level: Level, pattern: 'contour' | 'zigzag', regions: Regions): Cut[] {
  const outline = new Outline(level.zone.toPolygons())
  // Above the part there is no wall to follow.
  const fill = pattern === 'zigzag' || level.barred.isEmpty() ? zigzagCuts : contourCuts
  return [...fill(level, outline, regions), ...level.barred.toPolygons().flatMap((wall) => cutsAlong(wall, outline, 0))]
}

// A cutter that reaches a slab reaches those above it, so at each point of the plan it has one depth. Counting the
// area of each combination of depths, once, scores any sequence of cutters without another boolean.
import type { Loop, Point } from './outline'

/** All of the plan where the cutters go equally deep. */
export interface Patch {
  area: number
  /** For each cutter, how many slabs it reaches. */
  depths: number[]
}

const LINES = 700
/** Scan lines run askew, as walls along them would be counted badly. */
const [COS, SIN] = [Math.cos(0.55), Math.sin(0.55)]
const turned = ([x, y]: Point): Point => [x * COS + y * SIN, y * COS - x * SIN]

/** `missed` holds, for each cutter, the loops of all slabs together. Exact along each scan line. */
export function censusOf(stock: Loop, missed: Loop[][], slabCount: number): Patch[] {
  const heights = stock.map((p) => turned(p)[1])
  const low = Math.min(...heights)
  const pitch = (Math.max(...heights) - low) / LINES
  const lines = Array.from({ length: LINES }, (): { x: number; owner: number; step: number }[] => [])
  const lineOf = (y: number): number => Math.min(LINES, Math.max(0, Math.ceil((y - low) / pitch - 0.5)))

  for (const [owner, loops] of [...missed, [stock]].entries()) {
    for (const loop of loops) {
      let a = turned(loop[loop.length - 1])
      for (const b of loop.map(turned)) {
        const [from, to] = [lineOf(a[1]), lineOf(b[1])]
        for (let line = Math.min(from, to); line < Math.max(from, to); line++) {
          const t = (low + (line + 0.5) * pitch - a[1]) / (b[1] - a[1])
          lines[line].push({ x: a[0] + t * (b[0] - a[0]), owner, step: to < from ? 1 : -1 })
        }
        a = b
      }
    }
  }

  const patches = new Map<string, Patch>()
  for (const events of lines) {
    events.sort((a, b) => a.x - b.x)
    const windings = new Array<number>(missed.length + 1).fill(0)
    for (let i = 0; i + 1 < events.length; i++) {
      windings[events[i].owner] += events[i].step
      const width = events[i + 1].x - events[i].x
      if (width < 1e-6 || windings[missed.length] === 0) continue
      const key = String.fromCharCode(...windings)
      let patch = patches.get(key)
      if (!patch) patches.set(key, (patch = { area: 0, depths: missed.map((_, j) => slabCount - windings[j]) }))
      patch.area += width * pitch
    }
  }
  return [...patches.values()]
}

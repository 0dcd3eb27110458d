// The layout of a plot, for the app and for the file alike.
import type { Plot } from '../../result/result'

export interface Tick {
  at: number
  text: string
}

/** In pixels, with y downward. */
export interface PlotLayout {
  area: { x: number; y: number; width: number; height: number }
  /** The `points` of a polyline. */
  line: string
  xTicks: Tick[]
  yTicks: Tick[]
  chosen?: [number, number]
  excluded: { x: number; width: number }[]
}

const MARGIN = { left: 46, right: 12, top: 22, bottom: 34 }
const TICKS = 5

/** Round values in a range. */
function ticksIn(low: number, high: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / TICKS))
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= TICKS) ?? 10)
  const first = Math.ceil(low / step - 1e-9)
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step + 0)
}

const tickText = (value: number): string =>
  value.toLocaleString('en-US', {
    maximumSignificantDigits: 6,
    useGrouping: false,
    notation: Math.abs(value) >= 1e5 ? 'compact' : 'standard',
  })

/** `units` are the sizes of the units that the two axes are labelled in. */
export function layoutOf(
  { points, chosen, excluded = [] }: Plot,
  width: number,
  height: number,
  units = [1, 1],
): PlotLayout {
  const { left, right, top, bottom } = MARGIN
  const area = { x: left, y: top, width: width - left - right, height: height - top - bottom }
  const [low, high] = [points[0][0], points.at(-1)![0]]
  const most = 1.05 * Math.max(...points.map(([, y]) => y), 1e-3)
  const rounded = (pixels: number): number => Math.round(100 * pixels) / 100
  const across = (x: number): number => rounded(area.x + (area.width * (x - low)) / (high - low))
  const down = (y: number): number => rounded(area.y + area.height * (1 - y / most))
  return {
    area,
    line: points.map(([x, y]) => `${across(x)},${down(y)}`).join(' '),
    xTicks: ticksIn(low / units[0], high / units[0]).map((x) => ({ at: across(x * units[0]), text: tickText(x) })),
    yTicks: ticksIn(0, most / units[1]).map((y) => ({ at: down(y * units[1]), text: tickText(y) })),
    chosen: chosen && [across(chosen[0]), down(chosen[1])],
    excluded: excluded.map(([from, to]) => ({ x: across(from), width: rounded(across(to) - across(from)) })),
  }
}

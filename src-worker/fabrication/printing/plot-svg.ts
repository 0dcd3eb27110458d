import { escapeMarkup, utf8 } from '../../formats/write/text'
import { PALETTE } from '../../result/palette'
import type { Heading, Plot } from '../../result/result'
import { layoutOf } from './plot-schema'

const [WIDTH, HEIGHT] = [640, 360]

const caption = ({ label, unit }: Heading): string => escapeMarkup(unit ? `${label}, ${unit}` : label)

export function plotSvg(plot: Plot): Uint8Array {
  const { area, line, xTicks, yTicks, chosen, excluded } = layoutOf(plot, WIDTH, HEIGHT)
  const [right, bottom] = [area.x + area.width, area.y + area.height]
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="11">`,
    `<title>${escapeMarkup(plot.title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...excluded.map(
      ({ x, width }) => `<rect x="${x}" y="${area.y}" width="${width}" height="${area.height}" fill="#eee"/>`,
    ),
    ...yTicks.map(({ at }) => `<path d="M${area.x} ${at}H${right}" stroke="#ddd"/>`),
    ...yTicks.map(({ at, text }) => `<text x="${area.x - 5}" y="${at + 4}" text-anchor="end">${text}</text>`),
    ...xTicks.map(({ at }) => `<path d="M${at} ${bottom}v4" stroke="#888"/>`),
    ...xTicks.map(({ at, text }) => `<text x="${at}" y="${bottom + 15}" text-anchor="middle">${text}</text>`),
    `<text x="4" y="13">${caption(plot.y)}</text>`,
    `<text x="${right}" y="${HEIGHT - 4}" text-anchor="end">${caption(plot.x)}</text>`,
    `<polyline points="${line}" fill="none" stroke="${PALETTE.blue}" stroke-width="1.5" stroke-linejoin="round"/>`,
    ...(chosen ? [`<circle cx="${chosen[0]}" cy="${chosen[1]}" r="4" fill="${PALETTE.red}"/>`] : []),
    '</svg>\n',
  ]
  return utf8(lines.join('\n'))
}

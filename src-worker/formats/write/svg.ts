import type { Curve } from '../../result/result'
import { escapeMarkup, slug, utf8 } from './text'

/** In mm: thin enough for laser cutters to take a stroke as a cut, and not as something to engrave. */
const HAIRLINE = 0.025

const number = (x: number): number => Number(x.toFixed(5))

/**
 * The curves seen from above, at full size, on a sheet from the origin to `size` with y upward. Each kind is one group,
 * in the order in which the kinds first appear, with its colour from `strokes`.
 */
export function writeSvg(curves: Curve[], size: [number, number], strokes: Record<string, string> = {}): Uint8Array {
  const [width, height] = size.map(number)
  const pathOf = ({ points, closed }: Curve): string =>
    `<path d="M${points.map(([x, y]) => `${number(x)} ${number(size[1] - y)}`).join('L')}${closed ? 'Z' : ''}"/>`
  const groups = [...new Set(curves.map(({ kind }) => kind))].flatMap((kind) => [
    `<g id="${slug(kind)}" fill="none" stroke="${escapeMarkup(strokes[kind] ?? '#000000')}" stroke-width="${HAIRLINE}">`,
    ...curves.filter((curve) => curve.kind === kind && curve.points.length > 1).map(pathOf),
    '</g>',
  ])
  const sheet = `width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}"`
  return utf8([`<svg xmlns="http://www.w3.org/2000/svg" ${sheet}>`, ...groups, '</svg>', ''].join('\n'))
}

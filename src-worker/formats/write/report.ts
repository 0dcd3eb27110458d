// One printable HTML page that needs no other file and runs no script.
import { boundsOf, boxSize } from '../../geometry/box'
import { directionOutOf } from '../../geometry/frame'
import { unit, Z, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import type { Json, LegendEntry, Result, Step } from '../../result/result'
import { stepGroups } from '../../result/steps'
import { undercutLines } from '../../result/undercut-list'
import { verdictOf } from '../../result/verdict'
import { withColours } from './colours'
import type { Picture } from './pictures'
import { escapeMarkup, utf8 } from './text'

const STYLE = `
@page { margin: 16mm }
body { font: 10.5pt/1.45 system-ui, sans-serif; color: #1c2128; background: white; max-width: 190mm; margin: 2em auto; padding: 0 1em;
  overflow-wrap: anywhere; print-color-adjust: exact; -webkit-print-color-adjust: exact }
h1 { font-size: 20pt; margin: 0 }
h2 { font-size: 12pt; margin: 1.6em 0 0.5em; border-bottom: 1px solid #1c2128; break-after: avoid }
header p, small { color: #57606a; margin: 0 }
.verdict { padding: 0.6em 0.9em; border-left: 4px solid #57606a; background: #f3f4f6 }
.good { border-color: #009e73; background: #e9f7f2 }
.bad { border-color: #d55e00; background: #fcefe6 }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 1em }
figure { margin: 0; text-align: center }
figure, tr, li { break-inside: avoid }
img { width: 100% }
small { display: block }
small span { display: inline-block; margin: 0 0.4em }
i { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.35em }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 0.25em 0.8em 0.25em 0; border-bottom: 1px solid #d8dee4; vertical-align: top }
td:first-child { width: 40% }
.undercuts td { width: 21% }
.undercuts td:first-child { width: 9% }
.undercuts td:last-child { width: auto }
@media print { body { margin: 0; padding: 0 } }`

/** Markup that is already safe. All else that goes into `html` is text. */
class Markup {
  constructor(readonly source: string) {}
}
type Content = Markup | string | number | undefined | false | Content[]

const sourceOf = (content: Content): string =>
  Array.isArray(content)
    ? content.map(sourceOf).join('')
    : content instanceof Markup
      ? content.source
      : escapeMarkup(String(content || content === 0 ? content : ''))

const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, i) => part + sourceOf(contents[i])).join(''))

function number(x: number): string {
  const digits =
    Math.abs(x) >= 1 ? { maximumFractionDigits: Math.abs(x) < 1000 ? 2 : 0 } : { maximumSignificantDigits: 3 }
  return x.toLocaleString('en', digits)
}

const vector = (v: Vec3, decimals = 3): string => `(${v.map((x) => Number(x.toFixed(decimals)) + 0).join(', ')})`

function heading(direction: Vec3): string {
  const d = unit(direction)
  const axis = d.findIndex((x) => Math.abs(x) > 1 - 1e-9)
  return axis < 0 ? vector(d) : `${d[axis] > 0 ? '+' : '−'}${'XYZ'[axis]}`
}

function instruction({ move, direction, distance, hinge, degrees }: Step): string {
  const [what, way] = [move.join(', '), heading(direction)]
  if (hinge) return `Turn ${what} by ${number(degrees ?? 0)}° about ${way}, through ${vector(hinge, 2)}.`
  return distance === undefined
    ? `Take ${what} away along ${way}.`
    : `Move ${what} ${number(distance)} mm along ${way}.`
}

/** Of a step and those that are simultaneous with it. */
function instructions([lead, ...others]: Step[]): string {
  const flex = Math.max(...[lead, ...others].map((step) => step.flex ?? 0))
  const sentences = [instruction(lead), ...(others.length ? ['At the same time:', ...others.map(instruction)] : [])]
  if (flex > 0) sentences.push(`The part gives way by up to ${number(flex)} mm.`)
  return sentences.join(' ')
}

function verdict(result: Result): Content {
  const { status, reason, caveat, verification } = result
  if (status === 'infeasible') return markup`<p class="verdict bad"><b>No design was found.</b> ${reason}</p>`
  if (!verification) return markup`<p class="verdict">This result has not been verified.</p>`
  const { faults, tolerance } = verification
  if (faults.length)
    return markup`<p class="verdict bad"><b>Failed verification: do not make this.</b> ${faults.map(({ message }) => message).join(' ')}</p>`
  const { kind, text } = verdictOf(result, `${number(tolerance)} mm`)
  const title = {
    moves: 'Passed verification',
    opens: 'Verified to open only',
    fits: 'Passed verification, for fit only',
    short: caveat,
  }[kind]
  return markup`<p class="verdict${kind === 'moves' ? ' good' : ''}"><b>${title}.</b> ${text}</p>`
}

function base64(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192))
  return btoa(text)
}

const swatch = (colour: string): Content =>
  /^#[0-9a-f]{6}$/i.test(colour) && markup`<i style="background:${colour}"></i>`
const key = ({ label, colour }: LegendEntry): Content => markup`<span>${swatch(colour)}${label}</span>`
const figure = ({ caption, png, legend = [] }: Picture): Content =>
  markup`<figure><img alt="${caption}" src="data:image/png;base64,${base64(png)}"><figcaption>${caption}<small>${legend.map(key)}</small></figcaption></figure>`

const section = (title: string, items: Content[], wrap: (items: Content) => Markup): Content =>
  items.length > 0 && markup`<h2>${title}</h2>${wrap(items)}\n`
const row = (...cells: Content[]): Content => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`
const table = (rows: Content): Markup => markup`<table>${rows}</table>`

function settingRows(parameters: Json): Content[] {
  return Object.entries(parameters && typeof parameters === 'object' ? parameters : {})
    .filter(([, value]) => value !== undefined && value !== null && !(Array.isArray(value) && !value.length))
    .map(([name, value]) => {
      const text = typeof value === 'string' ? value : JSON.stringify(value)
      const label = name
        .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
        .replace(/^./, (first) => first.toUpperCase())
      return row(label, text.length > 200 ? `${text.slice(0, 200)}… (in full in result.json)` : text)
    })
}

export function writeReport(
  result: Result,
  about: { method: string; partName: string; parameters: Json },
  pictures: Picture[],
): Uint8Array {
  const warnings = result.warnings.map(({ message, at }) => markup`<li>${message}${at && ` At ${vector(at, 2)}.`}</li>`)
  const steps = stepGroups(result.steps ?? []).map((group) => markup`<li>${instructions(group)}</li>`)
  const undercuts = undercutLines(result).map(({ ids, treatment, figure, note }) => row(ids, treatment, figure, note))
  const figures = result.figures.map(({ label, value, unit = '' }) =>
    row(label, `${typeof value === 'number' ? number(value) : value}${unit === '°' ? '' : ' '}${unit}`),
  )
  const solids = withColours(result.solids).map(({ name, role, mesh, colour }) =>
    row(
      [swatch(colour), name],
      role,
      boxSize(boundsOf(mesh.positions)).map(number).join(' × '),
      number(volumeOf(mesh) / 1000),
    ),
  )
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${about.partName}: ${about.method} report</title><style>${new Markup(STYLE)}</style></head><body>
<header><h1>${about.partName}</h1><p>Moldwright ${about.method} report. Places and directions are those of the exported
solids, in mm; their +Z is ${heading(directionOutOf(result.frame, Z))} in the part's file.</p></header>
${verdict(result)}
${[
  section('Warnings', warnings, (items) => markup`<ul>${items}</ul>`),
  section('Pictures', pictures.map(figure), (items) => markup`<div class="pictures">${items}</div>`),
  section(
    'Undercuts',
    undercuts,
    (rows) =>
      markup`<table class="undercuts"><tr><th>No.</th><th>Treatment</th><th>Size</th><th>Reason</th></tr>${rows}</table>`,
  ),
  section(
    'Opening order',
    result.sacrificial ? [markup`<li>Melt or dissolve the mold.</li>`, ...steps] : steps,
    (items) => markup`<ol>${items}</ol>`,
  ),
  section('Figures', figures, table),
  section('Solids', solids, (rows) =>
    table([markup`<tr><th>Name</th><th>Role</th><th>Size, mm</th><th>Volume, cm³</th></tr>`, rows]),
  ),
  section('Settings', settingRows(about.parameters), table),
]}</body></html>
`
  return utf8(page.source)
}

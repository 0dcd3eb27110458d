// Draws the manual's pictures of results on the samples: `npx tsx scripts/make-pictures.ts [NAME...]`.
import { readFileSync, writeFileSync } from 'node:fs'
import { importPart } from '../src-worker/formats/import'
import { channelsOf, paintOf } from '../src-worker/formats/write/colours'
import { drawView } from '../src-worker/formats/write/drawing'
import { picturesOf } from '../src-worker/formats/write/pictures'
import type { Vec3 } from '../src-worker/geometry/vec3'
import { inlineJob } from '../src-worker/job'
import { METHODS } from '../src-worker/jobs/methods'
import { PALETTE } from '../src-worker/result/palette'
import type { Result } from '../src-worker/result/result'
import { verified } from '../src-worker/result/verify'

type Draw = (result: Result) => Uint8Array

/** One of the printable report's views. */
const view =
  (caption: string): Draw =>
  (result) =>
    picturesOf(result).find((picture) => picture.caption === caption)!.png

/** The first colouring, or else the part, with the result's curves. */
const painted =
  (eye: Vec3): Draw =>
  ({ colourings: [colouring], solids, curves }) => {
    const shape = colouring
      ? { mesh: colouring.mesh, paint: paintOf(colouring) }
      : { mesh: solids[0].mesh, paint: () => channelsOf(PALETTE.grey) }
    return drawView(
      [shape],
      eye,
      curves.map(({ points, closed }) => (closed ? [...points, points[0]] : points)),
    )
  }

const [ABOVE, INTO]: Vec3[] = [[0.55, -0.85, 0.6], [0.35, -0.75, 0.9]] // prettier-ignore

// prettier-ignore
const PICTURES: [name: string, method: string, sample: string, choices: object, draw: Draw][] = [
  ['analyse', 'analyse', 'cup-with-side-hole.3mf', { pull: [0, 0, 1] }, painted(ABOVE)],
  ['features', 'features', 'snap-box.stl', { pull: [0, 0, 1] }, painted(INTO)],
  ['regions', 'regions', 'cup-with-side-hole.3mf', {}, painted(ABOVE)],
  ['parting-curves', 'parting-curves', 'enclosure-lid.step', { pull: [0, 0, 1] }, painted(ABOVE)],
  ['heightfields', 'heightfields', 'piglet.3mf', { deviation: 0.6 }, view('Apart')],
  ['clamshell', 'clamshell', 'duck.3mf', {}, view('core')],
  ['machinability', 'machinability', 'snap-box.stl', {}, painted(INTO)],
  ['sacrificial', 'sacrificial', 'snap-box.stl', {}, view('Apart')],
  ['pattern', 'pattern', 'snap-box.stl', {}, view('Apart')],
  ['rough', 'rough', 'duck.3mf', { side: [0, 0, 1] }, (result) => painted(ABOVE)({ ...result, curves: [] })],
  ['injection', 'mold', 'knob.3mf', { preset: 'injection', cavities: 4 }, view('cavity')],
  ['cast', 'mold', 'duck.3mf', { preset: 'cast' }, view('core')],
]

const wanted = process.argv.slice(2)
for (const [name, command, sample, choices, draw] of PICTURES) {
  if (wanted.length > 0 && !wanted.includes(name)) continue
  const { part } = await importPart(
    readFileSync(new URL(`../resources/samples/${sample}`, import.meta.url)),
    sample,
    {},
  )
  const method = METHODS.find(({ name }) => name === command)!
  const result = verified(await method.run(part, method.schema.parse(choices), inlineJob))
  if (result.status !== 'ok') throw new Error(`${name}: ${result.reason}`)
  writeFileSync(new URL(`../docs/images/${name}.png`, import.meta.url), draw(result))
}

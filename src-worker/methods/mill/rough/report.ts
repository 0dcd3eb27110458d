// A plan as the common result.
import { utf8 } from '../../../formats/write/text'
import { boxSize } from '../../../geometry/box'
import { volumeOf } from '../../../mesh/measure'
import { triangleCount } from '../../../mesh/mesh'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Curve, type Figure, type Result } from '../../../result/result'
import { singleProgram, wholeProgram } from './gcode'
import type { Library } from './library/read'
import { libraryCsv } from './library/write'
import { grainOf, type Operation, type Plan } from './plan'
import type { RoughParameters } from './schema'
import type { Setup } from './setup'
import { sectionsOf } from './shadows'

const WHOLE_FILE = 'rough-linuxcnc.ngc'
const fileOf = ({ cutter }: Operation, k: number): string => `rough-${k + 1}-t${cutter.number}.nc`
/** Of the volume removed. */
const NOTABLE_REST = 0.02
const removedBy = (operations: Operation[]): number => operations.reduce((sum, { volume }) => sum + volume, 0)
const short = (value: number, digits = 2): number => Number(value.toFixed(digits))

/** The moves at feed. Rapid moves would hide them. */
function curvesOf({ cutter, moves }: Operation): Curve[] {
  const curves: Curve[] = []
  const kind = `toolpath-T${cutter.number}`
  moves.forEach((move, i) => {
    if (move.kind === 'rapid') return
    if (moves[i - 1].kind === 'rapid')
      curves.push({
        name: `T${cutter.number} cut ${curves.length + 1}`,
        kind,
        points: [moves[i - 1].to],
        closed: false,
      })
    curves.at(-1)!.points.push(move.to)
  })
  return curves
}

function warningsOf({ stock }: Setup, { slabs, operations, left }: Plan, parameters: RoughParameters): string[] {
  const warnings: string[] = []
  if (parameters.library === undefined)
    warnings.push(
      'These are example tools, with feeds for aluminium. Edit the exported tools.csv to match your own before you cut.',
    )
  if (slabs.at(-1)!.floor < stock.min[2] + 0.002 && operations.some(({ areas }) => areas.at(-1)! > 0))
    warnings.push(
      'The cutter goes down to the underside of the stock. Use a spoilboard and hold the part itself, or limit the depth.',
    )
  if (left.restVolume > NOTABLE_REST * removedBy(operations))
    warnings.push('Much rest material stays. It needs a smaller or longer tool, another side or EDM before finishing.')
  return warnings
}

export function roughResult(
  partName: string,
  setup: Setup,
  plan: Plan,
  library: Library,
  parameters: RoughParameters,
): Result {
  const { frame, mesh, stock } = setup
  const { operations, left } = plan
  if (operations.length === 0) {
    const reason =
      'No tool of the library reaches any stock from this side: try smaller or longer tools, another side, or more stock.'
    return resultOf(frame, { status: 'infeasible', reason, warnings: library.notes.map((message) => ({ message })) })
  }

  const size = boxSize(stock)
  const minutes = operations.reduce(
    (sum, next) => sum + next.minutes,
    ((operations.length - 1) * parameters.changeTime) / 60,
  )
  const removed = removedBy(operations)
  const leftover = size[0] * size[1] * size[2] - volumeOf(mesh) - removed
  const figures: Figure[] = [
    { key: 'minutes', label: 'Machining time', value: short(minutes, 1), unit: 'min' },
    { key: 'toolChanges', label: 'Tool changes', value: operations.length - 1 },
    ...operations.map(({ cutter, minutes }, k) => ({
      key: `operation${k + 1}`,
      label: `T${cutter.number}, Ø${short(cutter.diameter)} mm`,
      value: short(minutes, 1),
      unit: 'min',
    })),
    { key: 'side', label: 'Cut from', value: frame.z.map((x) => short(x, 3)).join(', ') },
    { key: 'stock', label: 'Stock', value: `${size.map((x) => short(x)).join(' × ')} mm` },
    { key: 'removedVolume', label: 'Removed', value: removed, unit: 'mm³' },
    { key: 'leftoverVolume', label: 'Left on the part', value: leftover, unit: 'mm³' },
    { key: 'restVolume', label: 'Of that, rest material', value: left.restVolume, unit: 'mm³' },
  ]

  const heading = { partName, stock, allowance: parameters.allowance }
  const texts = [
    [WHOLE_FILE, wholeProgram(operations, heading, minutes, grainOf(parameters.tolerance))],
    ...operations.map((operation, k) => [fileOf(operation, k), singleProgram(operation, heading)]),
    ['tools.csv', libraryCsv(library.cutters)],
  ]
  const finished: Colouring = {
    name: 'Finished shape',
    mesh,
    classes: new Uint8Array(triangleCount(mesh)),
    legend: [{ label: 'Finished shape', colour: PALETTE.grey }],
  }
  const sectionAt = sectionsOf(mesh)
  return resultOf(frame, {
    colourings: [left.colouring, finished],
    curves: operations.flatMap(curvesOf),
    figures,
    warnings: [...library.notes, ...warningsOf(setup, plan, parameters)].map((message) => ({ message })),
    files: texts.map(([name, text]) => ({ name, bytes: utf8(text) })),
    details: {
      side: frame.z,
      stock: { ...stock },
      minutes,
      program: WHOLE_FILE,
      operations: operations.map((operation, k) => {
        const { cutter, minutes, volume, areas } = operation
        return { tool: cutter.number, file: fileOf(operation, k), minutes, volume, areas }
      }),
      tools: plan.reaches.map(({ cutter, areas }) => ({ ...cutter, reach: areas })),
      slabs: plan.slabs.map(({ top, floor, standing }) => ({
        top,
        floor,
        left: standing - sectionAt((top + floor) / 2),
      })),
    },
  })
}

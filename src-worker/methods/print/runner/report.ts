import { directionOutOf, pointOutOf } from '../../../geometry/frame'
import { meanOf } from '../../../geometry/triangle'
import { Z } from '../../../geometry/vec3'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { cornersOf, joinedMeshes, triangleCount } from '../../../mesh/mesh'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Result } from '../../../result/result'
import { areaText, directionText } from '../../../result/wording'
import { overhangTriangles } from '../../../fabrication/printing/overhang'
import { headRoomFigures, headRoomWarnings, layerOutput } from '../../../fabrication/multi-axis/layer-files'
import { flatLayers } from '../../../fabrication/multi-axis/layers'
import { pedestalOf, seatWarnings } from '../../../fabrication/multi-axis/stance'
import { supportOf } from '../../../fabrication/multi-axis/support'
import { tableAngles } from '../../../fabrication/multi-axis/table'
import type { Channel } from './channels'
import type { RunnerParameters } from './parameters'
import type { Plan } from './plan'

const LEGEND = [
  { label: 'Outer surface', colour: PALETTE.grey },
  { label: 'Channel, within the angle', colour: PALETTE.sky },
  { label: 'Channel, needs support', colour: PALETTE.red },
  { label: 'Outer overhang', colour: PALETTE.yellow },
]

/** `outer` holds the overhanging area of each triangle of all bodies in turn. */
function colouringOf({ blocks, walls }: Plan, outer?: number[]): Colouring {
  const classes = Uint8Array.from(walls.flat().flatMap((wall) => [...wall.classes]), (kind, t) => kind || (outer?.[t] ? 3 : 0)) // prettier-ignore
  const legend = LEGEND.slice(0, outer ? 4 : 3)
  return { name: 'Overhang', mesh: joinedMeshes(blocks.flatMap(({ bodies }) => bodies)), classes, legend }
}

const channelDetails = ({ stance }: Plan, found: Channel[]) =>
  found.map(({ triangles, area, bore, mouths }) => ({
    triangle: triangles[0],
    at: pointOutOf(stance.frame, meanOf(cornersOf(stance.mesh, triangles[0]))),
    area,
    bore,
    mouths,
  }))

export function refusalOf(plan: Plan, channel: Channel, found: Channel[]): Result {
  const { stance, obstacle, unsupported } = plan
  const { reason, at } = obstacle!
  const best = Number.isFinite(unsupported)
    ? ` The best blocks that were found leave ${areaText(unsupported)} of its ${areaText(channel.area)} in need of support; ` +
      'to have them anyway, set "If support remains" to report (--shortfall report).'
    : ''
  return resultOf(stance.frame, {
    status: 'infeasible',
    reason: `${reason}.${best}`,
    solids: [{ name: 'part', role: 'part', mesh: stance.mesh }],
    colourings: [colouringOf(plan)],
    warnings: [{ message: `${reason}.`, at }],
    details: { up: stance.frame.z, channels: channelDetails(plan, found) },
  })
}

export function reportOf(plan: Plan, channel: Channel, found: Channel[], parameters: RunnerParameters): Result {
  const { stance, blocks, walls, unsupported, obstacle } = plan
  const { frame, mesh: whole } = stance
  const pedestal = pedestalOf(stance, parameters.pedestal)
  const { overhangAngle, layer } = parameters
  const stacks = blocks.map(({ base, bodies }, i) => {
    const mesh = joinedMeshes(bodies)
    return { name: `block-${i + 1}`, mesh, base, layers: flatLayers(mesh, base, layer) }
  })
  const supports = stacks.map((stack) => supportOf(stack, whole, overhangAngle))
  const colouring = colouringOf(plan, supports.flatMap(({ areas }) => [...areas])) // prettier-ignore
  const isWall = walls.flat().flatMap(({ classes }) => [...classes])
  const outer = supports.flatMap(({ areas }) => [...areas]).reduce((sum, area, t) => (isWall[t] ? sum : sum + area), 0)
  const steepest = walls.flat().reduce((a, b) => (b.tilt > a.tilt ? b : a))
  const { areas } = facetsOf(whole)
  const inChannel = new Uint8Array(triangleCount(whole))
  for (const t of channel.triangles) inChannel[t] = 1
  const upright = overhangTriangles(whole, Z, overhangAngle).reduce((sum, t) => sum + inChannel[t] * areas[t], 0)
  const tips = supports.flatMap((support) => support.tips)
  const others = found.filter(({ triangles }) => !triangles.some((t) => inChannel[t]))

  const warnings = seatWarnings(stance, pedestal)
  if (obstacle)
    warnings.push(
      { message: `The channel is NOT free of support: ${areaText(unsupported)} of its wall leans past ${overhangAngle}°.`, at: steepest.at }, // prettier-ignore
      { message: `${obstacle.reason}.`, at: obstacle.at },
    )
  if (outer > 0) warnings.push({ message: `${areaText(outer)} of the outer surface overhangs, and needs support.` })
  if (tips.length) warnings.push({ message: `Points that begin in the air: ${tips.length}.`, at: tips[0] })
  if (others.length)
    warnings.push({
      message: `Other channels, which were not planned for and count as outer surface: ${others.length}.`,
      at: meanOf(cornersOf(whole, others[0].triangles[0])),
    })

  const { files, curves, headRoom } = layerOutput(stacks, { ...parameters, pedestal })
  const namesOf = (i: number): string[] =>
    blocks[i].bodies.map((_, k, { length }) => (length > 1 ? `${stacks[i].name}-${k + 1}` : stacks[i].name))
  return resultOf(frame, {
    caveat:
      unsupported > 0
        ? 'The channel still needs support'
        : outer > 0 || tips.length > 0
          ? 'The outside still needs support'
          : undefined,
    whole,
    solids: blocks.flatMap(({ bodies }, i) => bodies.map((mesh, k) => ({ name: namesOf(i)[k], role: 'piece', mesh }))),
    colourings: [colouring],
    files,
    curves,
    warnings: [...warnings, ...headRoomWarnings(headRoom)],
    figures: [
      { key: 'blocks', label: 'Blocks', value: blocks.length },
      { key: 'wallTilt', label: 'Steepest lean of the channel', value: steepest.tilt, unit: '°' },
      { key: 'wallOverhang', label: 'Channel wall that needs support', value: unsupported, unit: 'mm²' },
      { key: 'uprightWallOverhang', label: 'The same, built straight up', value: upright, unit: 'mm²' },
      { key: 'outerOverhang', label: 'Outer overhang', value: outer, unit: 'mm²' },
      { key: 'bore', label: 'Mean bore', value: channel.bore, unit: 'mm' },
      ...headRoomFigures(headRoom),
      { key: 'layers', label: 'Layers', value: stacks.reduce((sum, { layers }) => sum + layers.length, 0) },
      ...blocks.map(({ base }, i) => ({
        key: `block${i + 1}Direction`,
        label: `Direction of block ${i + 1}`,
        value: directionText(directionOutOf(frame, base.normal)),
      })),
    ],
    details: {
      pedestal,
      up: frame.z,
      channels: channelDetails(plan, found),
      blocks: blocks.map(({ base }, i) => ({
        name: stacks[i].name,
        solids: namesOf(i),
        ...base,
        ...tableAngles(base.normal),
        direction: directionOutOf(frame, base.normal),
        layers: stacks[i].layers.length,
        volume: volumeOf(stacks[i].mesh),
        wallTilt: Math.max(...walls[i].map(({ tilt }) => tilt)),
      })),
    },
  })
}

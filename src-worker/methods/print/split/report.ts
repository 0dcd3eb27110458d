// A split as a result: the pieces in place and on the plate, the support that is left, and the plot.
import { writeStl } from '../../../formats/stl'
import { write3mf } from '../../../formats/write/3mf'
import { withColours } from '../../../formats/write/colours'
import { utf8 } from '../../../formats/write/text'
import { boundsOf } from '../../../geometry/box'
import { directionOutOf, pointOutOf, type Frame } from '../../../geometry/frame'
import type { Plane as Seam } from '../../../geometry/plane'
import { dot, Z, type Vec3 } from '../../../geometry/vec3'
import { volumeOf } from '../../../mesh/measure'
import { joinedMeshes, meshInto, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { trimmedAt } from '../../../mesh/trim'
import type { Joint } from '../../../fabrication/milling/dowels'
import {
  resultOf,
  type Figure,
  type Heading,
  type Plot,
  type Result,
  type Solid,
  type Warning,
} from '../../../result/result'
import { directionText } from '../../../result/wording'
import { exactContact } from '../../../fabrication/printing/exact-contact'
import { FREE, paintedLayers, SUPPORT } from '../../../fabrication/printing/painting'
import { pillarsOf } from '../../../fabrication/printing/pillars'
import { inRows, placingOf } from '../../../fabrication/printing/plate'
import { plotSvg } from '../../../fabrication/printing/plot-svg'
import { Build, OBJECTIVES, type Objective } from '../../../fabrication/printing/support'
import { materialOf, Slicer, TOWER_COLUMNS } from '../../../fabrication/printing/towers'
import { costsAt, levelled, turnedOver, type Side } from './costs'
import type { Plane, Planes, Terms } from './planes'

/** In `frame`, whose z is square to the plane. */
export interface Cut {
  frame: Frame
  whole: Mesh
  plane: Plane
  /** To fit the printer. */
  isCutAgain: boolean
  seams: Seam[]
  pieces: { name: string; mesh: Mesh; undrilled: Mesh; up: Vec3 }[]
  joints: Joint[]
}

type Costs = Record<Objective, number>

const HEADINGS: Record<Objective, Heading & { key: string }> = {
  volume: { key: 'supportVolume', label: 'Support volume', unit: 'mm³' },
  contact: { key: 'contactArea', label: 'Contact area', unit: 'mm²' },
  material: { key: 'supportMaterial', label: 'Estimated support material', unit: 'mm³' },
}
const PLOT_STEPS = 300

export function designOf({ frame, whole, pieces, joints }: Cut): Result {
  const holes = joints.flatMap(({ pins }) => pins?.holes ?? [])
  return resultOf(frame, {
    whole,
    solids: [
      ...pieces.map(({ name, mesh }): Solid => ({ name, role: 'piece', mesh })),
      ...holes.map((mesh, i): Solid => ({ name: `dowel-${i + 1}`, role: 'void', mesh })),
    ],
  })
}

/** `attempt` counts the cheaper planes that were given up. */
export function reportOf(
  design: Result,
  cut: Cut,
  planes: Planes,
  terms: Terms,
  { attempt, dowelDiameter }: { attempt: number; dowelDiameter: number },
): Result {
  const { frame, whole, plane, pieces, joints } = cut
  const { objective, rule, room } = terms
  const base = dot(frame.origin, frame.z)
  const [upright, upsideDown] = [planes.low, planes.high].map((height) => planes.costsAt(height))
  const costs = cut.isCutAgain ? costsOfPieces(cut, terms) : planes.costsAt(plane.height)
  const placings = pieces.map(({ mesh, up }) => placingOf(mesh, up, room))
  const placed = pieces.map(({ mesh }, i) => meshInto(placings[i].frame, mesh))
  const plate = inRows(placed, room[0] < Infinity ? room[0] : undefined)
  const plot = plotOf(planes, plane, objective, base)
  const dowels = joints.flatMap(({ pins }) => pins?.centres ?? []).length

  const warnings: Warning[] = []
  const warn = (message: string): number => warnings.push({ message })
  if (cut.seams.length === 0) {
    const way = plane.height >= planes.high ? ', upside down' : ''
    warn(`The best is no cut at all: print it whole${way}.`)
  }
  if (!planes.isSteady(plane.height)) warn('It balances on an edge or a tip, and needs a brim or a raft.')
  if (attempt > 0) warn('A cheaper plane was given up, as it left feather edges or too many pieces.')
  if (dowelDiameter > 0 && cut.seams.length > 0 && (joints.length === 0 || joints.some(({ pins }) => !pins)))
    warn(`${dowels ? 'Some joints have' : 'There is'} no room for two dowels: align by the outline when gluing.`)

  const pillars = cut.isCutAgain
    ? joinedMeshes(pieces.map((piece) => pillarsUnder(piece, terms)))
    : pillarsOf(whole, rule, plane.height)
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: pieces.length },
    { key: 'direction', label: 'Direction', value: directionText(frame.z) },
    { key: 'height', label: 'Height of the cut', value: plane.height + base, unit: 'mm' },
    ...OBJECTIVES.flatMap((name) => {
      const { key, label, unit } = HEADINGS[name]
      return [
        { key, label, value: costs[name], unit },
        { key: `${key}Whole`, label: `${label}, uncut`, value: upright[name], unit },
      ]
    }),
    ...(dowelDiameter > 0 ? [{ key: 'dowels', label: 'Dowels', value: dowels }] : []),
  ]
  const rows = plot.points.map(([height, cost]) => [
    height,
    cost,
    planes.count.at(height - base),
    +planes.allows(height - base),
  ])
  const csv = [['height', HEADINGS[objective].key, 'pieces', 'allowed'], ...rows].map((row) => `${row.join(',')}\r\n`)
  const onPlate = withColours(pieces.map(({ name }, i) => ({ name, role: 'piece', mesh: plate[i] })))
  return {
    ...design,
    colourings: [
      paintedLayers('Supports', [
        [whole, FREE],
        [pillars, SUPPORT],
      ]),
    ],
    figures,
    plots: [plot],
    warnings,
    files: [
      { name: 'plate.3mf', bytes: write3mf(onPlate, 'Pieces on the plate') },
      ...pieces.map(({ name }, i) => ({ name: `${name}-on-plate.stl`, bytes: writeStl(placed[i]) })),
      { name: 'cost.svg', bytes: plotSvg(plot) },
      { name: 'cost.csv', bytes: utf8(csv.join('')) },
    ],
    details: {
      direction: frame.z,
      height: plane.height + base,
      costs: { split: costs, upright, upsideDown },
      planes: cut.seams.map(({ normal, offset }) => {
        const outward = directionOutOf(frame, normal)
        return { normal: outward, height: offset + dot(frame.origin, outward) }
      }),
      pieces: pieces.map(({ name, mesh, up }, i) => ({
        name,
        direction: directionOutOf(frame, up).map((x) => x + 0),
        size: placings[i].size,
        volume: volumeOf(mesh),
      })),
      joints: joints.map(({ between, axis, pins }) => ({
        between: between.map((i) => pieces[i].name),
        axis: directionOutOf(frame, axis),
        dowels: pins && {
          centres: pins.centres.map((p) => pointOutOf(frame, p)),
          diameter: pins.diameter,
          length: pins.length,
        },
      })),
    },
  }
}

const standing = ({ undrilled, up }: Cut['pieces'][0]): Mesh => (up[2] > 0 ? undrilled : turnedOver(undrilled))

function pillarsUnder(piece: Cut['pieces'][0], { rule }: Terms): Mesh {
  const mesh = standing(piece)
  const pillars = pillarsOf(mesh, rule, boundsOf(mesh.positions).min[2])
  return piece.up[2] > 0 ? pillars : turnedOver(pillars)
}

function costsOfPieces({ pieces, whole }: Cut, { rule }: Terms): Costs {
  const sum: Costs = { volume: 0, contact: 0, material: 0 }
  for (const piece of pieces) {
    const build = new Build(levelled(standing(piece)), rule)
    // The saw sets each cut face back by a hair, and those of one piece not always by the same.
    const side: Side = {
      sense: 1,
      mesh: trimmedAt(exactContact(build).mesh, build.bottom + toleranceOf(whole) / 10, 1),
    }
    const [towers] = new Slicer(build.mesh).towersAlong(Z, rule, TOWER_COLUMNS).towers
    const costs = { ...costsAt([side], build.bottom), material: materialOf(towers, build.bottom) }
    for (const name of OBJECTIVES) sum[name] += costs[name]
  }
  return sum
}

function plotOf(planes: Planes, plane: Plane, objective: Objective, base: number): Plot {
  const { low, high, curve } = planes
  const step = (high - low) / PLOT_STEPS
  // The cheapest turning point in each step, so that the dip at a flat face shows.
  const dips = new Map<number, number>()
  for (const height of curve.turningPoints) {
    const k = Math.floor((height - low) / step)
    if (!dips.has(k) || curve.at(height) < curve.at(dips.get(k)!)) dips.set(k, height)
  }
  const even = Array.from({ length: PLOT_STEPS }, (_, k) => low + k * step)
  const heights = [...new Set([...even, high, plane.height, ...dips.values()])].sort((a, b) => a - b)
  const excluded: [number, number][] = []
  heights.slice(1).forEach((to, i) => {
    if (planes.allows((heights[i] + to) / 2)) return
    if (excluded.at(-1)?.[1] === heights[i] + base) excluded.at(-1)![1] = to + base
    else excluded.push([heights[i] + base, to + base])
  })
  const { label, unit } = HEADINGS[objective]
  return {
    title: 'Cost against height',
    x: { label: 'Height of the cut', unit: 'mm' },
    y: { label, unit },
    points: heights.map((height) => [height + base, curve.at(height)]),
    chosen: [plane.height + base, plane.cost],
    excluded,
  }
}

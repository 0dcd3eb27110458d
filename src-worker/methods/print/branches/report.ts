import { directionOutOf } from '../../../geometry/frame'
import { clamp } from '../../../geometry/scalar'
import { distance, dot, type Vec3 } from '../../../geometry/vec3'
import { facetsOf, volumeOf } from '../../../mesh/measure'
import { joinedMeshes, type Mesh } from '../../../mesh/mesh'
import { heightOver } from '../../../mesh/section'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Result, type Warning } from '../../../result/result'
import { areaText } from '../../../result/wording'
import { headRoomFigures, headRoomWarnings, layerOutput } from '../../../fabrication/multi-axis/layer-files'
import { pedestalOf, seatWarnings, type Stance } from '../../../fabrication/multi-axis/stance'
import { tableAngles } from '../../../fabrication/multi-axis/table'
import type { Clustering } from './clusters'
import type { BranchesParameters } from './parameters'
import type { Partition } from './partition'
import { overhangOf, type PlannedPiece } from './plan'
import type { Candidate } from './search'

export interface Plan extends Candidate {
  pieces: PlannedPiece[]
}

const COLOURS = [PALETTE.grey, PALETTE.orange, PALETTE.sky, PALETTE.green, PALETTE.pink, PALETTE.yellow, PALETTE.blue, PALETTE.red] // prettier-ignore
const SKELETON_POINTS = 48

export const clusterColouring = (mesh: Mesh, { clusters, labels }: Clustering): Colouring => ({
  name: 'Clusters',
  mesh,
  classes: labels,
  legend: clusters.map((_, i) => ({
    label: `Cluster ${i + 1}${i ? '' : ', the root'}`,
    colour: COLOURS[i % COLOURS.length],
  })),
})

export const jointWarnings = ({ failedJoints }: Partition): Warning[] =>
  failedJoints.map(({ cluster, parent, reason, at }) => ({
    message: `Cluster ${cluster + 1} stays on cluster ${parent + 1}: ${reason}.`,
    at,
  }))

/** A triangle that spans several layers can overhang in part; it is painted if most of it does. */
function overhangColouring(pieces: PlannedPiece[]): Colouring {
  const mesh = joinedMeshes(pieces.map((piece) => piece.mesh))
  const hanging = pieces.flatMap(({ support }) => [...support.areas])
  return {
    name: 'Overhang',
    mesh,
    classes: Uint8Array.from(facetsOf(mesh).areas, (area, t) => Number(hanging[t] > area / 2)),
    legend: [
      { label: 'Within the angle', colour: PALETTE.grey },
      { label: 'Needs support', colour: PALETTE.red },
    ],
  }
}

/** As far as the top of the last layer, or the end of the curve if the layers have left it. */
function skeletonPoints({ skeleton, layers }: PlannedPiece): Vec3[] {
  const top = layers.at(-1)!
  let end = skeleton.length
  for (let i = 0; i < 4; i++) {
    const { point, tangent } = skeleton.at(end)
    if (dot(tangent, top.normal) > 0.9) end = clamp(end - heightOver(top, point), 0, 1.1 * skeleton.length)
  }
  return Array.from({ length: SKELETON_POINTS + 1 }, (_, i) => skeleton.at((end * i) / SKELETON_POINTS).point)
}

export function reportOf(
  stance: Stance,
  plan: Plan,
  clustered: Mesh,
  upright: number,
  parameters: BranchesParameters,
): Result {
  const { frame, mesh: whole } = stance
  const pedestal = pedestalOf(stance, parameters.pedestal)
  const { pieces, partition, clustering } = plan
  const { files, curves, headRoom } = layerOutput(pieces, { ...parameters, pedestal })
  const skeletons = pieces.map(skeletonPoints)
  const tips = pieces.flatMap(({ support }) => support.tips)
  const layers = pieces.flatMap((piece) => piece.layers)
  const warnings = [
    ...seatWarnings(stance, pedestal),
    ...(parameters.headRadius ? [] : headRoomWarnings(headRoom)),
    ...jointWarnings(partition),
    ...pieces
      .filter(({ support }) => support.area > 0)
      .map(({ name, support }) => ({ message: `${areaText(support.area)} of ${name} still needs support.`, at: support.worst })), // prettier-ignore
  ]
  if (tips.length) warnings.push({ message: `Points that begin in the air: ${tips.length}.`, at: tips[0] })

  return resultOf(frame, {
    caveat: overhangOf(pieces) > 0 || tips.length > 0 ? 'Some support is still needed' : undefined,
    whole,
    solids: pieces.map(({ name, mesh }) => ({ name, role: 'piece', mesh })),
    colourings: [overhangColouring(pieces), clusterColouring(clustered, clustering)],
    curves: [
      ...pieces.map(({ name }, i) => ({ name, kind: 'skeleton', points: skeletons[i], closed: false })),
      ...curves,
    ],
    files,
    warnings,
    figures: [
      { key: 'pieces', label: 'Pieces', value: pieces.length },
      { key: 'clusters', label: 'Clusters', value: clustering.clusters.length },
      { key: 'overhang', label: 'Overhang that remains', value: overhangOf(pieces), unit: 'mm²' },
      { key: 'uprightOverhang', label: 'Overhang if built straight up', value: upright, unit: 'mm²' },
      { key: 'tips', label: 'Points that begin in the air', value: tips.length },
      {
        key: 'tableTilt',
        label: 'Greatest table tilt',
        value: layers.reduce((most, { normal }) => Math.max(most, tableAngles(normal).a), 0),
        unit: '°',
      },
      ...headRoomFigures(headRoom),
      { key: 'layers', label: 'Layers', value: layers.length },
    ],
    details: {
      pedestal,
      up: frame.z,
      clusters: clustering.clusters.map(({ parent, area, centre }) => ({
        parent: parent < 0 ? null : parent + 1,
        area,
        centre,
      })),
      pieces: pieces.map(({ name, carriers, mesh, base, layers, follows, support }, i) => ({
        name,
        parent: carriers[0] ?? null,
        standsOn: carriers,
        ...base,
        ...tableAngles(base.normal),
        direction: directionOutOf(frame, base.normal),
        baseArea: partition.branches[i - 1]?.area,
        follows,
        layers: layers.length,
        skeletonLength: skeletons[i].reduce((sum, p, k, all) => sum + (k && distance(p, all[k - 1])), 0),
        volume: volumeOf(mesh),
        overhang: support.area,
      })),
    },
  })
}

import { boundsOf, boxCentre, boxSize } from '../../../geometry/box'
import { directionOutOf, pointOutOf, type Frame } from '../../../geometry/frame'
import type { Plane } from '../../../geometry/plane'
import { scale, type Vec3 } from '../../../geometry/vec3'
import { joinedMeshes, type Mesh } from '../../../mesh/mesh'
import { resultOf, type Figure, type Result, type Solid, type Warning } from '../../../result/result'
import { directionText } from '../../../result/wording'
import { thinned } from '../../../fabrication/milling/probes'
import type { Corner } from './corners'
import type { Joint } from '../../../fabrication/milling/dowels'
import type { Sprue } from './sprue'
import type { Division, Refusal } from './workshop'

interface Design {
  frame: Frame
  part: Mesh
  block: Mesh
  division: Division
  planes: Plane[]
  pieces: Mesh[]
  joints: Joint[]
  sprues: Sprue[]
  up?: Vec3
  unfed: number
  corners: Corner[]
  tiltedArea: number
}

const MOST_PLACES = 6
const pieceName = (index: number): string => `piece-${index + 1}`

export const refusalOf = (frame: Frame, part: Mesh, { reason, places }: Refusal): Result =>
  resultOf(frame, {
    status: 'infeasible',
    reason,
    solids: [{ name: 'part', role: 'part', mesh: part }],
    warnings: thinned(places, MOST_PLACES).map((at) => ({ message: 'No cutter reaches the mold here.', at })),
  })

function warningsOf({ pieces, joints, unfed, corners }: Design): Warning[] {
  const warnings: Warning[] = joints
    .filter(({ pins }) => !pins)
    .map(({ between: [a, b] }) => ({
      message: `The joint of ${pieceName(a)} and ${pieceName(b)} has no pins; glue it.`,
      at: boxCentre(boundsOf(pieces[Math.max(a, b)].positions)),
    }))
  if (joints.length < pieces.length - 1) warnings.push({ message: 'Some pieces share no flat face with the rest.' })
  if (unfed) warnings.push({ message: `No place for a sprue was found on ${unfed} of the part's bodies.` })
  if (corners.length) {
    const message = `A round cutter leaves a fillet in ${corners.length} of the concave edges, such as this one.`
    warnings.push({ message, at: corners[0].at })
  }
  return warnings
}

export function reportOf(design: Design): Result {
  const { frame, part, block, division, planes, pieces, joints, sprues, corners } = design
  const up = design.up && directionOutOf(frame, design.up)
  const pinned = joints.flatMap(({ pins }) => pins ?? [])
  const solids: Solid[] = [
    { name: 'part', role: 'part', mesh: part },
    ...pieces.map((mesh, i): Solid => ({ name: pieceName(i), role: 'piece', mesh })),
    ...sprues.map(({ mesh }, i): Solid => ({ name: i ? `sprue-${i + 1}` : 'sprue', role: 'void', mesh })),
  ]
  if (pinned.length)
    solids.push({ name: 'pin-holes', role: 'void', mesh: joinedMeshes(pinned.flatMap(({ holes }) => holes)) })
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: pieces.length },
    {
      key: 'planes',
      label: division.proven ? 'Fewest cutting planes' : 'Cutting planes, not proven fewest',
      value: planes.length,
    },
    { key: 'pins', label: 'Dowel pins', value: 2 * pinned.length },
    { key: 'tiltedArea', label: 'Reached only from tilted directions', value: design.tiltedArea, unit: 'mm²' },
    { key: 'roundedEdges', label: 'Edges that a cutter leaves round', value: corners.length },
  ]
  if (up) figures.push({ key: 'up', label: 'Up while pouring', value: directionText(up) })

  const { cuts } = division
  return resultOf(frame, {
    whole: block,
    solids,
    sacrificial: true,
    figures,
    warnings: warningsOf(design),
    details: {
      block: boxSize(boundsOf(block.positions)),
      provenFewest: division.proven,
      cuts: cuts.map(({ plane: { normal, offset }, purpose, of }) => {
        const parent = cuts.findIndex(({ into }) => into.includes(of))
        const point = pointOutOf(frame, scale(normal, offset))
        return { point, normal: directionOutOf(frame, normal), purpose, after: parent < 0 ? null : parent }
      }),
      joints: joints.map(({ between, axis, pins }) => ({
        pieces: between.map(pieceName),
        axis: directionOutOf(frame, axis),
        pins: pins?.centres.map((centre) => pointOutOf(frame, centre)) ?? [],
        pinDiameter: pins?.diameter,
        pinLength: pins?.length,
      })),
      up,
      gates: sprues.map(({ gate, diameter }) => ({ at: pointOutOf(frame, gate), diameter })),
    },
  })
}

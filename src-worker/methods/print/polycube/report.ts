// Rates the pieces and says what was done.
import { InputError } from '../../../errors'
import { directionInto, directionOutOf, pointOutOf } from '../../../geometry/frame'
import { dot, scale, unit, type Vec3 } from '../../../geometry/vec3'
import { areaOf, volumeOf } from '../../../mesh/measure'
import { resultOf, type Figure, type Result, type Warning } from '../../../result/result'
import { overhangArea } from '../../../fabrication/printing/overhang'
import type { Blocks } from './blocks'
import { SURFACE } from './body'
import { MOST_PIECES } from './chamber'
import { mapColourings, supportColouring } from './colourings'
import type { Cutter } from './cutter'
import type { Block } from './divide'
import { jointsOf } from './joints'
import { LABEL_AXES } from './labels'
import { GOOD_FIT } from './map'
import { basesOf, bestPose, undercutArea } from './poses'
import { turningOf } from './rotary'
import { piecesAllowed, type Parameters } from './schema'

/** In tolerances: how far off the surface the cutter's rays start. */
const LIFT = 0.25
/** A share of the area that is slivers' noise. */
const NOISE = 1e-7
const NOTICEABLE = 1e-3

const nameOf = (index: number): string => `piece-${index + 1}`
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`

export function reportOf(made: Blocks, parameters: Parameters): Result {
  const { frame, whole, map, polycube, cutter } = made
  const { overhangAngle, rotaryAxes = {} } = parameters
  const colourings = mapColourings(map, polycube, cutter.grain)
  if (!made.pieces) {
    return resultOf(frame, {
      status: 'infeasible',
      reason: `The part could not be cut into at most ${MOST_PIECES} sound pieces that fit the chamber.`,
      solids: [{ name: 'part', role: 'part', mesh: whole }],
      colourings,
    })
  }
  const stranger = Object.keys(rotaryAxes).find((name) => !made.pieces!.some((_, n) => nameOf(n) === name))
  if (stranger !== undefined)
    throw new InputError(`A rotary axis is given for "${stranger}", and there is no such piece.`)

  const pieces = made.pieces
    .map((block) => ({ ...block, volume: volumeOf(block.body.mesh) }))
    .sort((a, b) => b.volume - a.volume)
    .map((piece, n) => {
      const axis = rotaryAxes[nameOf(n)] && directionInto(frame, unit(rotaryAxes[nameOf(n)]))
      return { ...piece, name: nameOf(n), ...ratingOf(piece, cutter, parameters, axis) }
    })
  const joints = jointsOf(pieces.map(({ body }) => body), cutter) // prettier-ignore
  const cuts = [...new Set(pieces.flatMap(({ body }) => [...new Set(body.cuts)]))].filter((cut) => cut !== SURFACE)
  const out = (direction: Vec3): Vec3 => directionOutOf(frame, direction)

  const wholeSupport = Math.min(...LABEL_AXES.map((up) => overhangArea(whole, up, overhangAngle)))
  const splitSupport = pieces.reduce((sum, { supportArea }) => sum + supportArea, 0)
  const { corners } = map.lattice.topology()
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: pieces.length },
    { key: 'boxes', label: 'Boxes of the polycube', value: polycube.boxes.length },
    { key: 'corners', label: 'Corners of the polycube', value: corners },
    { key: 'mapFit', label: 'Surface that lands on the polycube', value: 100 * map.fit, unit: '%' },
    { key: 'wholeSupport', label: 'Support if printed whole', value: (100 * wholeSupport) / cutter.area, unit: '%' },
    { key: 'splitSupport', label: 'Support in pieces', value: (100 * splitSupport) / cutter.area, unit: '%' },
    ...pieces.map(({ name, shares }, n) => ({
      key: `piece${n + 1}Shares`,
      label: `${name}: support, hidden from 3 axes, from 4`,
      value: [shares.support, shares.threeAxis, shares.fourAxis].map(percent).join(', '),
    })),
  ]
  const baseless = pieces.filter(({ cut }) => cut === undefined).map(({ name }) => name)
  const warnings = warningsOf(made, parameters, baseless)
  if (splitSupport > wholeSupport + NOTICEABLE * cutter.area)
    warnings.push({ message: 'On their cut faces, the pieces need more support than the part does whole.' })
  return resultOf(frame, {
    whole,
    solids: pieces.map(({ name, body }) => ({ name, role: 'piece', mesh: body.mesh })),
    colourings: [...colourings, supportColouring(pieces, overhangAngle, cutter.tolerance)],
    figures,
    warnings,
    details: {
      polycube: {
        levels: map.lattice.levels,
        boxes: polycube.boxes.map(({ min, max }) => ({ min: map.lattice.cellAt(min), max: map.lattice.cellAt(max) })),
        keepsGenus: map.keepsGenus,
        fallback: map.isFallback,
      },
      planes: cuts.map((cut) => {
        const { normal, offset } = cutter.planes[cut]
        return { normal: out(normal), offset: dot(out(normal), pointOutOf(frame, scale(normal, offset))) }
      }),
      joints: joints.map(({ pieces, cut, area }) => ({ pieces: pieces.map(nameOf), plane: cuts.indexOf(cut), area })),
      pieces: pieces.map((piece) => ({
        name: piece.name,
        volume: piece.volume,
        boxes: piece.boxes,
        basePlane: piece.cut === undefined ? null : cuts.indexOf(piece.cut),
        up: out(piece.up),
        across: out(piece.across),
        size: piece.size,
        supportShare: piece.shares.support,
        threeAxisUp: out(piece.millUp),
        threeAxisShare: piece.shares.threeAxis,
        threeAxisMillable: piece.isHeightField,
        rotaryAxis: out(piece.rotaryAxis),
        fourAxisShare: piece.shares.fourAxis,
      })),
    },
  })
}

/** Shares are of the piece's own area, joints included. */
function ratingOf({ body }: Block, cutter: Cutter, parameters: Parameters, axis?: Vec3) {
  const { mesh } = body
  const area = areaOf(mesh)
  const pose = bestPose(body, cutter, parameters)
  const bases = basesOf(body, cutter).map(({ up }) => up)
  const [milling] = (bases.length ? bases : LABEL_AXES)
    .map((up) => ({ up, share: undercutArea(mesh, up, cutter.tolerance) / area }))
    .sort((a, b) => a.share - b.share)
  const turning = turningOf(mesh, parameters.rotarySamples, LIFT * cutter.tolerance, axis)
  return {
    ...pose,
    millUp: milling.up,
    isHeightField: milling.share < NOISE,
    rotaryAxis: turning.axis,
    shares: { support: pose.supportArea / area, threeAxis: milling.share, fourAxis: turning.hidden },
  }
}

function warningsOf(
  { map, polycube, blocks, pieces = [] }: Blocks,
  parameters: Parameters,
  baseless: string[],
): Warning[] {
  const messages: string[] = []
  if (map.isFallback)
    messages.push('No solid polycube was found, so one box stands in for it and only the chamber cuts the part.')
  else if (map.fit < GOOD_FIT)
    messages.push(
      `Only ${percent(map.fit)} of the surface lands on the polycube, so the joints may miss the limbs. Try another compactness.`,
    )
  if (!map.keepsGenus && !map.isFallback)
    messages.push('The polycube does not have the same through-holes as the part. Another compactness may keep them.')
  const [boxes, allowed] = [polycube.boxes.length, piecesAllowed(parameters)]
  if (blocks.length < boxes) {
    const cause = boxes > allowed ? `, as at most ${allowed} are allowed` : ', as no sound flat joint parts the others'
    messages.push(
      `The polycube's ${boxes} boxes are joined into ${blocks.length} ${blocks.length > 1 ? 'pieces' : 'piece'}${cause}.`,
    )
  }
  if (pieces.length > (parameters.maxPieces ?? Infinity))
    messages.push(
      `The chamber or the part's separate bodies need ${pieces.length} pieces, more than the ${allowed} asked for.`,
    )
  if (baseless.length)
    messages.push(`Without a cut face to stand on, rated on the best of the polycube's axes: ${baseless.join(', ')}.`)
  return messages.map((message) => ({ message }))
}

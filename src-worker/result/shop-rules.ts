// What a toolmaker asks of a mold that opens: that a press can drive it, and that its steel lasts. The pull is +z.
import { boundsOf, boxCentre, boxDiagonal } from '../geometry/box'
import { degrees, radians, significant } from '../geometry/scalar'
import { length, type Vec3 } from '../geometry/vec3'
import type { Mesh } from '../mesh/mesh'
import type { SurfaceSample } from '../mesh/samples'
import { isThinAt, surveyJoint } from './joints'
import { remembered } from './remembered'
import { isPiece, type ShopFinding, type Solid, type Step } from './result'
import { shiftOf } from './steps'

/** In degrees: a slide's travel from level, a lifter's from the pull, and the least draft where the halves meet. */
export const MAX_SLIDE_CLIMB = 30
export const MAX_LIFTER_LEAN = 15
export const MIN_JOINT_DRAFT = 0.9
/** In degrees: rounding in a direction that was made at the limit. */
const ANGLE_SLACK = 0.005
/** In mm. A small part's limit is a hundredth of its diagonal. */
const MIN_STEEL = 0.5
/** A share of a joint's area. */
const MAX_SHARE = 0.01
/** The points on a piece's whole surface of an inspection that a passed mold should pass too. */
const INSPECTION_POINTS = { half: 40_000, action: 6000 }
/** The margin that is kept for that inspection's sampling. */
const STANDARD_ERRORS = 2.5
const ROUNDS_PER_INSPECTION = 4
const MOST_ROUNDS = 12
/** A survey ends early once it is this many of its own standard errors from the limit. */
const CLEAR_ERRORS = 3
/** With fewer bad points, a share is too rough to be quoted. */
const QUOTABLE_POINTS = 100

interface Mold {
  whole: Mesh
  solids: Solid[]
  steps: Step[]
}

const isHalf = ({ role }: Solid): boolean => role === 'cavity' || role === 'core'
const percent = (share: number): string => `${significant(100 * share, 2)}%`

/** The findings on a mold whose verification has no faults, piece by piece. The same mold always has the same ones. */
export function shopFindings(mold: Mold, tolerance: number): ShopFinding[] {
  const { whole, solids } = mold
  const pieces = solids.filter(isPiece)
  const part = solids.find(({ role }) => role === 'part')?.mesh ?? whole
  const leastSteel = Math.min(MIN_STEEL, boxDiagonal(boundsOf(part.positions)) / 100)
  const steel = remembered(
    pieces.map(({ mesh }) => mesh),
    ['steel', pieces.map(({ name, role }) => [name, role]), leastSteel, tolerance],
    () =>
      pieces.flatMap((piece) => [
        ...thinSteel(piece, pieces, leastSteel, tolerance),
        ...rubbing(piece, pieces, tolerance),
      ]),
  )
  return [...pieces.filter((piece) => !isHalf(piece)).flatMap((piece) => drive(piece, mold, tolerance)), ...steel]
}

/** A press moves the halves. Every other piece needs a bounded stroke that an angle pin or the ejector plate can give it. */
function drive({ name, role, mesh }: Solid, { whole, solids, steps }: Mold, tolerance: number): ShopFinding[] {
  const bounds = boundsOf(mesh.positions)
  const finding = (message: string): ShopFinding => ({ rule: 'drive', solid: name, message, at: boxCentre(bounds) })
  const halves = solids.filter(isHalf).map((half) => half.name)
  const own = steps.filter(({ move }) => move.includes(name) && !halves.some((half) => move.includes(half)))
  if (own.some(({ distance, hinge }) => distance === undefined && !hinge))
    return [finding(`${name} has no stroke: it must be taken out by hand at every shot.`)]
  const stroke = shiftOf(own, name)
  if (length(stroke) === 0) return []

  const climb = degrees(Math.atan2(Math.abs(stroke[2]), Math.hypot(stroke[0], stroke[1])))
  if (role !== 'lifter') {
    const message = `${name} travels at ${significant(climb)}° to the parting plane; the limit is ${MAX_SLIDE_CLIMB}°.`
    return climb > MAX_SLIDE_CLIMB + ANGLE_SLACK ? [finding(message)] : []
  }
  const findings: ShopFinding[] = []
  if (90 - climb > MAX_LIFTER_LEAN + ANGLE_SLACK)
    findings.push(finding(`${name} leans ${significant(90 - climb)}° from the pull; the limit is ${MAX_LIFTER_LEAN}°.`))
  const short = bounds.min[2] - boundsOf(whole.positions).min[2]
  if (short > tolerance / 2)
    findings.push(finding(`${name} ends ${significant(short)} mm short of the back of the core, where it is driven.`))
  return findings
}

/** Only joints count, where steel meets steel. Thin steel that forms the part is the part's doing. */
function thinSteel(piece: Solid, pieces: Solid[], least: number, tolerance: number): ShopFinding[] {
  const others = pieces.filter((other) => other !== piece)
  const excess = excessOn(piece, others, tolerance, ({ point, normal }) =>
    isThinAt(piece.mesh, point, normal, least, tolerance),
  )
  if (!excess) return []
  const message = `${piece.name} is under ${significant(least)} mm thick behind ${excess.share} of its joints; the limit is ${excess.limit}.`
  return [{ rule: 'thin-steel', solid: piece.name, message, at: excess.at }]
}

/** Upright faces between the halves gall each other at every stroke. */
function rubbing(piece: Solid, pieces: Solid[], tolerance: number): ShopFinding[] {
  if (piece.role !== 'core') return []
  const cavities = pieces.filter(({ role }) => role === 'cavity')
  const steepest = Math.sin(radians(MIN_JOINT_DRAFT + ANGLE_SLACK))
  const excess = excessOn(piece, cavities, tolerance, ({ normal }) => Math.abs(normal[2]) < steepest)
  if (!excess) return []
  const message = `The halves rub: ${excess.share} of their joint is within ${MIN_JOINT_DRAFT}° of upright; the limit is ${excess.limit}.`
  return [{ rule: 'rubbing', solid: piece.name, message, at: excess.at }]
}

/**
 * The share of a piece's joint with `others` that is bad, if that is over the limit. Points are added in rounds, until
 * the share is clearly on one side of the limit or the rounds are spent.
 */
function excessOn(
  piece: Solid,
  others: Solid[],
  tolerance: number,
  isBad: (sample: SurfaceSample) => boolean,
): { share: string; limit: string; at: Vec3 } | undefined {
  const points = INSPECTION_POINTS[isHalf(piece) ? 'half' : 'action'] / ROUNDS_PER_INSPECTION
  const meshes = others.map(({ mesh }) => mesh)
  const bad: Vec3[] = []
  for (let round = 1, count = 0; ; round++) {
    const survey = surveyJoint(piece.mesh, meshes, { points, seed: round, tolerance }, isBad)
    count += survey.count
    bad.push(...survey.bad)
    // The errors of an inspection and of all our rounds add, as if one survey had been made with this many points.
    const limit = limitFor(count / round / (1 / ROUNDS_PER_INSPECTION + 1 / MOST_ROUNDS))
    // A count of rare points has a square root whose standard error is a half.
    const [root, rootAtLimit] = [Math.sqrt(bad.length), Math.sqrt(limit * count)]
    const isClear =
      root + CLEAR_ERRORS / 2 < rootAtLimit || (root - CLEAR_ERRORS / 2 > rootAtLimit && bad.length > QUOTABLE_POINTS)
    const hasNoJoint = count === 0 && round >= ROUNDS_PER_INSPECTION
    if (!isClear && !hasNoJoint && round < MOST_ROUNDS) continue
    if (root <= rootAtLimit) return undefined
    return { share: percent(bad.length / count), limit: percent(limit), at: amidst(bad) }
  }
}

/** The greatest true share that a survey of `count` points on the joint still finds under 1%, nearly every time. */
function limitFor(count: number): number {
  const error = STANDARD_ERRORS / Math.sqrt(Math.max(1, count))
  return ((Math.sqrt(error ** 2 + 4 * MAX_SHARE) - error) / 2) ** 2
}

/** The middle point of the survey's order, which is on the largest patch more often than the first is. */
const amidst = (points: Vec3[]): Vec3 => points[points.length >> 1]

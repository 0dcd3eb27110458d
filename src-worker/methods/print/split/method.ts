import { InputError } from '../../../errors'
import { boundsOf, boxCentre } from '../../../geometry/box'
import { frameAlong, IDENTITY, type Frame } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import { dot } from '../../../geometry/vec3'
import { meshInto, toleranceOf } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { withPins } from '../../../fabrication/milling/dowels'
import { defineMethod } from '../../../result/method'
import { resultOf, type Result } from '../../../result/result'
import { verified } from '../../../result/verify'
import { scoped, toSolid } from '../../../solid/manifold'
import { Saw } from '../../../solid/saw'
import { supportRule } from '../../../fabrication/printing/support'
import { promisingAxes, type Axis } from './axes'
import { cutAt, fitted, MOST_PIECES } from './cutting'
import { Planes, type Plane, type Terms } from './planes'
import { designOf, reportOf, type Cut } from './report'
import { splitSchema } from './schema'

/** Planes to an axis, and in all, that are tried until one leaves sound pieces. */
const [PLANES, ATTEMPTS] = [4, 8]
/** In tolerances: the verifier takes anything much thinner for a film. */
const THINNEST = 5
/** An axis askew to the part leaves stairs on all its faces, so it must save this much to be taken. */
const ASKEW = 1.25

export const split = defineMethod({
  name: 'split',
  title: 'Split for printing',
  summary: 'Finds the plane that leaves least support when each side is printed on its cut face, and then glued',
  keywords: '3d cut halves reduce less without overhang too big large fit bed build volume dowel',
  group: 'print',
  schema: splitSchema,
  async run(part, parameters, job) {
    const { searchDirection, direction, height, buildVolume, dowelDiameter } = parameters
    const centre = boxCentre(boundsOf(part.mesh.positions))
    const terms: Terms = {
      rule: supportRule(parameters.overhangAngle, parameters.wallAngle),
      // By volume alone, a search would find slants that hang from edges and tips, which a slicer must prop.
      objective: parameters.objective ?? (searchDirection ? 'material' : 'volume'),
      maxPieces: parameters.maxPieces ?? Infinity,
      thickness: Math.max(parameters.minThickness, THINNEST * toleranceOf(part.mesh)),
      room: buildVolume ?? [Infinity, Infinity, Infinity],
    }

    job.progress('Finding the direction', 0)
    const axes: Axis[] = searchDirection
      ? promisingAxes(meshInto({ ...IDENTITY, origin: centre }, part.mesh), terms)
      : [{ direction, isOwn: true, builds: 1 }]
    const options = axes
      .flatMap((axis, i) => {
        job.progress('Finding the plane', 0.2 + (0.5 * i) / axes.length)
        const frame = frameAlong(axis.direction, undefined, centre)
        const planes = new Planes(meshInto(frame, part.mesh), terms)
        const chosen =
          height === undefined || searchDirection ? planes.best(PLANES) : [givenPlane(planes, frame, height)]
        return chosen.map((plane, rank) => ({ ...axis, frame, planes, plane, rank }))
      })
      .map((option) => ({ ...option, order: orderOf(option, option.planes, option.plane) }))
      .sort((a, b) => a.order.reduce((found, key, k) => found || key - b.order[k], 0) || a.rank - b.rank)

    job.progress('Cutting', 0.75)
    let refusal: Result | undefined
    for (const [attempt, { frame, planes, plane }] of options.slice(0, ATTEMPTS).entries()) {
      const cut = cutOf(part, frame, plane, terms, dowelDiameter)
      if (!cut) continue
      const design = verified(designOf(cut))
      if (design.status === 'ok') return reportOf(design, cut, planes, terms, { attempt, dowelDiameter })
      // The best plane is still worth knowing, as where the part's own edges are too sharp to pass.
      refusal ??= {
        ...reportOf(design, cut, planes, terms, { attempt, dowelDiameter }),
        files: [],
        warnings: design.warnings,
      }
    }
    const most = Math.min(terms.maxPieces, MOST_PIECES)
    const reason = `No split into ${most === 1 ? 'one piece' : `at most ${most} pieces`} was found${buildVolume ? ' that fits the build volume' : ''}.`
    return refusal ?? resultOf(IDENTITY, { status: 'infeasible', reason })
  },
})

/** Keys to sort by. Costs are rounded, so that a tie between axes goes to fewer pieces. */
const orderOf = ({ builds, isOwn }: Axis, planes: Planes, { height, score, pieces }: Plane): number[] => [
  builds,
  +!planes.isSteady(height),
  score < 1e-6 ? 0 : significant(score * (isOwn ? 1 : ASKEW), 6),
  pieces,
  +!isOwn,
]

function givenPlane(planes: Planes, { origin, z }: Frame, height: number): Plane {
  const [base, near] = [dot(origin, z), toleranceOf(planes.mesh) / 100]
  const [low, high] = [planes.low + base, planes.high + base]
  if (height < low - near || height > high + near)
    throw new InputError(
      `The height must be from ${significant(low, 6)} to ${significant(high, 6)} mm, where the part is.`,
    )
  // A height that is typed for a flat face means that face.
  const level = planes.mesh.positions.find((x, i) => i % 3 === 2 && Math.abs(x + base - height) <= near)
  return planes.at(level ?? height - base)
}

/** Undefined if it takes too many pieces. */
function cutOf(part: Part, frame: Frame, plane: Plane, terms: Terms, dowelDiameter: number): Cut | undefined {
  const whole = meshInto(frame, part.mesh)
  return scoped((own) => {
    const saw = new Saw(own, toleranceOf(whole))
    const halves = cutAt(saw, saw.bodiesOf(own(toSolid(whole))), plane.height)
    const most = Math.min(terms.maxPieces, Math.max(MOST_PIECES, halves.length))
    const standing = fitted(saw, halves, terms, most)?.sort((a, b) => b.piece.solid.volume() - a.piece.solid.volume())
    if (!standing) return undefined
    const pinned =
      dowelDiameter > 0
        ? withPins(
            saw,
            standing.map(({ piece }) => piece),
            dowelDiameter,
          )
        : undefined
    return {
      frame,
      whole,
      plane,
      isCutAgain: standing.some((it) => !halves.includes(it)),
      seams: saw.seams,
      pieces: standing.map(({ piece, up }, i) => ({
        name: `piece-${i + 1}`,
        mesh: pinned?.pieces[i].mesh ?? piece.mesh,
        undrilled: piece.mesh,
        up,
      })),
      joints: pinned?.joints ?? [],
    }
  })
}

// A mold of height-field pieces, or the lack of one, as the common result.
import { boundsOf, boxDiagonal, boxSize } from '../../../geometry/box'
import { directionOutOf, IDENTITY } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import { loopLength } from '../../../mesh/loops'
import { volumeOf } from '../../../mesh/measure'
import type { Part } from '../../../mesh/part'
import { resultOf, type Colouring, type Curve, type Figure, type Result } from '../../../result/result'
import { clustersOf } from '../../../spatial/clusters'
import type { Design } from '../../../design/design'
import { ownershipOf } from '../../../design/owners'
import { lowDraftWarnings, ownerColouring, slenderWarnings } from '../../../design/piece-report'
import type { MoldParameters } from '../../../design/schema'
import { hasSealedVoid, shrinkageOf } from '../../../design/setup'
import { bordersOn } from '../../../design/patches/seams'
import type { Brief } from '../../../design/patches/brief'
import type { NoMold, PatchMold } from '../../../design/patches/search'

const MOST_PLACES = 8

export function patchResult(mold: PatchMold, design: Design, brief: Brief): Result {
  const { setup, cut, deviation, original, whole, solids, verification } = mold
  const { frame, tolerance } = setup
  const parameters: MoldParameters = brief.mold
  // Deviations are those of the casting, after it has shrunk.
  const greatest = deviation.greatest / frame.scale
  const curves = cut.pieces.flatMap(({ mesh }, i) =>
    bordersOn(cut.molded, mesh, tolerance).map((points, k): Curve => ({
      name: `${solids[i + 1].name}-seam-${k + 1}`,
      kind: 'parting-line',
      points,
      closed: true,
    })),
  )
  const ownership = ownershipOf({ ...design, setup: { ...setup, part: cut.molded } }, parameters.draft)
  const range: [number, number] = [0, Math.max(greatest, tolerance)]
  const painted = (name: string, mesh: Colouring['mesh'], gaps: Float32Array): Colouring => ({
    name,
    mesh,
    values: gaps.map((gap) => gap / frame.scale),
    unit: 'mm',
    range,
  })
  const figures: Figure[] = [
    { key: 'pieces', label: 'Pieces', value: cut.pieces.length },
    { key: 'deviation', label: 'Greatest deviation', value: greatest, unit: 'mm' },
    {
      key: 'deviationShare',
      label: 'Of the diagonal',
      value: (100 * deviation.greatest) / boxDiagonal(boundsOf(original.positions)),
      unit: '%',
    },
    { key: 'allowedDeviation', label: 'Allowed', value: brief.limit, unit: 'mm' },
    {
      key: 'volumeChange',
      label: 'Change in volume',
      value: (volumeOf(cut.molded) - volumeOf(original)) / frame.scale ** 3,
      unit: 'mm³',
    },
    {
      key: 'seamLength',
      label: 'Seams',
      value: curves.reduce((sum, { points }) => sum + loopLength(points) / 2, 0),
      unit: 'mm',
    },
    { key: 'shrinkage', label: 'Shrinkage', value: shrinkageOf(parameters), unit: '%' },
  ]
  const change = `The casting differs from the part by up to ${significant(greatest, 2)} mm.`
  return resultOf(frame, {
    whole,
    solids: design.solids,
    steps: design.steps,
    verification,
    tooling: 'hand',
    curves,
    figures,
    colourings: [
      ownerColouring(cut.molded, ownership),
      painted('Deviation of the casting', cut.molded, deviation.outward),
      painted('Deviation of the part', original, deviation.inward),
    ],
    warnings: [
      ...(deviation.greatest > tolerance ? [{ message: change, at: deviation.at }] : []),
      ...lowDraftWarnings(ownership, parameters.draft),
      ...slenderWarnings(design),
    ],
    details: {
      pull: frame.z,
      block: boxSize(setup.block),
      pieces: cut.pieces.map(({ direction }, i) => ({
        name: solids[i + 1].name,
        direction: directionOutOf(frame, direction),
      })),
    },
  })
}

export function noMoldResult({ mesh }: Part, { unreached, needed, faults }: NoMold, brief: Brief): Result {
  const within = `within a deviation of ${significant(brief.limit, 2)} mm`
  const reason = hasSealedVoid(mesh)
    ? 'The part has a sealed hollow inside, which no mold can form.'
    : faults.length
      ? `No mold ${within} passed verification. In the first one, ${faults.map(({ message }) => message).join('; ')}.`
      : needed
        ? `The part takes ${needed} pieces ${within}, and ${brief.mostPieces} are allowed. Allow more pieces, or more deviation.`
        : `Some of the surface cannot be reached in a straight line ${within}, or a painted area asks for what no piece can do.`
  const places = clustersOf(unreached, boxDiagonal(boundsOf(mesh.positions)) / 20).sort((a, b) => b.length - a.length)
  return resultOf(IDENTITY, {
    status: 'infeasible',
    reason,
    solids: [{ name: 'part', role: 'part', mesh }],
    warnings: places
      .slice(0, MOST_PLACES)
      .map((members) => ({ message: 'No valid piece was found here.', at: unreached[members[members.length >> 1]] })),
  })
}

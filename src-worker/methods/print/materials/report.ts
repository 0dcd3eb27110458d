// The result: pieces, the order of assembly, added seams, and a 3MF in the painted colours.
import { write3mf } from '../../../formats/write/3mf'
import { boundsOf, boxCentre } from '../../../geometry/box'
import type { Frame } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import { distance, vectorAt } from '../../../geometry/vec3'
import { areaOf, volumeOf } from '../../../mesh/measure'
import { subMesh } from '../../../mesh/mesh'
import { counted } from '../../../mesh/repair/wording'
import { resultOf, type Colouring, type Result, type Warning } from '../../../result/result'
import { directionText } from '../../../result/wording'
import type { Painting } from './painting'
import type { Choices, Partition, Stuck } from './partition'
import { regionsOf, type Skin } from './skin'
import type { StagedPiece } from './stages'

/** In mm: the mean thickness under which a piece is hard to print. */
const THIN = 0.4
/** In mm: under this diagonal the least tolerance is so coarse that every sharp edge counts as a film. */
const TINY = 10

const nameOf = (index: number): string => `piece-${index + 1}`

export type Subject = Skin & Painting & { name: string; frame: Frame }

function colouringOf({ mesh, colours, palette }: Subject): Colouring[] {
  const legend = palette.map((colour) => ({ label: colour, colour }))
  return palette.length > 255 ? [] : [{ name: 'Colours', mesh, classes: Uint8Array.from(colours), legend }]
}

export function reportOf(
  subject: Subject,
  moving: StagedPiece[],
  base: Partition['base'],
  { link }: Pick<Choices, 'link'>,
): Result {
  const { frame, mesh: whole, palette } = subject
  const pieces = [...moving, { ...base, seams: [], direction: null, stage: null }].map((piece, i) => ({
    ...piece,
    name: nameOf(i),
    role: 'piece' as const,
    colour: palette[piece.colour],
    volume: volumeOf(piece.mesh),
  }))
  const seams = pieces.flatMap(({ name, seams }) => seams.map((points) => ({ name: `Seam of ${name}`, kind: 'seam', points, closed: false }))) // prettier-ignore
  const seamLength = seams
    .flatMap(({ points }) => points.slice(1).map((p, i) => distance(p, points[i])))
    .reduce((sum, x) => sum + x, 0)

  const warnings: Warning[] = subject.changes.map((message) => ({ message }))
  if (palette.length === 1)
    warnings.push({ message: 'The part has one colour. Paint it, or open a file with colours.' })
  for (const { name, colour, mesh, volume, seams } of pieces) {
    const message = `No region could leave whole, so ${name} is split off from its region of ${colour}, with a visible seam.`
    if (seams.length) warnings.push({ message, at: seams[0][0] })
    const thickness = (2 * volume) / areaOf(mesh)
    const at = boxCentre(boundsOf(mesh.positions))
    if (thickness < THIN)
      warnings.push({ message: `On average ${name} is only ${significant(thickness, 2)} mm thick.`, at })
  }
  for (const colour of link === 'always' ? palette : []) {
    const members = pieces.filter((piece) => piece.colour === colour)
    if (members.length > 1 && !members.some(({ seams }) => seams.length))
      warnings.push({ message: `The regions of ${colour} could not be joined, and are ${members.length} pieces.` })
  }

  return resultOf(frame, {
    whole,
    solids: pieces.map(({ name, role, mesh, colour }) => ({ name, role, mesh, colour })),
    steps: moving.map(({ direction }, i) => ({ move: [nameOf(i)], direction })),
    colourings: colouringOf(subject),
    curves: seams,
    figures: [
      { key: 'pieces', label: 'Pieces, not proven fewest', value: pieces.length },
      { key: 'colours', label: 'Colours', value: palette.length },
      { key: 'stages', label: 'Stages', value: moving.at(-1)?.stage ?? 0 },
      { key: 'seamLength', label: 'Added seams', value: seamLength, unit: 'mm' },
      ...moving.map(({ direction, stage }, i) => ({
        key: `piece${i + 1}Direction`,
        label: `Stage ${stage}: ${nameOf(i)} leaves along`,
        value: directionText(direction),
      })),
    ],
    warnings,
    files: [{ name: 'materials.3mf', bytes: write3mf(pieces, subject.name, 'by-colour') }],
    details: {
      pieces: pieces.map(({ name, colour, direction, stage, volume }) => ({ name, colour, direction, stage, volume })),
    },
  })
}

export function refusalOf(
  subject: Subject,
  { stuck, why }: Stuck,
  { maxPieces, seams, diagonal }: Pick<Choices, 'maxPieces' | 'seams' | 'diagonal'>,
): Result {
  const regions = regionsOf(stuck)
  const remedy =
    diagonal < TINY ? 'Checking the units of so small a part' : seams ? 'Simpler borders' : 'Allowing seams'
  const reason =
    why === 'too many'
      ? `The painting has ${counted(regionsOf(subject).length, 'region')}, and no split into ${counted(maxPieces, 'piece')} or fewer was found. A larger speck area, fewer colours or more pieces may help.`
      : `${counted(regions.length, 'region')} lock one another in every direction tried, or could leave only as films. ${remedy} may help.`
  const places = (why === 'locked' ? regions.slice(0, 20) : []).map((region) => ({
    message: 'This region cannot leave.',
    at: vectorAt(subMesh(stuck.mesh, [region[region.length >> 1]]).positions, 0),
  }))
  return resultOf(subject.frame, {
    status: 'infeasible',
    reason,
    solids: [{ name: 'part', role: 'part', mesh: subject.mesh }],
    colourings: colouringOf(subject),
    warnings: [...subject.changes.map((message) => ({ message })), ...places],
  })
}

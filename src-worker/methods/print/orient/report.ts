// The chosen pose, measured exactly and stood on the plate, and the list that it was chosen from.
import { meanOf } from '../../../geometry/triangle'
import { length } from '../../../geometry/vec3'
import { cornersOf, meshInto, subMesh, triangleCount } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Figure, type Result, type Solid, type Table, type Warning } from '../../../result/result'
import { areaText, directionText } from '../../../result/wording'
import { exactContact } from '../../../fabrication/printing/exact-contact'
import { FREE, paintedLayers, raised, SUPPORT, TOUCHED } from '../../../fabrication/printing/painting'
import { pillarsOf } from '../../../fabrication/printing/pillars'
import { placingOf } from '../../../fabrication/printing/plate'
import { Build } from '../../../fabrication/printing/support'
import { areasOf, exactlyTouched } from './contact'
import type { Bound, Family } from './families'
import { freeLevel, type Footing, type Pose, type Setting } from './ranking'

interface Findings {
  poses: Pose[]
  chosen: Pose
  bound?: Bound
  baseline?: number
}

const FAMILIES: Record<Family, string> = {
  'least-overhang': 'least area facing down',
  'most-wall-area': 'most wall area',
  'most-wall-facets': 'most wall facets',
  'principal-axis': 'principal axis',
  flat: 'on its largest flat',
  axis: 'square to the part',
  rest: 'as it can lie',
  search: 'found by search',
  given: 'as given',
}
const FOOTINGS: Record<Footing, string> = { face: 'a flat face', supports: 'its supports', none: 'an edge or a tip' }
const FORMING = { label: 'Forming surface', colour: PALETTE.green }

export function reportOf(part: Part, setting: Setting, findings: Findings): Result {
  const { rule, isForming, isStrict } = setting
  const { frame, size } = placingOf(part.mesh, findings.chosen.direction)
  const mesh = meshInto(frame, part.mesh)
  const build = new Build(mesh, rule)
  const [patches, free] = [exactContact(build), freeLevel(setting, build)]
  const touched = exactlyTouched(build, patches, free)
  const chosen = { ...findings.chosen, contact: areasOf(build, touched, isForming) }
  const poses = findings.poses.map((pose) => (pose === findings.chosen ? chosen : pose))
  const { bound } = findings

  const warnings: Warning[] = []
  // Booleans leave ledges on a mold's pieces that are far too narrow to print.
  if (chosen.contact.forming > setting.tolerance * length(size)) {
    const worst = touched.reduce(
      (most, area, t) => (isForming![t] * area > isForming![most] * touched[most] ? t : most),
      0,
    )
    const message = `Support touches ${areaText(chosen.contact.forming)} of the forming surface. Splitting the piece may help.`
    warnings.push({ message, at: meanOf(cornersOf(mesh, worst)) })
  }
  if (chosen.footing === 'none')
    warnings.push({ message: 'It balances on an edge or a tip, and needs a brim or a raft.' })
  if (bound && !bound.isExact)
    warnings.push({
      message: 'So many directions nearly tie that the lower bound is only proven, and may not be attained.',
    })

  const pillars = pillarsOf(mesh, rule, 0)
  const supports: Solid[] = triangleCount(pillars) ? [{ name: 'supports', role: 'void', mesh: pillars }] : []
  const all = [...build.kinds.keys()]
  const shown = [...patches.source.keys()].filter((i) => touched[patches.source[i]] > 0)
  const touchedOfKind = (kind: number): number[] => shown.filter((i) => build.kinds[patches.source[i]] === kind)
  const surface: Parameters<typeof paintedLayers>[1] = [
    [
      subMesh(
        mesh,
        all.filter((t) => !isForming?.[t]),
      ),
      FREE,
    ],
    [
      subMesh(
        mesh,
        all.filter((t) => isForming?.[t]),
      ),
      FORMING,
    ],
    ...TOUCHED.map((entry, kind): (typeof surface)[0] => [
      raised(subMesh(patches.mesh, touchedOfKind(kind)), mesh),
      entry,
    ]),
  ]
  return resultOf(frame, {
    solids: [{ name: 'on-plate', role: 'piece', mesh }, ...supports],
    colourings: [paintedLayers('Supports', [...surface, [pillars, SUPPORT]]), paintedLayers('Contact', surface)],
    figures: figuresOf(setting, { ...findings, chosen }),
    tables: [tableOf(setting, { poses, chosen, bound })],
    warnings,
    details: {
      mode: isStrict ? 'strict' : isForming ? 'forming' : 'practical',
      direction: chosen.direction,
      size,
      lowerBound: bound && { area: bound.area, exact: bound.isExact },
      ranking: poses.map((pose) => {
        const { direction, families, contact, volume, footing, seat, height } = pose
        const { overhangs, floors, walls, total, forming } = contact
        return {
          direction,
          families,
          contact: { overhangs, floors, walls, total, forming: isForming && forming },
          supportVolume: volume,
          supportMaterial: isStrict ? undefined : pose.material,
          ratio: ratioOf(pose, bound),
          footing,
          seat,
          height,
        }
      }),
    },
  })
}

const ratioOf = ({ contact }: Pose, bound?: Bound): number | undefined =>
  bound?.area ? contact.total / bound.area : undefined

function figuresOf({ isStrict, isForming }: Setting, { chosen, bound, baseline }: Findings): Figure[] {
  const { contact } = chosen
  const figures: [key: string, label: string, value: number | string | undefined, unit?: string][] = [
    ['direction', 'Build direction', directionText(chosen.direction)],
    ['footing', 'Stands on', FOOTINGS[chosen.footing]],
    ['height', 'Height', chosen.height, 'mm'],
    ['supportVolume', 'Support volume', chosen.volume, 'mm³'],
    ['supportMaterial', 'Support material, about', isStrict ? undefined : chosen.material, 'mm³'],
    ['contactArea', 'Contact area', contact.total, 'mm²'],
    ['overhangArea', 'Contact on overhangs', contact.overhangs, 'mm²'],
    ['floorArea', 'Contact on floors', contact.floors, 'mm²'],
    ['wallArea', 'Contact on walls', contact.walls, 'mm²'],
    ['formingContactArea', 'Contact on the forming surface', isForming && contact.forming, 'mm²'],
    ['lowerBound', 'No direction has less contact than', bound?.area, 'mm²'],
    ['ratio', 'Contact over that bound', ratioOf(chosen, bound)],
    ['randomContactArea', 'Mean contact of random directions', baseline, 'mm²'],
  ]
  return figures.flatMap(([key, label, value, unit]) => (value === undefined ? [] : [{ key, label, value, unit }]))
}

function tableOf({ isStrict, isForming, objective }: Setting, { poses, chosen, bound }: Findings): Table {
  const contact = { label: 'Contact', unit: 'mm²' }
  const amount = objective === 'volume' ? 'volume' : 'material'
  const cost = { label: amount === 'volume' ? 'Volume' : 'Material', unit: 'mm³' }
  const columns = isStrict
    ? [contact, { label: 'Ratio' }]
    : [cost, isForming ? { label: 'Forming', unit: 'mm²' } : contact]
  return {
    title: 'Best ways up',
    note: isStrict ? undefined : 'A pose with no flat face on the plate must save a third to rank higher.',
    columns: [{ label: 'Direction' }, ...columns],
    rows: poses.map((pose) => ({
      cells: [
        directionText(pose.direction),
        ...(isStrict
          ? [pose.contact.total, ratioOf(pose, bound) ?? '']
          : [pose[amount], isForming ? pose.contact.forming : pose.contact.total]),
      ],
      note: `Stands on ${FOOTINGS[pose.footing]}; ${pose.families.map((family) => FAMILIES[family]).join(', ')}`,
      isChosen: pose === chosen,
      choices: { direction: pose.direction },
    })),
  }
}

import { boundsOf, boxCentre } from '../../../geometry/box'
import { directionOutOf, type Frame } from '../../../geometry/frame'
import { significant } from '../../../geometry/scalar'
import { negate, scale, Z, type Vec3 } from '../../../geometry/vec3'
import { volumeOf } from '../../../mesh/measure'
import { joinedMeshes, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { blockMesh } from '../../../design/cut/stock'
import { resultOf, type Result, type Solid, type Step, type Warning } from '../../../result/result'
import { areaText, directionText } from '../../../result/wording'
import type { Pulled } from './exits'
import type { Cutting, Layer } from './layers'
import { lengthOf } from './outline'
import type { Parting } from './parting'
import { sheetFiles } from './sheets'
import type { StackFindings } from './stack'
import type { VisibilityMap } from './visibility-map'
import type { Waste } from './waste'

export interface Plan {
  parting: Parting
  waste: Waste
  /** Of each loose plug. */
  maps: VisibilityMap[]
  candidates: number
  approximate: boolean
}

export interface Block {
  design: Partial<Result>
  plan: Plan
  layers: Layer[]
  stack: StackFindings
}

/** The solids and the unpacking. Whatever is diced or sealed in leaves with the part, in the last step. */
export function unpackingOf(
  part: Mesh,
  waste: Waste,
  half: Vec3,
): Pick<Result, 'whole' | 'solids' | 'steps' | 'sacrificial'> {
  const drawn = [
    ...waste.halves.map(
      (one, i) => ({ ...one, name: i ? 'lower-half' : 'upper-half', role: i ? 'core' : 'cavity' }) as const,
    ),
    ...waste.plugs.map((one, i) => ({ ...one, name: `plug-${i + 1}`, role: 'insert' }) as const),
  ]
  const kept: Solid[] = [
    ...waste.diced.map((mesh, i): Solid => ({ name: `diced-${i + 1}`, role: 'piece', mesh })),
    ...waste.sealed.map((mesh, i): Solid => ({ name: `sealed-${i + 1}`, role: 'piece', mesh })),
  ]
  // A part that reaches the block's side is not wholly in a mold: the block is then a split, with the part as a piece.
  const isFlush = boundsOf(part.positions).max.some((reach, k) => reach > half[k] - 2 * toleranceOf(part))
  const solids: Solid[] = [{ name: 'part', role: isFlush ? 'piece' : 'part', mesh: part }, ...drawn.map(({ name, role, mesh }) => ({ name, role, mesh })), ...kept] // prettier-ignore
  if (waste.slivers.length) solids.push({ name: 'slivers', role: 'void', mesh: joinedMeshes(waste.slivers) })
  const steps = drawn.flatMap(({ name, slide, direction }: Pulled & { name: string }): Step[] => [
    ...(slide ? [{ move: [name], ...slide }] : []),
    { move: [name], direction },
  ])
  if (kept.length) steps.push({ move: ['part', ...kept.map(({ name }) => name)], direction: Z })
  return {
    whole: blockMesh({ min: negate(half), max: half }),
    solids,
    steps,
    sacrificial: kept.length > 0 || undefined,
  }
}

export function reportOf(frame: Frame, { design, plan, layers, stack }: Block, cutting: Cutting): Result {
  const { parting, waste } = plan
  const total = (of: (layer: Layer) => number): number => layers.reduce((sum, layer) => sum + of(layer), 0)
  const cutOf = (kind: keyof Layer['paths']): number => total(({ paths }) => paths[kind].reduce((sum, path) => sum + lengthOf(path), 0)) // prettier-ignore
  const lengths = { part: cutOf('part'), waste: cutOf('waste'), dice: cutOf('dice'), burn: cutOf('burn'), grid: total(({ gridLength }) => gridLength) } // prettier-ignore
  const efficiencyWith = (rest: number): number => (100 * lengths.part) / (lengths.part + rest + lengths.burn) || 0
  const glued = total(({ gluedArea }) => gluedArea)
  const hasHalves = waste.halves.length > 0
  const pull = directionOutOf(frame, parting.pull)
  return resultOf(frame, {
    ...design,
    caveat: [...stackCaveats(stack), caveatOf(waste, cutting, glued)].filter(Boolean).join('. ') || undefined,
    curves: hasHalves ? [{ name: 'Parting line', kind: 'parting-line', points: parting.line, closed: true }] : [],
    files: sheetFiles(layers, cutting.half),
    figures: [
      {
        key: 'efficiency',
        label: 'Cutting efficiency',
        value: efficiencyWith(lengths.waste + lengths.dice),
        unit: '%',
      },
      { key: 'gridEfficiency', label: 'With all waste diced', value: efficiencyWith(lengths.grid), unit: '%' },
      { key: 'layers', label: 'Layers', value: layers.length },
      { key: 'layer', label: 'Sheet thickness', value: cutting.thickness, unit: 'mm' },
      { key: 'halves', label: 'Halves', value: waste.halves.length },
      { key: 'plugs', label: 'Plugs to pull', value: waste.plugs.length },
      { key: 'diced', label: 'Plugs to dice', value: waste.diced.length },
      { key: 'pull', label: 'Halves open along', value: hasHalves ? directionText(pull) : 'none' },
      { key: 'partingArea', label: `Parting surface${plan.approximate ? ', approximate least' : ''}`, value: hasHalves ? parting.area : 0, unit: 'mm²' }, // prettier-ignore
      { key: 'gluedArea', label: 'Glued between pieces', value: glued, unit: 'mm²' },
    ],
    warnings: [...stackWarnings(stack), ...warningsOf(waste, cutting, glued, lengths.part)],
    details: {
      pull: hasHalves ? pull : null,
      partingStyle: parting.style,
      candidates: plan.candidates,
      approximate: plan.approximate,
      block: scale(cutting.half, 2),
      hullPlugs: waste.found,
      undrawablePlugs: waste.undrawable,
      mergedPlugs: waste.merged,
      plugCutArea: waste.cutArea,
      plugs: waste.plugs.map(({ mesh, slide, direction }, i) => ({
        name: `plug-${i + 1}`,
        volume: volumeOf(mesh),
        slide: slide && { direction: directionOutOf(frame, slide.direction), distance: slide.distance },
        direction: directionOutOf(frame, direction),
        map: plan.maps[i].shape,
        arcDegrees: plan.maps[i].degrees,
      })),
      dicedVolume: waste.diced.reduce((sum, mesh) => sum + volumeOf(mesh), 0),
      cutLengths: lengths,
    },
  })
}

const stackCaveats = ({ bridges, catches }: StackFindings): string[] => [
  ...(bridges.length ? ['The drawings leave pieces joined'] : []),
  ...(catches.length ? ["The sheets' steps catch, so the block does not come apart as shown"] : []),
]

const stackWarnings = ({ bridges, catches }: StackFindings): Warning[] => [
  ...bridges.map(({ names, sheets, at }) => ({
    message: `The drawings leave ${names.join(' and ')} joined in ${sheets.length > 1 ? `${sheets.length} sheets, from ` : ''}sheet ${sheets[0]}: part them by hand.`,
    at,
  })),
  ...catches.map(({ message, points }) => ({
    message: `In the stack of sheets, ${message}. Use thinner sheets, more clearance, or a pull along the sheets or square to them.`,
    at: points[0],
  })),
]

/** The verifier moves loose solids, and knows nothing of glue. */
function caveatOf({ diced, sealed }: Waste, { burn }: Cutting, glued: number): string | undefined {
  if (diced.length) return 'Diced waste still holds the part'
  if (sealed.length) return 'Waste is sealed inside the part'
  return glued > 0 && !burn ? 'Level faces stay glued, and must be broken free' : undefined
}

function warningsOf({ diced, sealed }: Waste, { burn }: Cutting, glued: number, partLength: number): Warning[] {
  const at = (mesh: Mesh): Vec3 => boxCentre(boundsOf(mesh.positions))
  const volumeText = (meshes: Mesh[]): string =>
    `${significant(meshes.reduce((sum, mesh) => sum + volumeOf(mesh), 0))} mm³`
  const warnings: Warning[] = sealed.map((mesh) => ({
    message: `A sealed cavity of ${volumeText([mesh])} can never be emptied.`,
    at: at(mesh),
  }))
  if (diced.length) {
    const message = `${volumeText(diced)} of waste cannot be pulled. It is diced, and must be picked out by hand.`
    warnings.push({ message, at: at(diced[0]) })
  }
  if (glued > 0 && !burn) {
    warnings.push({
      message: `${areaText(glued)} of level faces between pieces stay glued. Tilt the part, or set a burn pitch.`,
    })
  }
  if (partLength === 0) warnings.push({ message: 'The part falls between the layers: choose thinner sheets.' })
  return warnings
}

import { IDENTITY } from '../../../geometry/frame'
import { dot, vectorAt } from '../../../geometry/vec3'
import { labelsOf } from '../../../mesh/faces'
import { loopLength } from '../../../mesh/loops'
import { defineMethod } from '../../../result/method'
import { PALETTE } from '../../../result/palette'
import { resultOf, type Colouring, type Result, type Warning } from '../../../result/result'
import { divideIntoRegions, type Division } from './divide'
import { regionsSchema, type RegionOptions } from '../../../design/undercuts/parameter-schema'
import { directionText, numberText } from '../../../design/undercuts/wording'

/** Red is kept for faults. */
const COLOURS = [
  PALETTE.sky,
  PALETTE.orange,
  PALETTE.green,
  PALETTE.yellow,
  PALETTE.blue,
  PALETTE.pink,
  PALETTE.grey,
  '#882255',
  '#999933',
  '#332288',
  '#99ddbb',
  '#8c6d46',
]
/** Classes are bytes; the regions after these share the last but one. */
const MOST_COLOURED = 250
const MOST_WARNINGS = 20
/** A region with less than this share of the surface would make a crumb of a piece. */
const CRUMB = 1e-3

export const regions = defineMethod({
  name: 'regions',
  title: 'Divide the surface among mold pieces',
  summary: 'Finds few regions that each come off along one straight pull, with their directions and parting loops',
  keywords: 'multi-piece puzzle faces colour',
  group: 'study',
  schema: regionsSchema,
  async run({ mesh }, options, job) {
    const division = divideIntoRegions(mesh, options, (stage, fraction) => job.progress(stage, fraction))
    return resultOf(IDENTITY, { solids: [{ name: 'part', role: 'part', mesh }], ...reportOf(division, options) })
  },
})

function reportOf(division: Division, { strategy, draft }: RegionOptions): Partial<Result> {
  const { surface, regions, faults, locks, tolerance } = division
  const trapped = faults.reduce((sum, { area }) => sum + area, 0)
  const directions = [...new Set(regions.map(({ direction }) => direction))]
  const needed = draft > 0 ? ` with ${draft}° of draft` : ''
  const reason =
    faults.length === 0
      ? 'The pull of a region strikes the part.'
      : `No straight pull was found that frees ${numberText(trapped)} mm² of the surface${needed}.`
  return {
    ...(faults.length + locks.length ? { status: 'infeasible', reason } : {}),
    colourings: [colouringOf(division)],
    curves: regions.flatMap(({ loops }, r) =>
      loops.map(({ points, outer }, k) => ({
        name: `region-${r + 1}-${outer ? 'outer' : 'inner'}-${k + 1}`,
        kind: 'parting-line',
        points,
        closed: true,
      })),
    ),
    figures: [
      { key: 'regions', label: 'Regions found', value: regions.length },
      { key: 'directions', label: 'Directions', value: directions.length },
      { key: 'patches', label: 'Connected patches', value: regions.reduce((sum, { patches }) => sum + patches, 0) },
      { key: 'trappedArea', label: 'Trapped area', value: trapped, unit: 'mm²' },
    ],
    warnings: warningsOf(division),
    details: {
      strategy,
      tolerance,
      directions,
      regions: regions.map(({ direction, triangles, area, patches, loops }) => ({
        direction,
        area,
        projectedArea: triangles.reduce(
          (sum, t) => sum + surface.areas[t] * dot(vectorAt(surface.normals, t), direction),
          0,
        ),
        patches,
        loops: loops.map(({ points, outer }) => ({ outer, length: loopLength(points) })),
      })),
      faults: faults.map(({ triangles, area, at }) => ({
        area,
        at,
        triangles: [...new Set(triangles.map((t) => surface.source[t]))],
      })),
    },
  }
}

function colouringOf({ surface, regions }: Division): Colouring {
  const legend = regions.slice(0, MOST_COLOURED).map(({ direction }, r) => ({
    label: `Region ${r + 1}, ${directionText(direction)}`,
    colour: COLOURS[r % COLOURS.length],
  }))
  if (regions.length > MOST_COLOURED) legend.push({ label: 'Smaller regions', colour: PALETTE.grey })
  const trapped = legend.push({ label: 'Trapped', colour: PALETTE.red }) - 1
  const labels = labelsOf(
    regions.map(({ triangles }) => triangles),
    surface.areas.length,
  )
  const classes = Uint8Array.from(labels, (r) => (r < 0 ? trapped : Math.min(r, MOST_COLOURED)))
  return { name: 'Regions', mesh: surface.mesh, classes, legend }
}

function warningsOf({ regions, faults, locks }: Division): Warning[] {
  const warnings: Warning[] = faults
    .slice(0, MOST_WARNINGS)
    .map(({ area, at }) => ({ message: `No pull was found for ${numberText(area)} mm² of surface here.`, at }))
  if (faults.length > MOST_WARNINGS)
    warnings.push({ message: `${faults.length - MOST_WARNINGS} smaller patches are trapped too.` })
  warnings.push(...locks.map((at) => ({ message: 'The pull of this region strikes the part here.', at })))
  const total = regions.reduce((sum, { area }) => sum + area, 0)
  const crumbs = regions.filter(({ area }) => area < CRUMB * total)
  if (crumbs.length) {
    const message = `Regions under 0.1% of the surface: ${crumbs.length}. Changing the part there may cost less than the pieces.`
    warnings.push({ message, at: crumbs[0].loops[0]?.points[0] })
  }
  regions.forEach(({ patches, loops }, r) => {
    if (patches > 1)
      warnings.push({
        message: `Region ${r + 1} is ${patches} separate patches.`,
        at: loops[loops.length - 1]?.points[0],
      })
  })
  return warnings
}

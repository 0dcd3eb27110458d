import { IDENTITY } from '../../../geometry/frame'
import { unit } from '../../../geometry/vec3'
import { phaseOf } from '../../../job'
import { defineMethod } from '../../../result/method'
import { resultOf, type Figure } from '../../../result/result'
import { isNatural } from '../../../design/pull/candidate'
import { pullColourings } from '../../../design/pull/colourings'
import { searchPulls } from '../../../design/pull/search'
import { locksAlong, surveyOf } from '../../../design/pull/survey'
import { analysePull, type PullAnalysis } from '../../../design/pull/draft'
import { pullWarnings } from './findings'
import { analyseSchema, type AnalysisDetails } from './schema'
import { wallThicknessOf } from './thickness'

const MOST_LOCKS = 6

export const analyse = defineMethod({
  name: 'analyse',
  title: 'Check draft and undercuts',
  summary: 'Finds the best pull, and shows the sides of the mold, draft, undercuts and wall thickness along it',
  keywords: 'angle direction thin thick moldability dfm',
  group: 'study',
  schema: analyseSchema,
  async run(part, { pull: given, draft }, job) {
    const { mesh } = part
    const found = given ? [] : await searchPulls(part, phaseOf(job, 0, 0.5), { draft })
    const pull = given ? unit(given) : found[0].direction
    job.progress('Checking draft and undercuts', 0.5)
    const survey = surveyOf(part, draft)
    const locks = found[0]?.free ? [] : locksAlong(survey, pull, MOST_LOCKS)
    const free = locks.length === 0
    const analysis = analysePull(mesh, pull, draft, free, part.normals)
    job.progress('Measuring the walls', 0.8)
    const walls = wallThicknessOf(mesh)

    const { areas, projectedArea, depth } = analysis
    const measured = {
      direction: pull,
      free,
      undercutArea: free ? 0 : Math.max(areas.undercut, survey.tolerance ** 2),
      projectedArea,
      depth,
      lowDraftArea: areas.lowDraft,
      natural: isNatural(survey, pull),
    }
    const details: AnalysisDetails = { pull, free, candidates: [measured, ...found.slice(1)] }
    // Rays along a wall, from its edge, are far longer than any wall is thick, and would flatten the scale.
    const typical = walls.quantile(0.5)
    const range: [number, number] = [0, Math.min(3 * typical, walls.quantile(1))]
    return resultOf(IDENTITY, {
      colourings: [
        ...pullColourings(analysis, draft),
        { name: 'Wall thickness', mesh: walls.mesh, values: walls.values, unit: 'mm', range },
      ],
      figures: [...pullFigures(analysis), { key: 'wallThickness', label: 'Typical wall', value: typical, unit: 'mm' }],
      warnings: pullWarnings(mesh, analysis, draft, locks),
      details,
    })
  },
})

export const pullFigures = ({ projectedArea, leastDraft, areas, depth }: PullAnalysis): Figure[] => [
  { key: 'projectedArea', label: 'Projected area', value: projectedArea, unit: 'mm²' },
  { key: 'leastDraft', label: 'Least draft', value: leastDraft, unit: '°' },
  { key: 'lowDraftArea', label: 'Area with too little draft', value: areas.lowDraft, unit: 'mm²' },
  { key: 'undercutArea', label: 'Undercut area', value: areas.undercut, unit: 'mm²' },
  { key: 'drawDepth', label: 'Draw depth', value: depth, unit: 'mm' },
]

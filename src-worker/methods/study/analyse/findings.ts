// Turns flagged fragments into a few warnings, each with a place to look at.
import type { Vec3 } from '../../../geometry/vec3'
import { DisjointSets } from '../../../mesh/disjoint-sets'
import { facetsOf } from '../../../mesh/measure'
import { triangleCount, type Mesh } from '../../../mesh/mesh'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import type { Warning } from '../../../result/result'
import { areaText } from '../../../result/wording'
import { LOW_DRAFT, middleOf, UNDERCUT, type PullAnalysis } from '../../../design/pull/draft'

interface Place {
  area: number
  at: Vec3
}

/** Places of one kind that get a warning of their own. */
const MOST_PLACES = 6

/** `locks` are the exact test's, which finds undercuts too shallow to be painted. */
export function pullWarnings(mesh: Mesh, analysis: PullAnalysis, draft: number, locks: Vec3[] = []): Warning[] {
  const twins = twinsOf(mesh)
  const { areas } = facetsOf(analysis.mesh)
  const undercuts = placesOf(mesh, twins, analysis, areas, UNDERCUT)
  const shallow = undercuts.length ? [] : locks.slice(0, MOST_PLACES)
  const lowDraft = placesOf(mesh, twins, analysis, areas, LOW_DRAFT)
  return [
    ...[
      ...listed(undercuts, (area) => `An undercut of ${area} is hidden from both halves.`, 'undercuts'),
      ...shallow.map((at) => ({ message: 'An undercut just deeper than the tolerance locks this pull.', at })),
    ].map((warning): Warning => ({ ...warning, kind: 'undercut' })),
    ...listed(lowDraft, (area) => `${area} of wall has less than ${draft}° of draft.`, 'walls with too little draft'),
  ]
}

function listed(places: Place[], message: (area: string) => string, kind: string): Warning[] {
  // One more is shorter to name than to sum up.
  const named = places.length > MOST_PLACES + 1 ? MOST_PLACES : places.length
  const warnings = places.slice(0, named).map(({ area, at }) => ({ message: message(areaText(area)), at }))
  const rest = places.slice(named)
  if (rest.length === 0) return warnings
  const area = areaText(rest.reduce((sum, place) => sum + place.area, 0))
  return [...warnings, { message: `${rest.length} smaller ${kind} add ${area}.`, at: rest[0].at }]
}

/** The connected patches of one class, largest first, each with the middle of its largest fragment. */
function placesOf(mesh: Mesh, twins: Int32Array, analysis: PullAnalysis, areas: Float64Array, kind: number): Place[] {
  const { source, classes } = analysis
  const flagged = new Uint8Array(triangleCount(mesh))
  classes.forEach((one, f) => (flagged[source[f]] ||= Number(one === kind)))
  const patches = new DisjointSets(flagged.length)
  twins.forEach((twin, h) => {
    const [own, other] = [triangleOfHalfEdge(h), triangleOfHalfEdge(twin)]
    if (flagged[own] && flagged[other]) patches.join(own, other)
  })
  const found = new Map<number, { area: number; largest: number }>()
  classes.forEach((one, f) => {
    if (one !== kind || areas[f] === 0) return
    const root = patches.find(source[f])
    const { area, largest } = found.get(root) ?? { area: 0, largest: f }
    found.set(root, { area: area + areas[f], largest: areas[f] > areas[largest] ? f : largest })
  })
  return [...found.values()]
    .sort((a, b) => b.area - a.area)
    .map(({ area, largest }) => ({ area, at: middleOf(analysis.mesh, largest) }))
}

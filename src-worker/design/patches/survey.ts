// All that is known of the part before any direction is chosen.
import { boundsOf, boxCentre } from '../../geometry/box'
import { distinctAxes } from '../../geometry/sphere'
import { add, sub, unit, type Vec3 } from '../../geometry/vec3'
import { cornersOf, movedMesh, triangleCount, type Mesh } from '../../mesh/mesh'
import type { Part } from '../../mesh/part'
import { seedDirections } from '../pull/seeds'
import type { Brief } from './brief'
import { hollowsOf } from './hollows'
import { lifted, REACH, sightOf, type Anchor, type Sight } from './sight'
import { sitesOf, type Sites } from './sites'

export interface Survey {
  /** In the file's frame. All else has the part's `centre` as its origin. */
  part: Mesh
  centre: Vec3
  sites: Sites
  sight: Sight
  /** Points of the surface in its creases and hollows. Steel must come within the brief's limit of each. */
  hollows: Anchor[]
  /** The sight's directions begin with so many axes of the part's own; a given pull is the first. */
  naturalAxes: number
}

const NATURAL_AXES = 24
/** In radians. */
const SAME_AXIS = 0.005

export function surveyOf({ mesh, faceIds }: Part, brief: Brief): Survey {
  const centre = boxCentre(boundsOf(mesh.positions))
  const sites = sitesOf(
    movedMesh(mesh, (p) => sub(p, centre)),
    brief.paint,
  )
  // The strongest axis of the faces, the axes of the shape as a whole, some more of the faces', and the file's.
  const [first, ...others] = seedDirections(mesh, faceIds)
  const [ofShape, ofFaces, ofFile] = ['shape', 'faces', 'file'].map((kind) =>
    others.filter(({ origin }) => origin === kind),
  )
  const seeds = distinctAxes(
    [...distinctAxes([first, ...ofShape, ...ofFaces], SAME_AXIS, NATURAL_AXES), ...ofFile],
    SAME_AXIS,
  )
  const { pull } = brief.mold
  const axes = [...(pull ? [unit(pull)] : []), ...seeds.map(({ direction }) => direction)]
  const hollows = hollowsOf(sites, REACH * brief.limit)
  const sight = sightWith(sites, axes, hollows, brief)
  return { part: mesh, centre, sites, sight, hollows, naturalAxes: axes.length }
}

/** The survey for another brief of the same limit. */
export function resurveyed(survey: Survey, brief: Brief): Survey {
  const { sites, sight, hollows, naturalAxes } = survey
  const axes = sight.directions.filter((_, d) => d % 2 === 0 && d < 2 * naturalAxes)
  return { ...survey, sight: sightWith(sites, axes, hollows, brief) }
}

/** Where the sites are about as fine as the triangles, the sight's own probes stand in the hollows already. */
function sightWith(sites: Sites, axes: Vec3[], hollows: Anchor[], brief: Brief): Sight {
  const isDense = triangleCount(sites.mesh) > 2 * sites.seeds.length
  return sightOf(sites, axes, brief, isDense ? lifted(hollows, brief.limit) : [])
}

/** In the file's frame: air that no direction reaches, and painted surface that none may form. */
export function outOfReach({ centre, sites, sight }: Survey): Vec3[] {
  const air = sight.air.filter((_, i) => !sight.reaches[i].some(Boolean))
  const painted = sites.seeds.filter((_, site) => sites.paint[site] && !sight.forms[site].some(Boolean))
  return [...air, ...painted.map((t) => cornersOf(sites.mesh, t)[0])].map((p) => add(p, centre))
}

// The centre curve of a piece: a polynomial through the centroids of sections that are square to it.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { along, angleBetween, distance, dot, scale, sub, unit, vectorAt, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import { sectionOf, trianglesOf, type BuildPlane, type Loop } from '../../../mesh/section'
import { topOver } from '../../../fabrication/multi-axis/layers'
import { fittedCurve, straightCurve, type SmoothCurve } from './curve'

const STATIONS = 32
const MOST_STEPS = 5 * STATIONS
const REFITS = 3
const LEAST_POINTS = 8
/** A facet whose normal has more than this along the curve ends the piece, and is no wall of it. */
const CAP = 0.8
/** A section that runs over caps for more of its outline than this is cut short, and its centroid is off the centre. */
const MOST_CAP = 0.1
/** Errors as shares of the radius: a fit that is as good as exact, and one that still follows a tube. */
const [EXACT, CLOSE] = [3e-4, 0.03]
/** Curvature times the piece's radius. */
const SHARPEST = 1.5
const [LUMPY_DEGREE, HIGHEST_DEGREE] = [3, 6]

/** `from` turned towards `to` by no more than `most` radians. */
export function turnedTowards(from: Vec3, to: Vec3, most: number): Vec3 {
  if (angleBetween(from, to) <= most) return to
  return unit(along(scale(from, Math.cos(most)), unit(along(to, from, -dot(to, from))), Math.sin(most)))
}

interface Station {
  centre: Vec3
  radius: number
  isWhole: boolean
}

/** Starts in the base plane. A piece that is too stubby to have a centre line gets the base's normal. */
export function skeletonOf(mesh: Mesh, base: BuildPlane): SmoothCurve {
  const { normals } = facetsOf(mesh)
  const height = topOver(mesh, base)

  /** Of the outline nearest to the plane's point. */
  function stationAt(plane: BuildPlane): Station | undefined {
    const gapTo = ({ centroid, area }: Loop): number => distance(centroid, plane.point) - Math.sqrt(area)
    const [loop] = sectionOf(mesh, plane)
      .filter(({ area }) => area > 0)
      .sort((a, b) => gapTo(a) - gapTo(b))
    if (!loop) return undefined
    const { points, centroid } = loop
    let [cap, outline] = [0, 0]
    trianglesOf(loop).forEach((t, i) => {
      const edge = distance(points[i], points[(i + 1) % points.length])
      outline += edge
      if (Math.abs(dot(vectorAt(normals, t), plane.normal)) > CAP) cap += edge
    })
    const radius = points.reduce((most, p) => Math.max(most, distance(p, centroid)), 0)
    return { centre: centroid, radius, isWhole: cap < MOST_CAP * outline }
  }

  const lift = Math.min(toleranceOf(mesh) / 10, height / 2)
  const first = stationAt({ point: along(base.point, base.normal, lift), normal: base.normal })
  const start = first ? along(first.centre, base.normal, -lift) : base.point
  const straight = straightCurve(start, base.normal, height)
  if (!first) return straight

  // March along the piece. Aiming from about a radius back keeps a thick one from making the planes swing.
  const step = Math.max(height, boxDiagonal(boundsOf(mesh.positions)) / 2) / STATIONS
  let stations = [{ ...first, centre: start }]
  for (let i = 0, { normal } = base, point = start; i < MOST_STEPS; i++) {
    point = along(point, normal, step)
    const station = stationAt({ point, normal })
    if (!station || distance(station.centre, point) > 2 * Math.max(station.radius, stations.at(-1)!.radius)) break
    point = station.centre
    const behind = stations.findLast(({ centre }) => distance(centre, point) > station.radius) ?? stations[0]
    normal = turnedTowards(normal, unit(sub(point, behind.centre)), (0.7 * step) / station.radius)
    if (station.isWhole) stations.push(station)
  }

  let curve = straight
  for (let pass = 0; pass <= REFITS && stations.length >= LEAST_POINTS; pass++) {
    const fit = bestFit(stations, step)
    if (!fit) break
    const { length, at } = (curve = fit)
    const found = Array.from({ length: pass < REFITS ? STATIONS : 0 }, (_, i) => {
      const { point, tangent } = at((length * (i + 1)) / STATIONS)
      const station = stationAt({ point, normal: tangent })
      return station?.isWhole && distance(station.centre, point) < station.radius ? [station] : []
    })
    stations = [stations[0], ...found.flat()]
  }
  return curve
}

/** The lowest degree that fits; a low one for a lumpy piece, whose centroids wander. None if all kink. */
function bestFit(stations: Station[], overrun: number): SmoothCurve | undefined {
  const centres = stations.map(({ centre }) => centre)
  const radius = stations.reduce((sum, station) => sum + station.radius, 0) / stations.length
  if (distance(centres[0], centres.at(-1)!) < radius) return undefined
  const isSmooth = ({ length, at }: SmoothCurve): boolean =>
    Array.from({ length: STATIONS + 1 }, (_, i) => at((length * i) / STATIONS).tangent).every(
      (tangent, i, all) => i === 0 || angleBetween(tangent, all[i - 1]) < (SHARPEST * length) / STATIONS / radius,
    )
  const fits = Array.from({ length: HIGHEST_DEGREE }, (_, i) => fittedCurve(centres, i + 1, overrun)).map((fit) =>
    isSmooth(fit) ? fit : undefined,
  )
  const within = (share: number) => fits.find((fit) => fit && fit.error < share * radius)
  return within(EXACT) ?? within(CLOSE / 5) ?? within(CLOSE) ?? fits.slice(0, LUMPY_DEGREE).findLast(Boolean)
}

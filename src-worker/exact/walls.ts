// Where steel runs on from an edge of the part along the way that its piece leaves, its wall is that edge, extruded.
import { cross, distance, dot, length, perpendicular, sub, vectorAt, type Vec3 } from '../geometry/vec3'
import { nextHalfEdge, triangleOfHalfEdge } from '../mesh/topology'
import type { CadEdge } from './brep-text'
import type { CadPart } from './cad-part'
import { curveAt, divisionsOf } from './curves'
import { SNAP, type Patch } from './patches'
import { distanceToSurface, type Surface } from './surfaces'
import { isUntouched, replacePatch, type Tile } from './tiles'

/** In tolerances: the chord error of the edge's mesh, and the inset of the cut. */
const WALL_FIT = 2
/** The sine of the angle by which a facet may miss the direction. */
const PARALLEL = 2e-3

/** `axes` are the directions in which pieces leave. */
export function assignWalls(tiles: Tile[], axes: Vec3[], part: CadPart): void {
  const walls = axes.map(() => new Map<CadEdge, Patch>())
  const fit = WALL_FIT * part.tolerance
  for (const tile of tiles) {
    const { surface } = tile.patch
    const points = [tile, ...tile.mates].flatMap((one) => one.points)
    for (const [k, axis] of axes.entries()) {
      if (!isUntouched(tile) || surface.kind !== 'plane' || Math.abs(dot(surface.axis, axis)) > PARALLEL) continue
      for (const edge of edgesBeside(tile, axis, part)) {
        const patch = walls[k].get(edge) ?? { source: 'tooling', surface: extruded(edge, axis), chord: part.tolerance }
        walls[k].set(edge, patch)
        if (isUntouched(tile) && points.every((p) => distanceToSurface(patch.surface, p) < fit))
          replacePatch([tile, ...tile.mates], patch)
      }
    }
  }
}

/** The curved CAD edges that the tile's rim follows, across the axis and out of the tile's own plane. */
function edgesBeside({ solid, triangles, patch }: Tile, axis: Vec3, part: CadPart): Set<CadEdge> {
  const { mesh, twins, patches } = solid
  const edges = new Set<CadEdge>()
  for (const h of triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])) {
    const own = patches[triangleOfHalfEdge(twins[h])].edges
    if (!own) continue
    const [a, b] = [h, nextHalfEdge(h)].map((g) => vectorAt(mesh.positions, mesh.triangles[g]))
    if (length(cross(axis, sub(b, a))) < Math.max(part.tolerance, 0.1 * distance(a, b))) continue
    const atEnd = part.edgesAt(b)
    for (const edge of part.edgesAt(a).keys()) {
      if (!own.has(edge) || !atEnd.has(edge) || edge.curve.kind === 'line') continue
      const offsets = divisionsOf(edge).map((t) => distanceToSurface(patch.surface, curveAt(edge.curve, t)))
      if (Math.max(...offsets) > SNAP * part.tolerance) edges.add(edge)
    }
  }
  return edges
}

function extruded(edge: CadEdge, axis: Vec3): Surface {
  const { curve } = edge
  const isCircle =
    curve.kind === 'ellipse' && curve.radii[0] === curve.radii[1] && length(cross(cross(curve.x, curve.y), axis)) < 1e-6
  return isCircle
    ? { kind: 'cone', origin: curve.origin, axis, x: perpendicular(axis), radius: curve.radii[0], slope: 0 }
    : { kind: 'extrusion', profile: edge, axis }
}

// A closed mesh as STEP boundary representations with planar faces.
import { boundsOf, boxDiagonal } from '../../geometry/box'
import { add, along, perpendicular, sub, unit, vectorAt, type Vec3 } from '../../geometry/vec3'
import { volumeOf } from '../../mesh/measure'
import { flippedMesh, type Mesh } from '../../mesh/mesh'
import { boxTreeOf, meetingPairs } from '../../mesh/repair/box-tree'
import { withoutDegenerates } from '../../mesh/repair/degenerate'
import { nestedBodies, splitShells } from '../../mesh/repair/nesting'
import { surfaceOf } from '../../mesh/repair/surface'
import { nextHalfEdge, shellsOf, twinsOf } from '../../mesh/topology'
import { planarFaces } from './planar-faces'
import { list, string, type StepFile } from './step-file'

/** In mm: how far float32 rounding can have moved a point of this mesh off its plane. */
export function flatnessOf({ positions }: Mesh): number {
  const box = boundsOf(positions)
  // A mesh far from the origin cannot have come through float32 there.
  return 2e-7 * Math.min(Math.max(...[...box.min, ...box.max].map(Math.abs)), 10 * boxDiagonal(box))
}

/** Booleans leave slivers and ledges narrower than a CAD kernel can tell apart. In units of the flatness. */
const SLIVER = 10

/** Readers join vertices that are in one place, which tears a shell that touches itself. Each copy backs off by `step`. */
function untouching({ positions, triangles }: Mesh, step: number): Mesh {
  const boxes = new Float64Array(2 * positions.length).map(
    (_, i) => positions[3 * Math.floor(i / 6) + (i % 3)] + (i % 6 < 3 ? 0 : step / 4),
  )
  const copies = new Set<number>()
  meetingPairs(boxTreeOf(boxes), (v, w) => (copies.add(v).add(w), true))
  const inward = new Map<number, Vec3>()
  triangles.forEach((v, h) => {
    if (!copies.has(v)) return
    const edge = sub(vectorAt(positions, triangles[nextHalfEdge(h)]), vectorAt(positions, v))
    inward.set(v, add(inward.get(v) ?? [0, 0, 0], unit(edge)))
  })
  const moved = positions.slice()
  for (const [v, direction] of inward) moved.set(along(vectorAt(positions, v), unit(direction), step), 3 * v)
  return { positions: moved, triangles }
}

function addShell(file: StepFile, shell: Mesh, flatness: number): string {
  const mesh = untouching(shell, SLIVER * flatness)
  const { positions, triangles } = mesh
  const twins = twinsOf(mesh)
  const at = (v: number): Vec3 => vectorAt(positions, v)
  const points: string[] = []
  const vertices: string[] = []
  const edges = new Map<number, string>()
  const point = (v: number): string => (points[v] ??= file.point(at(v)))
  const vertex = (v: number): string => (vertices[v] ??= file.add(`VERTEX_POINT('',${point(v)})`))

  function orientedEdge(h: number): string {
    const known = edges.get(twins[h])
    if (known) return file.add(`ORIENTED_EDGE('',*,*,${known},.F.)`)
    const [from, to] = [triangles[h], triangles[nextHalfEdge(h)]]
    const run = sub(at(to), at(from))
    const vector = file.add(`VECTOR('',${file.direction(run.some(Boolean) ? unit(run) : [1, 0, 0])},1.)`)
    const line = file.add(`LINE('',${point(from)},${vector})`)
    const edge = file.add(`EDGE_CURVE('',${vertex(from)},${vertex(to)},${line},.T.)`)
    edges.set(h, edge)
    return file.add(`ORIENTED_EDGE('',*,*,${edge},.T.)`)
  }

  const faces = planarFaces(mesh, twins, flatness).map(({ origin, normal, loops }) => {
    const bounds = loops.map((loop, i) => {
      const edgeLoop = file.add(`EDGE_LOOP('',${list(loop.map(orientedEdge))})`)
      return file.add(`${i ? 'FACE_BOUND' : 'FACE_OUTER_BOUND'}('',${edgeLoop},.T.)`)
    })
    const plane = file.add(`PLANE('',${file.placement(file.point(origin), normal, perpendicular(normal))})`)
    return file.add(`ADVANCED_FACE('',${list(bounds)},${plane},.T.)`)
  })
  return file.add(`CLOSED_SHELL('',${list(faces)})`)
}

/** One solid for each lump of the mesh, with its voids. */
export function addSolids(file: StepFile, name: string, mesh: Mesh): string[] {
  if (twinsOf(mesh).includes(-1)) throw new Error(`The solid ${name} is open, so it cannot be written as STEP.`)
  const flatness = flatnessOf(mesh)
  const { surface } = withoutDegenerates(surfaceOf(mesh), SLIVER * flatness, boxDiagonal(boundsOf(mesh.positions)))
  return nestedBodies(surface, shellsOf(surface), new Set(), flatness).bodies.map((body) => {
    const [outer, ...voids] = splitShells(body, shellsOf(body)).sort((a, b) => volumeOf(b) - volumeOf(a))
    const shell = addShell(file, outer, flatness)
    if (!voids.length) return file.add(`MANIFOLD_SOLID_BREP(${string(name)},${shell})`)
    // A void is written as an outward shell, used in reverse.
    const reversed = voids.map((hollow) =>
      file.add(`ORIENTED_CLOSED_SHELL('',*,${addShell(file, flippedMesh(hollow), flatness)},.F.)`),
    )
    return file.add(`BREP_WITH_VOIDS(${string(name)},${shell},${list(reversed)})`)
  })
}

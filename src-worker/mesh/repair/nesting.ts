// Sorts the shells of a surface into bodies and their voids, and turns them the right way out.
import { boundsOf, boxDiagonal, grownBox, type Box } from '../../geometry/box'
import { along, cross, sub, unit, type Vec3 } from '../../geometry/vec3'
import { meanOf } from '../../geometry/triangle'
import { areaOf, volumeOf } from '../measure'
import { cornersOf, joinedMeshes, triangleCount, vertexCount, type Mesh } from '../mesh'
import { twinsOf } from '../topology'
import { pickedTriangles, turnedOver, type Surface } from './surface'

export interface Body extends Surface {
  closed: boolean
}

interface Shell {
  surface: Surface
  box: Box
  closed: boolean
  /** Signed, as the file has it. */
  volume: number
  turned: boolean
  isVoid: boolean
  voids: Shell[]
}

const SAMPLES = 7

export function joinedSurfaces(surfaces: Surface[]): Surface {
  if (surfaces.length === 1) return surfaces[0]
  const sources = new Uint32Array(surfaces.reduce((sum, surface) => sum + surface.sources.length, 0))
  surfaces.reduce((at, surface) => (sources.set(surface.sources, at), at + surface.sources.length), 0)
  return { ...joinedMeshes(surfaces), sources }
}

/** Each shell with only its own vertices. Shells share none, so one table renumbers them all. */
export function splitShells(surface: Surface, shells: number[][]): Surface[] {
  if (shells.length === 1) return [surface]
  const renumbered = new Int32Array(vertexCount(surface)).fill(-1)
  return shells.map((shell) => {
    const { triangles, sources } = pickedTriangles(surface, shell)
    const positions: number[] = []
    triangles.forEach((v, h) => {
      if (renumbered[v] < 0) renumbered[v] = positions.push(...surface.positions.subarray(3 * v, 3 * v + 3)) / 3 - 1
      triangles[h] = renumbered[v]
    })
    return { positions: new Float64Array(positions), triangles, sources }
  })
}

/** By the crossings of a ray up from the point, whichever way the closed mesh is wound. */
function encloses({ positions: p, triangles }: Mesh, [x, y, z]: Vec3): boolean {
  let winding = 0
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h], b = 3 * triangles[h + 1], c = 3 * triangles[h + 2] // prettier-ignore
    const u = (p[b] - x) * (p[c + 1] - y) - (p[c] - x) * (p[b + 1] - y)
    const v = (p[c] - x) * (p[a + 1] - y) - (p[a] - x) * (p[c + 1] - y)
    const w = (p[a] - x) * (p[b + 1] - y) - (p[b] - x) * (p[a + 1] - y)
    if (u * v > 0 && v * w > 0 && (u * p[a + 2] + v * p[b + 2] + w * p[c + 2]) / (u + v + w) > z)
      winding += Math.sign(u)
  }
  return winding !== 0
}

function contains(outer: Shell, inner: Shell): boolean {
  const nudge = 1e-5 * boxDiagonal(inner.box)
  const { min, max } = grownBox(outer.box, nudge)
  if (inner.box.min.some((x, k) => x < min[k]) || inner.box.max.some((x, k) => x > max[k])) return false
  for (let i = 0; i < SAMPLES; i++) {
    const [a, b, c] = cornersOf(inner.surface, Math.floor(((i + 0.5) / SAMPLES) * triangleCount(inner.surface)))
    // Just within the inner shell, and askew, so that the ray meets no edge of a regular mesh.
    const within = along(meanOf([a, b, c]), unit(cross(sub(b, a), sub(c, a))), -Math.sign(inner.volume) * nudge)
    if (!encloses(outer.surface, along(within, [0.1372, 0.0891, 0], nudge))) return false
  }
  return true
}

/**
 * An inward shell within material is a void; an outward one there is a body of its own, unless the file's winding
 * there is `doubted`. A shell that is inside out takes all within it along. Closed shells thinner than `thin` go.
 */
export function nestedBodies(
  surface: Surface,
  shellTriangles: number[][],
  doubted: Set<number>,
  thin: number,
): { bodies: Body[]; turned: Surface[]; dropped: Surface[] } {
  const split = splitShells(surface, shellTriangles)
  const shells = split
    .map((shell): Shell => {
      const [box, closed, volume] = [boundsOf(shell.positions), !twinsOf(shell).includes(-1), volumeOf(shell)]
      return { surface: shell, box, closed, volume, turned: false, isVoid: false, voids: [] }
    })
    .filter(({ surface, closed, volume }) => !closed || Math.abs(volume) > (thin * areaOf(surface)) / 2)

  const larger: Shell[] = []
  let anyTurned = false
  for (const shell of shells.filter(({ closed }) => closed).sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume))) {
    const unsure = doubted.has(shell.surface.sources[0])
    const mayBeVoid: boolean = unsure || anyTurned || shell.volume < 0
    const around = (other: Shell): boolean =>
      Math.abs(other.volume) > 1.000001 * Math.abs(shell.volume) && contains(other, shell)
    const parent: Shell | undefined = mayBeVoid ? larger.findLast(around) : undefined
    shell.isVoid = !!parent && !parent.isVoid && (unsure || shell.volume < 0 !== parent.turned)
    shell.turned = shell.volume < 0 !== shell.isVoid
    if (shell.isVoid) parent?.voids.push(shell)
    anyTurned ||= shell.turned
    larger.push(shell)
  }

  const kept = new Set(shells.map(({ surface }) => surface))
  const rightWayOut = ({ surface, turned }: Shell): Surface => (turned ? turnedOver(surface, () => true) : surface)
  return {
    bodies: shells
      .filter(({ isVoid }) => !isVoid)
      .map((shell) => ({ ...joinedSurfaces([shell, ...shell.voids].map(rightWayOut)), closed: shell.closed })),
    turned: shells.filter(({ turned }) => turned).map(({ surface }) => surface),
    dropped: split.filter((shell) => !kept.has(shell)),
  }
}

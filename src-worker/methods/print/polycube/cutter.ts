// Makes single cuts, and refuses those that would leave a crumb or a film.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import type { Plane } from '../../../geometry/plane'
import { length } from '../../../geometry/vec3'
import { CREASE } from '../../../mesh/faces'
import { facesOf } from '../../../mesh/flat-faces'
import { borderLoops, halfEdgeVector } from '../../../mesh/loops'
import { areaOf, facetsOf, volumeOf } from '../../../mesh/measure'
import { toleranceOf, type Mesh } from '../../../mesh/mesh'
import { finArea, type Body } from './body'
import { grainOf } from './map'
import { Section } from './section'

/** Of the diagonal: above the rounding of a rotated file in float32, and far below the tolerance. */
const SNAP = 2e-6
/** Shares of the part's volume and area. */
const CRUMB = 5e-4
const MOST_FINS = 0.004

export class Cutter {
  /** The plane of every cut, by its number. Cuts that were tried and dropped are among them. */
  readonly planes: Plane[] = []
  /** The part's larger flat faces. */
  readonly faces: Plane[]
  /** In mm. */
  readonly grain: number
  readonly snap: number
  readonly tolerance: number
  readonly area: number
  private readonly volume: number

  constructor(whole: Mesh) {
    this.grain = grainOf(whole)
    this.snap = SNAP * boxDiagonal(boundsOf(whole.positions))
    this.tolerance = toleranceOf(whole)
    this.area = areaOf(whole)
    this.volume = volumeOf(whole)
    this.faces = flatFaces(whole, this.grain)
  }

  sectionOf(body: Body, plane: Plane): Section {
    return new Section(body, plane, this.snap)
  }

  /**
   * Each seed, a fragment of the section, becomes a body. The other fragments join a neighbour: the one for which
   * `liking` is highest. Undefined if fewer than two sound bodies come of it.
   */
  cut(
    section: Section,
    plane: Plane,
    seeds: number[],
    liking: (fragment: number, seed: number) => number = () => 0,
  ): Body[] | undefined {
    const owners = new Int32Array(section.fragments.length).fill(-1)
    for (const seed of seeds) owners[seed] = seed
    const links = section.caps.flatMap(({ above, below }) => [[above, below], [below, above]]) // prettier-ignore
    for (;;) {
      const open = links.filter(([from, to]) => owners[from] >= 0 && owners[to] < 0)
      if (open.length === 0) break
      const [from, to] = open.reduce((a, b) => (liking(b[1], owners[b[0]]) > liking(a[1], owners[a[0]]) ? b : a))
      owners[to] = owners[from]
    }
    const bodies = section.bodies(owners, this.planes.push(plane) - 1)
    return bodies.length > 1 && this.areSound(bodies, section.body) ? bodies : undefined
  }

  /** The fragments that are large enough to be pieces, judged against a share of their body if that is less. */
  sizeable(section: Section, plane: Plane): number[] {
    const { mesh } = section.body
    const least = Math.min(CRUMB * this.volume, 0.02 * volumeOf(mesh))
    const { areas, normals } = facetsOf(mesh)
    const [x, y, z] = plane.normal
    // Prisms standing on the plane give a fragment's volume without its caps.
    const prism = (t: number): number => {
      let height = -plane.offset
      for (const v of mesh.triangles.subarray(3 * t, 3 * t + 3))
        height += (x * mesh.positions[3 * v] + y * mesh.positions[3 * v + 1] + z * mesh.positions[3 * v + 2]) / 3
      return height * areas[t] * (x * normals[3 * t] + y * normals[3 * t + 1] + z * normals[3 * t + 2])
    }
    return [...section.fragments.keys()].filter(
      (n) => section.fragments[n].reduce((sum, t) => sum + prism(t), 0) > least,
    )
  }

  private areSound(bodies: Body[], parent: Body): boolean {
    // A surface that crosses itself has sections that overlap, and the caps then lose or invent material.
    const volume = bodies.reduce((sum, { mesh }) => sum + volumeOf(mesh), 0)
    if (Math.abs(volume - volumeOf(parent.mesh)) > 1e-9 * this.volume) return false
    const worst = Math.max(...bodies.map(({ mesh }) => finArea(mesh, this.tolerance)))
    return worst < MOST_FINS * this.area || worst < finArea(parent.mesh, this.tolerance)
  }
}

/** Largest first. The facets of a round are left out: they are narrow, and most of their border is smooth. */
function flatFaces(mesh: Mesh, grain: number): Plane[] {
  const { flats, twins, bends } = facesOf(mesh)
  const lengthOf = (edges: number[]): number => edges.reduce((sum, h) => sum + length(halfEdgeVector(mesh, h)), 0)
  return flats.filter(({ area, triangles }) => {
    if (area < 4 * grain ** 2) return false
    const border = borderLoops(triangles, twins).flat()
    const sharp = border.filter((h) => Math.abs(bends[h]) > CREASE)
    return area > 1.5 * grain * lengthOf(border) || lengthOf(sharp) > 0.4 * lengthOf(border)
  })
}

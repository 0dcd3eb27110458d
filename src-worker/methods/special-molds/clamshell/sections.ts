// The part's sections square to a hinge. They are cut once, and then judge any parallel hinge in about a millisecond.
import { cornersOf, triangleCount, type Mesh } from '../../../mesh/mesh'

/** Segments y0, z0, y1, z1 in a plane of constant x, with the material on their left. */
export type Section = number[]

export function sectionsAt(mesh: Mesh, stations: number[]): Section[] {
  const sections = stations.map((): Section => [])
  for (let t = 0; t < triangleCount(mesh); t++) {
    const corners = cornersOf(mesh, t)
    const [low, high] = [Math.min, Math.max].map((extreme) => extreme(corners[0][0], corners[1][0], corners[2][0]))
    stations.forEach((x, i) => {
      if (x < low || x >= high) return
      const ends = [0, 0, 0, 0]
      corners.forEach((a, k) => {
        const b = corners[(k + 1) % 3]
        if (a[0] > x === b[0] > x) return
        // Always from the same end, so that both triangles at an edge get the very same point.
        const [from, to, slot] = a[0] > x ? [b, a, 0] : [a, b, 2]
        const share = (x - from[0]) / (to[0] - from[0])
        for (const c of [1, 2]) ends[slot + c - 1] = from[c] + share * (to[c] - from[c])
      })
      sections[i].push(...ends)
    })
  }
  return sections
}

/** In mm along the radius: the widest band of circles about the hinge on which the mold is caught. */
export interface Catch {
  /** When both halves turn off the part: a circle meets the section more than once. */
  swing: number
  /** When the part lifts along `lift`: a face that looks that way is hidden from the swinging cavity. */
  straight: number
}

/** A stretch of a section along which the radius only rises or only falls. */
interface Stretch {
  near: number
  far: number
  /** The angle at which it crosses a circle is `foot + way × acos(least / radius)`. */
  foot: number
  least: number
  way: number
  holds: boolean
}

/** Sine of the draft below which a wall slides. */
const UPRIGHT = 2e-3

/** The hinge is at (y, z). A straight lift is along +z, and is judged only for a hinge on the −y side of the part. */
export function catchOf(section: Section, y: number, z: number): Catch {
  const stretches: Stretch[] = []
  for (let i = 0; i < section.length; i += 4) {
    const ay = section[i] - y, az = section[i + 1] - z, by = section[i + 2] - y, bz = section[i + 3] - z // prettier-ignore
    const span = Math.sqrt((by - ay) ** 2 + (bz - az) ** 2)
    if (span === 0) continue
    const uy = (by - ay) / span, uz = (bz - az) / span // prettier-ignore
    const start = ay * uy + az * uz, offset = ay * uz - az * uy // prettier-ignore
    const from = Math.sqrt(ay * ay + az * az), to = Math.sqrt(by * by + bz * bz) // prettier-ignore
    const least = Math.abs(offset), way = offset < 0 ? -1 : 1, holds = -uy > UPRIGHT // prettier-ignore
    const foot = Math.atan2(-way * uy, way * uz)
    if (start < 0) stretches.push({ near: start + span > 0 ? least : to, far: from, foot, least, way: -way, holds })
    if (start + span > 0) stretches.push({ near: start < 0 ? least : from, far: to, foot, least, way, holds })
  }
  stretches.sort((a, b) => a.near - b.near)
  const radii = Float64Array.from(stretches.flatMap(({ near, far }) => [near, far])).sort()

  const found = { swing: 0, straight: 0 }
  let [swing, straight, next] = [0, 0, 0]
  let crossed: Stretch[] = []
  for (let i = 1; i < radii.length; i++) {
    const [width, radius] = [radii[i] - radii[i - 1], (radii[i] + radii[i - 1]) / 2]
    if (width < 1e-9 * radius) continue
    while (next < stretches.length && stretches[next].near < radius) crossed.push(stretches[next++])
    crossed = crossed.filter(({ far }) => far > radius)
    // The sine rises with the angle on the part's side of the hinge, and needs no unwrapping.
    const heights = crossed.map(({ foot, least, way }) => Math.sin(foot + way * Math.acos(Math.min(1, least / radius))))
    const top = Math.max(...heights)
    swing = crossed.length > 2 ? swing + width : 0
    straight = crossed.some(({ holds }, k) => holds && heights[k] < top) ? straight + width : 0
    found.swing = Math.max(found.swing, swing)
    found.straight = Math.max(found.straight, straight)
  }
  return found
}

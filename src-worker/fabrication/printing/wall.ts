import { vectorAt } from '../../geometry/vec3'
import { cornersOf, type Triangle } from '../../mesh/mesh'
import type { Build } from './support'

/** An upright facet. In plan it is a segment, and support touches each upright chord of it wholly or not at all. */
export class Wall {
  /** The unit normal in plan. */
  readonly outward: [number, number]
  /** In order along the wall. */
  readonly corners: Triangle
  readonly stations: number[]
  /** The place along the normal of a line that runs just clear of the wall, even if that leans a little. */
  readonly clear: number

  constructor(
    private readonly build: Build,
    triangle: number,
  ) {
    const [nx, ny] = vectorAt(build.facets.normals, triangle)
    const size = Math.sqrt(nx * nx + ny * ny)
    this.outward = [nx / size, ny / size]
    this.corners = cornersOf(build.mesh, triangle).sort(
      (p, q) => this.stationOf(p[0], p[1]) - this.stationOf(q[0], q[1]),
    )
    this.stations = this.corners.map(([x, y]) => this.stationOf(x, y))
    this.clear = Math.max(...this.corners.map(([x, y]) => this.offsetOf(x, y))) + build.wallGap
  }

  stationOf(x: number, y: number): number {
    return this.outward[0] * y - this.outward[1] * x
  }

  offsetOf(x: number, y: number): number {
    return this.outward[0] * x + this.outward[1] * y
  }

  /** In plan, on the line that runs clear of the wall. */
  pointAt(station: number): [number, number] {
    const [nx, ny] = this.outward
    return [nx * this.clear - ny * station, ny * this.clear + nx * station]
  }

  /** For a station strictly between the ends. */
  isTouchedAt(station: number): boolean {
    const [x, y] = this.pointAt(station)
    const z = (this.heightOn(0, 2, station) + this.heightOn(1, station < this.stations[1] ? 0 : 2, station)) / 2
    return this.build.isInSupport(x, y, z)
  }

  /** The share of the facet's area that lies before a station. */
  shareBefore(station: number): number {
    const [a, b, c] = this.stations
    if (station <= a || station >= c) return station <= a ? 0 : 1
    return station < b ? (station - a) ** 2 / ((b - a) * (c - a)) : 1 - (c - station) ** 2 / ((c - a) * (c - b))
  }

  private heightOn(from: number, to: number, station: number): number {
    const { corners, stations } = this
    const share = (station - stations[from]) / (stations[to] - stations[from])
    return corners[from][2] + share * (corners[to][2] - corners[from][2])
  }
}

// Cells are the units that go to a region whole: connected triangles with the directions that free them all.

import { labelsOf } from '../../../mesh/faces'

import { triangleOfHalfEdge } from '../../../mesh/topology'
import { areaOfPatch, type Surface } from '../../../design/undercuts/surface'

export interface Cell {
  triangles: number[]
  area: number
  /** Bit k: direction k frees it. */
  options: number
  /** For each neighbouring cell, this one's half-edges along their border. */
  borders: Map<number, number[]>
}

/** A cell's direction while it has none. */
export const NONE = -1

export const allows = (options: number, k: number): boolean => k >= 0 && ((options >>> k) & 1) === 1

/** The one direction among `options`, or NONE if there are several or none. */
export const onlyOption = (options: number): number => (options & (options - 1) ? NONE : 31 - Math.clz32(options))

export const commonOptions = ({ reach }: Surface, triangles: number[]): number =>
  triangles.reduce((bits, t) => bits & reach[t], -1)

export function cellsOf(surface: Surface, patches: number[][]): Cell[] {
  const labels = labelsOf(patches, surface.areas.length)
  return patches.map((triangles, own) => {
    const borders = new Map<number, number[]>()
    for (const t of triangles) {
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        const other = labels[triangleOfHalfEdge(surface.twins[h])] ?? own
        if (other !== own && !borders.get(other)?.push(h)) borders.set(other, [h])
      }
    }
    return { triangles, area: areaOfPatch(surface, triangles), options: commonOptions(surface, triangles), borders }
  })
}

/** The connected groups of cells that have one direction. */
export function islandsOf(cells: Cell[], owners: Int32Array): number[][] {
  const seen = new Uint8Array(cells.length)
  const islands: number[][] = []
  for (let seed = 0; seed < cells.length; seed++) {
    if (seen[seed] || owners[seed] === NONE) continue
    seen[seed] = 1
    const island = [seed]
    for (const c of island) {
      for (const other of cells[c].borders.keys()) {
        if (seen[other] || owners[other] !== owners[seed]) continue
        seen[other] = 1
        island.push(other)
      }
    }
    islands.push(island)
  }
  return islands
}

/** The direction of each triangle. */
export function byTriangle(surface: Surface, cells: Cell[], owners: Int32Array): Int32Array {
  const result = new Int32Array(surface.areas.length).fill(NONE)
  cells.forEach(({ triangles }, c) => triangles.forEach((t) => (result[t] = owners[c])))
  return result
}

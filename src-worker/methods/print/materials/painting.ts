// From the file's colours and the user's paint to a palette, and an entry of it for each triangle.
import type { z } from 'zod'
import { InputError } from '../../../errors'
import { readMaterials, standInColour } from '../../../formats/read/obj-materials'
import { distance, along, scale, type Vec3 } from '../../../geometry/vec3'
import { facetsOf } from '../../../mesh/measure'
import { triangleCount, type Mesh } from '../../../mesh/mesh'
import type { Part } from '../../../mesh/part'
import { counted } from '../../../mesh/repair/wording'
import { triangleOfHalfEdge, twinsOf } from '../../../mesh/topology'
import { PALETTE } from '../../../result/palette'
import type { paintLayers } from '../../../result/parameter-schema'
import { halfEdgeLength, regionsOf } from './skin'

/** A file with more colours than this is shaded, as a scan is, and is reduced to a few. */
const MOST_FLAT_COLOURS = 128
const SHADED_COLOURS = 4
/** Once colours are merged, regions under this share of the area are noise. */
const SHADED_SPECK = 0.002
const MERGE_ROUNDS = 12
/** The top three bits of each channel. */
const COARSE = 0xe0e0e0

export interface PaintChoices {
  paint: z.output<typeof paintLayers>
  mtl?: string
  colours?: number
  speckArea?: number
}

export interface Painting {
  /** #rrggbb */
  palette: string[]
  colours: Int32Array
  /** How it differs from what was given, a sentence each. */
  changes: string[]
}

const fromHex = (colour: string): number => parseInt(colour.slice(1), 16)
const channelsOf = (colour: number): Vec3 => [colour >> 16, (colour >> 8) & 255, colour & 255]

export function paintingOf(part: Part, choices: PaintChoices): Painting {
  const { areas } = facetsOf(part.mesh)
  const changes: string[] = []
  let rgb = fileColours(part, choices.mtl)
  const found = new Set(rgb).size
  const wanted = choices.colours ?? (found > MOST_FLAT_COLOURS ? SHADED_COLOURS : found)
  if (found > wanted) {
    rgb = merged(rgb, areas, wanted)
    changes.push(`The file's ${counted(found, 'colour')} were merged into ${new Set(rgb).size}.`)
  }
  for (const { colour, triangles } of choices.paint) {
    for (const t of triangles) {
      if (t >= rgb.length) throw new InputError(`Paint lists triangle ${t}, but the part's are 0 to ${rgb.length - 1}.`)
      rgb[t] = fromHex(colour)
    }
  }
  const least = choices.speckArea ?? (found > wanted ? SHADED_SPECK * areas.reduce((sum, area) => sum + area, 0) : 0)
  const specks = least ? absorbSpecks(part.mesh, rgb, areas, least) : 0
  if (specks) changes.push(`${counted(specks, 'speck')} took the surrounding colour.`)

  const numbers = new Map([...new Set(rgb)].map((colour, i) => [colour, i]))
  return {
    palette: [...numbers.keys()].map((colour) => `#${colour.toString(16).padStart(6, '0')}`),
    colours: rgb.map((colour) => numbers.get(colour)!),
    changes,
  }
}

/** 0xrrggbb per triangle. */
function fileColours({ mesh, colours }: Part, library?: string): Int32Array {
  const rgb = new Int32Array(triangleCount(mesh)).map((_, t) =>
    colours ? (colours[3 * t] << 16) | (colours[3 * t + 1] << 8) | colours[3 * t + 2] : fromHex(PALETTE.grey),
  )
  if (library === undefined) return rgb
  const real = new Map([...readMaterials(library)].map(([name, colour]) => [standInColour(name), colour]))
  if (!rgb.some((colour) => real.has(colour)))
    throw new InputError('The material library gives no colour (Kd) to any material that the part lacks one for.')
  return rgb.map((colour) => real.get(colour) ?? colour)
}

/** K-means by area. Each group takes the colour of its member with the most area, so flat colours stay exact. */
function merged(rgb: Int32Array, areas: Float64Array, count: number): Int32Array {
  const totals = new Map<number, number>()
  rgb.forEach((colour, t) => totals.set(colour, (totals.get(colour) ?? 0) + areas[t]))
  const shades = [...totals]
    .map(([colour, area]) => ({ colour, area, point: channelsOf(colour), apart: 1e3, group: 0 }))
    .sort((a, b) => b.area - a.area)
  const offer = (centre: Vec3, group: number): void => {
    for (const shade of shades) {
      const apart = distance(shade.point, centre)
      if (apart < shade.apart) [shade.apart, shade.group] = [apart, group]
    }
  }
  // Shading spreads a colour over many shades, so a seed is weighed by the area of all that are near it.
  const nearby = new Map<number, number>()
  for (const { colour, area } of shades) nearby.set(colour & COARSE, (nearby.get(colour & COARSE) ?? 0) + area)
  const weightOf = ({ colour, apart }: (typeof shades)[number]): number => nearby.get(colour & COARSE)! * apart ** 2
  for (let group = 0; group < count; group++)
    offer(shades.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a)).point, group)
  for (let round = 0; round < MERGE_ROUNDS; round++) {
    const groups = Array.from({ length: count }, () => ({ sum: [0, 0, 0] as Vec3, area: 0 }))
    for (const shade of shades) {
      groups[shade.group].sum = along(groups[shade.group].sum, shade.point, shade.area)
      groups[shade.group].area += shade.area
      shade.apart = Infinity
    }
    groups.forEach(({ sum, area }, group) => offer(scale(sum, 1 / area), group))
  }
  const leaders = new Map(shades.toReversed().map(({ colour, group }) => [group, colour]))
  const replaced = new Map(shades.map(({ colour, group }) => [colour, leaders.get(group)!]))
  return rgb.map((colour) => replaced.get(colour)!)
}

/** Gives each region under `least` mm² the colour that it borders most, in place. Returns how many there were. */
function absorbSpecks(mesh: Mesh, colours: Int32Array, areas: Float64Array, least: number): number {
  const twins = twinsOf(mesh)
  for (let absorbed = 0; ;) {
    const before = absorbed
    // A region that has just grown may be a speck no longer, so it waits for the next pass.
    const grown = new Set<number>()
    for (const region of regionsOf({ mesh, colours })) {
      if (region.reduce((sum, t) => sum + areas[t], 0) >= least) break
      if (region.some((t) => grown.has(t))) continue
      const border = region
        .flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])
        .map((h) => ({ beyond: triangleOfHalfEdge(twins[h]), length: halfEdgeLength(mesh, h) }))
        .filter(({ beyond }) => colours[beyond] !== colours[region[0]])
      if (border.length === 0) continue
      const lengths = new Map<number, number>()
      for (const { beyond, length } of border)
        lengths.set(colours[beyond], (lengths.get(colours[beyond]) ?? 0) + length)
      const [colour] = [...lengths].reduce((a, b) => (b[1] > a[1] ? b : a))
      for (const { beyond } of border) if (colours[beyond] === colour) grown.add(beyond)
      for (const t of region) colours[t] = colour
      absorbed++
    }
    if (absorbed === before) return absorbed
  }
}

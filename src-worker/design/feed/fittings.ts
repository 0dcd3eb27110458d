// What lines the halves up, holds them shut and prises them apart. All of it stands along the block's border.
import { boxCentre, boxSize } from '../../geometry/box'
import { clamp, radians } from '../../geometry/scalar'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from '../parting/outline'
import { planDistance } from '../parting/stations'
import { missing, type Feature } from './assembly'
import { OVERRUN, turned } from './bores'
import { grooveTool } from './grooves'
import { ahead, isClearAlong, leftOf, marginAt, reachToSide, seamUnder, SIDES, STEEL, type Site } from './site'

/** All in mm. */
const GUIDE_DIAMETERS = [25, 20, 16, 12, 10, 8, 6, 4]
const BOLT_PLAY = 0.5
const BOLT_PITCH = 80
const PRY_SLOT = { width: 10, depth: 1.5, length: 5 }
const KEY_DRAFT = radians(20)

/** The path `inset` inside the block's sides: its length, and the point at any distance along it. */
function borderOf({ block }: Site, inset: number): { corners: number[]; length: number; at(s: number): Point } {
  const [length, width] = boxSize(block).map((size) => size - 2 * inset)
  const corners = [0, length, length + width, 2 * length + width]
  const around = 2 * (length + width)
  return {
    corners,
    length: around,
    at(s) {
      const within = ((s % around) + around) % around
      return corners.reduce((p, start, i) => ahead(p, SIDES[i], clamp(within - start, 0, i % 2 ? width : length)), [
        block.min[0] + inset,
        block.min[1] + inset,
      ] as Point)
    },
  }
}

/** For each wish, a distance along the border, the nearest place that fits and is `gap` from the others. */
function along(
  border: ReturnType<typeof borderOf>,
  wishes: number[],
  gap: number,
  fits: (at: Point, others: Point[]) => boolean,
): Point[] {
  const places: Point[] = []
  const shifts = Array.from({ length: 41 }, (_, i) => (Math.ceil(i / 2) * (i % 2 ? 1 : -1) * border.length) / 160)
  for (const wish of wishes) {
    const place = shifts
      .map((shift) => border.at(wish + shift))
      .find((at) => places.every((other) => planDistance(at, other) >= gap) && fits(at, places))
    if (place) places.push(place)
  }
  return places
}

/** Through both halves, with `fromPart` of steel to the cavity. */
function canDrill(site: Site, at: Point, radius: number, fromPart: number): boolean {
  const [bottom, top] = [site.block.min[2], site.block.max[2]]
  const seam = seamUnder(site, at, radius + STEEL / 2)
  return (
    seam !== undefined &&
    seam[1] - seam[0] < 2 * radius &&
    isClearAlong([...site.actions, ...site.taken], [...at, bottom], [...at, top], radius + STEEL) &&
    isClearAlong([site.part], [...at, bottom], [...at, top], radius + fromPart)
  )
}

function drilled({ block }: Site, places: Point[], radius: number): { cavity: Mesh[]; core: Mesh[] } {
  const tools = places.map((at) =>
    turned(at, [
      [block.min[2] - OVERRUN, radius],
      [block.max[2] + OVERRUN, radius],
    ]),
  )
  return { cavity: tools, core: tools }
}

/** Four holes, one of them offset so that the mold closes only one way round. */
export function guideHoles(site: Site): Feature {
  const [length, width] = boxSize(site.block)
  const [x, y] = boxCentre(site.block)
  let [places, diameter]: [Point[], number] = [[], 0]
  for (const size of GUIDE_DIAMETERS.filter((d) => d <= Math.max(6, Math.sqrt(length * width) / 12))) {
    const border = borderOf(site, size / 2 + Math.max(size / 3, 1.5 * STEEL))
    const wishes = border.corners.map((s, i) => s + (i ? 0 : size / 2))
    const found = along(border, wishes, 3 * size, (at, [first]) => {
      const isTwin = first && planDistance(at, [2 * x - first[0], 2 * y - first[1]]) < size / 3
      return !isTwin && canDrill(site, at, size / 2, 2 * STEEL)
    })
    if (found.length > places.length) [places, diameter] = [found, size]
    if (places.length === 4) break
  }
  if (places.length < 2) return missing('guide pins', 'There is no room for guide pins: give the block a thicker wall.')
  return {
    label: 'guide pins',
    cuts: [{ name: 'guide-pin-holes', ...drilled(site, places, diameter / 2) }],
    figures: [
      { key: 'guidePins', label: 'Guide pins', value: places.length },
      { key: 'guidePinDiameter', label: 'Guide pin diameter', value: diameter, unit: 'mm' },
    ],
    details: { guidePins: places.map((at) => ({ at: [...at, site.block.min[2]], diameter })) },
  }
}

/** At the corners, and along sides that are long. On a `shell` that thick, they leave room for a nut beside it. */
export function boltHoles(site: Site, bolt: number, shell = 0): Feature {
  const radius = (bolt + BOLT_PLAY) / 2
  const border = borderOf(site, radius + Math.max(1.25 * STEEL, bolt / 2))
  const wishes = border.corners.flatMap((start, i) => {
    const side = (border.corners[i + 1] ?? border.length) - start
    const count = Math.ceil(side / BOLT_PITCH)
    return Array.from({ length: count }, (_, k) => start + (side * k) / count)
  })
  const fromPart = Math.max(1.5 * STEEL, shell + bolt / 2)
  const hasNutRoom = (at: Point): boolean =>
    !shell ||
    isClearAlong(
      [...site.actions, ...site.taken],
      [...at, site.block.min[2]],
      [...at, site.block.max[2]],
      radius + fromPart,
    )
  const places = along(border, wishes, 4 * bolt, (at) => canDrill(site, at, radius, fromPart) && hasNutRoom(at))
  if (places.length < 2)
    return missing('bolt holes', 'There is no room for bolt holes: strap the mold, or thicken its wall.')
  return {
    label: 'bolt holes',
    cuts: [{ name: 'bolt-holes', ...drilled(site, places, radius) }],
    figures: [{ key: 'bolts', label: `Bolts, M${bolt}`, value: places.length }],
    details: { bolts: places.map((at) => ({ at: [...at, site.block.min[2]], diameter: 2 * radius })) },
  }
}

/** Cones on the core, in sockets that stand `clearance` off them all round. Three, so that they fit only one way. */
export function keys(site: Site, clearance: number): Feature {
  const [length, width] = boxSize(site.block)
  const largest = clamp(Math.min(length, width) / 16, 3, 8)
  const [slope, gap] = [Math.tan(KEY_DRAFT), clearance / Math.cos(KEY_DRAFT)]
  let [places, radius]: [Point[], number] = [[], 0]
  const seamOf = (at: Point, size: number): [number, number] =>
    seamUnder(site, at, size + gap + STEEL / 2) ?? [NaN, NaN]
  for (const size of [largest, 0.75 * largest, 2]) {
    const border = borderOf(site, size + gap + STEEL)
    const wishes = border.corners.slice(0, 3).map((s) => s + 3 * size)
    const found = along(border, wishes, 4 * size, (at) => {
      const [low, high] = seamOf(at, size)
      const others = [site.part, ...site.actions, ...site.taken]
      return (
        high - low < size &&
        high + size + clearance + STEEL < site.block.max[2] &&
        isClearAlong(others, [...at, low], [...at, high + size], size + gap + STEEL)
      )
    })
    if (found.length > places.length) [places, radius] = [found, size]
    if (places.length === 3) break
  }
  if (places.length < 2)
    return missing('keys', 'There is no room for keys where the halves meet: give the mold a thicker wall.')
  const cones = (grown: number, raised: number): Mesh[] =>
    places.map((at) => {
      const [low, high] = seamOf(at, radius)
      const ring = (z: number): [number, number] => [z, radius + grown - (z - low) * slope]
      return turned(at, [ring(low - OVERRUN), ring(high + 0.8 * radius + raised)])
    })
  return {
    label: 'keys',
    cuts: [{ name: 'key-clearance', cavity: cones(gap, clearance), bosses: cones(0, 0) }],
    figures: [
      { key: 'keys', label: 'Keys', value: places.length },
      { key: 'keyClearance', label: 'Key clearance', value: clearance, unit: 'mm' },
    ],
    details: { keys: places.map((at) => ({ at: [...at, seamOf(at, radius)[0]], diameter: 2 * radius })) },
  }
}

/** Notches for a screwdriver on two sides, opposite ones if they have room. */
export function prySlots(site: Site): Feature {
  const [x, y] = boxCentre(site.block)
  const { length, ...section } = PRY_SLOT
  const slots = SIDES.map((side) => {
    const middle = ahead([x, y], side, reachToSide(site, [x, y], side))
    const reach = reachToSide(site, middle, leftOf(side)) - section.width / 2 - STEEL
    for (const share of [0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75, 1, -1]) {
      const from = ahead(middle, leftOf(side), share * reach)
      const stops = [-length, OVERRUN].map((s) => ({ s, ...section }))
      const tool =
        marginAt(site, ahead(from, side, -length)) > 0 &&
        grooveTool(site, { half: 'cavity', from, direction: side, stops })
      if (tool) return tool
    }
    return undefined
  })
  const first = [0, 1].find((i) => slots[i] && slots[i + 2])
  const tools = slots
    .filter((_, i) => first === undefined || i % 2 === first)
    .flatMap((tool) => tool ?? [])
    .slice(0, 2)
  if (tools.length === 0) return missing('pry slots', 'There is no room for pry slots where the halves meet.')
  return {
    label: 'pry slots',
    cuts: [{ name: 'pry-slots', cavity: tools }],
    figures: [{ key: 'prySlots', label: 'Pry slots', value: tools.length }],
  }
}

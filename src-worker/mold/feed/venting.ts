// Vents of an injection mold, where the melt arrives last.
import { clamp } from '../../geometry/scalar'
import { distance, type Vec3 } from '../../geometry/vec3'
import { areaOf } from '../../mesh/measure'
import type { Mesh } from '../../mesh/mesh'
import type { Warning } from '../../result/result'
import type { Material } from '../materials-schema'
import type { Cut, Feature } from './assembly'
import { boreTo, isBorable, seatAt } from './bores'
import { copied, copiedPoint, type Copy } from './cavities'
import { mouthAt, overlapAt, ventTools, type Mouth, type RimPoint } from './mouths'
import { ahead, HALVES, isClear, ringAbout, SIDES, type Half, type Site } from './site'

/** In mm: a gap that air passes and melt does not. Crystalline plastics run thinner. */
const ventDepthOf = (material: Material): number => (/^(pa|pbt|pp|pe|pom)/.test(material) ? 0.015 : 0.03)
const LAND = 1.5
const RELIEF_DEPTH = 0.5
const PIN_DIAMETERS = [2, 1.5, 1]
/** For each cavity. */
const MOST_VENTS = 6
const MOUTHS_TRIED = 12

export interface VentRequest {
  /** In the first cavity, last to fill first. */
  places: Vec3[]
  /** How near to its place a vent must be, in mm. */
  reach: number
  rim: RimPoint[]
  copies: Copy[]
  material: Material
}

/** A land on the parting line if that is near; else the joint of a side action; else a pin, along whose fit air leaves. */
export function injectionVents(site: Site, { places, reach, rim, copies, material }: VentRequest): Feature {
  const area = areaOf(site.part) / copies.length
  const width = clamp(Math.round(Math.sqrt(area) / 25), 2, 6)
  const depth = ventDepthOf(material)
  const grooves: Record<Half, Mesh[]> = { cavity: [], core: [] }
  const pins: Record<Half, Mesh[]> = { cavity: [], core: [] }
  const vents: { kind: 'land' | 'joint' | 'pin'; at: Vec3; diameter?: number }[] = []
  const warnings: Warning[] = []

  const byLand = (mouths: Mouth[], place: Vec3, within: number): boolean => {
    const apart = ({ at, z }: Mouth): number => distance([...at, z], place)
    const near = mouths.filter((mouth) => apart(mouth) < within).sort((a, b) => apart(a) - apart(b))
    return near.slice(0, MOUTHS_TRIED).some((mouth) => {
      const stops = [
        { s: -overlapAt(mouth, width), width, depth },
        { s: LAND, width, depth },
        { s: LAND + RELIEF_DEPTH, width, depth: RELIEF_DEPTH },
      ]
      const tools = ventTools(site, mouth, stops, SIDES)
      return tools && grooves[mouth.half].push(...tools) && vents.push({ kind: 'land', at: [...mouth.at, mouth.z] })
    })
  }
  const byJoint = (place: Vec3): boolean =>
    !isClear(site.actions, place, reach / 2) && vents.push({ kind: 'joint', at: place }) > 0
  const byPin = (place: Vec3): boolean => {
    const points = [0, 1, 2, 3, 4, 5, 6].flatMap((ring) =>
      ringAbout([place[0], place[1]], (reach * ring) / 8, 1 + 6 * ring),
    )
    // A pin's mark belongs on the core's side, which is the back of the part.
    for (const half of HALVES.toReversed()) {
      for (const diameter of PIN_DIAMETERS.filter((d) => d === 1 || d ** 2 < 5e-4 * area)) {
        for (const at of points) {
          const seat = seatAt(site, half, at, diameter / 2, 1)
          if (!seat || distance([...at, seat.near], place) > reach || !isBorable(site, half, seat)) continue
          const tool = boreTo(site, half, seat)
          pins[half].push(tool)
          site.taken.push(tool)
          return vents.push({ kind: 'pin', at: [...at, seat.near], diameter }) > 0
        }
      }
    }
    return false
  }

  for (const copy of copies) {
    const mouths = rim.flatMap(
      ({ at, outward }) =>
        mouthAt(site, { at: copiedPoint(copy, at), outward: ahead([0, 0], outward, copy.turn) }) ?? [],
    )
    const first = vents.length
    for (const place of places.slice(0, MOST_VENTS).map((p) => copied(copy, p))) {
      if (vents.slice(first).some(({ at }) => distance(at, place) < reach)) continue
      if (byLand(mouths, place, reach) || byJoint(place) || byPin(place) || byLand(mouths, place, 2 * reach)) continue
      warnings.push({ message: 'No vent fits where the melt arrives late: air may be trapped and burn.', at: place })
    }
  }
  const cuts: Cut[] = [
    { name: 'vents', ...grooves },
    { name: 'vent-pin-holes', ...pins },
  ]
  return {
    label: 'vents',
    cuts,
    warnings,
    figures: [
      { key: 'vents', label: 'Vents', value: vents.length },
      { key: 'ventDepth', label: 'Vent depth', value: depth, unit: 'mm' },
    ],
    details: { vents },
  }
}

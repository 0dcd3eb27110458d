// A funnel at one air trap and a vent at every other, all of them open at the top of the mold as it is poured.
import { distance, dot, type Vec3 } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import type { Warning } from '../../result/result'
import type { Point } from '../parting/outline'
import type { AirTrap } from './air-traps'
import { toolsOf, type Cut, type Feature } from './assembly'
import { alongSeam, throughHalf } from './pour-channels'
import type { Half, Site } from './site'

export interface Pouring {
  /** Funnel, then vents. */
  features: Feature[]
  /** The funnel's opening onto the part; 0 without one. */
  neck: number
  vents: number
  unvented: number
}

interface Opening {
  at: Vec3
  cuts: Cut[]
}

/** Shares of the wanted size that are tried in turn. */
const NECKS = [1, 0.75, 0.55, 0.4, 0.3, 0.2, 0.12]
const VENTS = [1, 0.66, 0.4]
/** In mm. */
const LEAST_NECK = 1
const LEAST_VENT = 0.5
const PLACES_TRIED = 40

/** `up` is an axis of the block, and `outline` holds points of the outer parting line. */
export function pouringOf(
  bare: Site,
  outline: Point[],
  traps: AirTrap[],
  up: Vec3,
  neck: number,
  vent: number,
): Pouring {
  const site = { ...bare, taken: [...bare.taken] }
  const access = up[2] ? throughHalf(site, up[2] > 0 ? 'cavity' : 'core') : alongSeam(site, outline, [up[0], up[1]])
  const places = traps.map(access.places)
  const open = (kind: 'funnel' | 'vent', on: Site, among: Vec3[], size: number): Opening | undefined => {
    for (const at of among.slice(0, PLACES_TRIED)) {
      const cuts = access[kind](on, at, size)
      if (cuts) return { at, cuts }
    }
    return undefined
  }
  const ventAt = (on: Site, among: Vec3[]): Opening | undefined =>
    VENTS.reduce<Opening | undefined>(
      (found, share) => found ?? open('vent', on, among, Math.max(LEAST_VENT, share * vent)),
      undefined,
    )

  // Vents are laid first, so that the funnel narrows to spare them. It takes the place of one, the highest that it can.
  const vents = places.map((among) => ventAt(site, among))
  const sparing = (fed: number): Site => ({
    ...site,
    taken: [...site.taken, ...vents.flatMap((opening, i) => (opening && i !== fed ? toolsOf(opening.cuts) : []))],
  })
  let funnel: (Opening & { fed: number; neck: number }) | undefined
  for (const size of NECKS.map((share) => share * neck).filter((size) => size >= LEAST_NECK)) {
    for (let fed = 0; fed < traps.length && !funnel; fed++) {
      const opening = open('funnel', sparing(fed), places[fed], size)
      if (opening) funnel = { ...opening, fed, neck: size }
    }
  }
  const unvented = traps.filter((_, i) => !vents[i] && i !== funnel?.fed)
  if (funnel) {
    // Air cannot leave by a full funnel, so its crest gets a vent too: at the far end, or else on the seam beside it.
    const { at, fed, cuts } = funnel
    const far = places[fed].toSorted((a, b) => distance(b, at) - distance(a, at))
    const near = (p: Vec3): boolean => distance(p, at) > neck / 2 + vent && distance(p, at) < neck + 4 * vent + 4
    const beside = up[2]
      ? []
      : outline
          .map((p): Vec3 => [...p, at[2]])
          .filter(near)
          .sort((a, b) => dot(b, up) - dot(a, up))
    const rest = { ...site, taken: [...site.taken, ...toolsOf(cuts)] }
    vents[fed] = ventAt(rest, far) ?? ventAt(rest, beside)
  }

  const made = vents.flatMap((opening) => opening ?? [])
  const toolsIn = (half: Half): Mesh[] => made.flatMap(({ cuts }) => cuts.flatMap((cut) => cut[half] ?? []))
  const snap: Warning[] = [
    {
      message: 'The funnel runs through one half: twist its slug off at the neck before you open the mold.',
      at: funnel?.at,
    },
  ]
  const features: Feature[] = [
    {
      label: 'funnel',
      cuts: funnel?.cuts ?? [],
      warnings: funnel ? (up[2] ? snap : []) : [{ message: 'No funnel fits at any high point of the part.' }],
      figures: funnel && [{ key: 'sprueDiameter', label: 'Sprue', value: funnel.neck, unit: 'mm' }],
      details: { gates: funnel ? [funnel.at] : [] },
    },
    {
      label: 'vents',
      cuts: [{ name: 'vents', sets: true, cavity: toolsIn('cavity'), core: toolsIn('core') }],
      warnings: unvented.map(({ peak }) => ({
        message: 'No vent reaches this air trap: tilt the mold while you pour, or drill one.',
        at: peak,
      })),
      figures: [{ key: 'vents', label: 'Vents', value: made.length }],
      details: { vents: made.map(({ at }) => ({ kind: up[2] ? 'bore' : 'groove', at })) },
    },
  ]
  return { features, neck: funnel?.neck ?? 0, vents: made.length, unvented: unvented.length }
}

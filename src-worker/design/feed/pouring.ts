// A funnel at one air trap of each body and a vent at every other, all of them open at the top of the mold as it is poured.
import { cross, distance, dot, length, sub, type Vec3 } from '../../geometry/vec3'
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
  /** For each body, its funnel's opening onto it; 0 without one. */
  necks: number[]
  vents: number
  unvented: number
}

/** A body of the part. */
export interface Casting {
  centre: Vec3
  /** The neck that its funnel should have, in mm. */
  neck: number
  /** The indices of its air traps, highest first. */
  traps: number[]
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

/** Each name is one solid of the result. */
function mergedByName(cuts: Cut[]): Cut[] {
  return [...new Set(cuts.map(({ name }) => name))].map((name) => {
    const same = cuts.filter((cut) => cut.name === name)
    return {
      ...same[0],
      cavity: same.flatMap(({ cavity = [] }) => cavity),
      core: same.flatMap(({ core = [] }) => core),
    }
  })
}

/** `up` is an axis of the block, and `outline` holds points of the outer parting line. */
export function pouringOf(
  bare: Site,
  outline: Point[],
  traps: AirTrap[],
  up: Vec3,
  castings: Casting[],
  vent: number,
): Pouring {
  const site = { ...bare, taken: [...bare.taken] }
  const access = up[2] ? throughHalf(site, up[2] > 0 ? 'cavity' : 'core') : alongSeam(site, outline, [up[0], up[1]])
  const places = traps.map(access.places)
  const open = (among: Vec3[], cutsAt: (at: Vec3) => Cut[] | undefined): Opening | undefined => {
    for (const at of among.slice(0, PLACES_TRIED)) {
      const cuts = cutsAt(at)
      if (cuts) return { at, cuts }
    }
    return undefined
  }
  const ventAt = (on: Site, among: Vec3[]): Opening | undefined =>
    VENTS.reduce<Opening | undefined>(
      (found, share) => found ?? open(among, (at) => access.vent(on, at, Math.max(LEAST_VENT, share * vent))),
      undefined,
    )

  // Vents are laid first, so that the funnel narrows to spare them. It takes the place of one, the highest that it can.
  const vents = places.map((among) => ventAt(site, among))
  const sparing = (fed: number): Site => ({
    ...site,
    taken: [...site.taken, ...vents.flatMap((opening, i) => (opening && i !== fed ? toolsOf(opening.cuts) : []))],
  })
  const funnels = castings.map((casting) => {
    const others = castings.filter((other) => other !== casting)
    const spacing = Math.min(...others.map(({ centre }) => length(cross(sub(centre, casting.centre), up))))
    for (const neck of NECKS.map((share) => share * casting.neck).filter((size) => size >= LEAST_NECK)) {
      for (const fed of casting.traps) {
        const on = sparing(fed)
        const opening = open(places[fed], (at) => access.funnel(on, at, neck, spacing))
        if (!opening) continue
        site.taken.push(...toolsOf(opening.cuts))
        vents[fed] = undefined
        return { ...opening, fed, neck, wanted: casting.neck }
      }
    }
    return undefined
  })
  const built = funnels.flatMap((funnel) => funnel ?? [])
  const unvented = traps.filter((_, i) => !vents[i] && built.every(({ fed }) => fed !== i))
  for (const { at, fed, wanted: neck } of built) {
    // Air cannot leave by a full funnel, so its crest gets a vent too: at the far end, or else on the seam beside it.
    const far = places[fed].toSorted((a, b) => distance(b, at) - distance(a, at))
    const near = (p: Vec3): boolean => distance(p, at) > neck / 2 + vent && distance(p, at) < neck + 4 * vent + 4
    const beside = up[2]
      ? []
      : outline
          .map((p): Vec3 => [...p, at[2]])
          .filter(near)
          .sort((a, b) => dot(b, up) - dot(a, up))
    vents[fed] = ventAt(site, far) ?? ventAt(site, beside)
  }

  const made = vents.flatMap((opening) => opening ?? [])
  const toolsIn = (half: Half): Mesh[] => made.flatMap(({ cuts }) => cuts.flatMap((cut) => cut[half] ?? []))
  const snap: Warning = {
    message: `${built.length > 1 ? 'Each' : 'The'} funnel runs through one half: twist its slug off at the neck before you open the mold.`,
    at: built[0]?.at,
  }
  const narrowest = Math.min(...built.map(({ neck }) => neck))
  const features: Feature[] = [
    {
      label: 'funnel',
      cuts: mergedByName(built.flatMap(({ cuts }) => cuts)),
      warnings: built.length ? (up[2] ? [snap] : []) : [{ message: 'No funnel fits at any high point of the part.' }],
      figures: built.length ? [{ key: 'sprueDiameter', label: 'Sprue', value: narrowest, unit: 'mm' }] : [],
      details: { gates: built.map(({ at }) => at) },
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
  return { features, necks: funnels.map((funnel) => funnel?.neck ?? 0), vents: made.length, unvented: unvented.length }
}

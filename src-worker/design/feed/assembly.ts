// Cuts features into the bare mold and verifies the outcome, leaving out any feature that spoils it.
import { joinedMeshes, toleranceOf, triangleCount, type Mesh } from '../../mesh/mesh'
import {
  isPiece,
  type Fault,
  type Figure,
  type Json,
  type Solid,
  type Verification,
  type Warning,
} from '../../result/result'
import { verificationOf } from '../../result/verify'
import { motionFaults } from '../../result/verify-motion'
import { kernel, scoped, toMesh, toSolid, type Manifold } from '../../solid/manifold'
import { bodiesOf } from '../cut/stock'
import { HALVES, isHalf, type Half, type Mold, type Site } from './site'

/** In mm: far thinner than a vent or a key's clearance. */
const SPECK = 1e-3

/** One `void` solid: what its tools take from each half. */
export interface Cut extends Partial<Record<Half, Mesh[]>> {
  name: string
  /** Material sets in it, and must come out with the part. */
  sets?: boolean
  /** Steel that the core gains inside the cut. */
  bosses?: Mesh[]
}

/** Cuts that stand or fall together, and what is said of them if they stand. */
export interface Feature {
  /** As in "The … had to be left out". */
  label: string
  cuts: Cut[]
  /** The mold is trimmed to this. */
  envelope?: Mesh
  figures?: Figure[]
  warnings?: Warning[]
  details?: { [key: string]: Json | undefined }
}

export interface Assembly extends Mold {
  features: Feature[]
  verification: Verification
}

export const toolsOf = (cuts: Cut[]): Mesh[] => [
  ...new Set(cuts.flatMap((cut) => HALVES.flatMap((half) => cut[half] ?? []))),
]

/** Notes the feature's room as taken. */
export function placed(site: Site, feature: Feature): Feature {
  site.taken.push(...toolsOf(feature.cuts))
  return feature
}

/** A feature that is not there, and why. */
export const missing = (label: string, message: string): Feature => ({ label, cuts: [], warnings: [{ message }] })

/** The mold with all the features. Its verification may hold faults. */
export function assembled(bare: Mold, features: Feature[]): Assembly {
  const cuts = features.flatMap((feature) => feature.cuts)
  const mold = cutMold(bare, cuts, features.find(({ envelope }) => envelope)?.envelope)
  const { tolerance, faults } = verificationOf(mold)
  const setting = mold.solids.filter(({ name }) => cuts.some((cut) => cut.sets && cut.name === name))
  faults.push(...setting.flatMap((solid) => releaseFaults(mold, solid, tolerance)))
  return { ...mold, features, verification: { tolerance, faults } }
}

/** The mold with as many of the features as it can take, first ones first. It has faults only if `bare` has. */
export function salvaged(bare: Mold, features: Feature[]): Assembly {
  let best = assembled(bare, [])
  if (best.verification.faults.length) return best
  for (const feature of features) {
    const trial = feature.cuts.length || feature.envelope ? assembled(bare, [...best.features, feature]) : undefined
    const [fault] = trial?.verification.faults ?? []
    const note = fault && missing(feature.label, `The ${feature.label} had to be left out: ${fault.message}.`)
    best = trial && !fault ? trial : { ...best, features: [...best.features, note ?? feature] }
  }
  return best
}

/** The verifier passes over voids, but what sets in this one is as solid as the part and moves with it. */
export function releaseFaults({ solids, steps }: Mold, { name, mesh }: Solid, tolerance: number): Fault[] {
  return solids.filter(isPiece).flatMap((piece) => {
    // A step that moves neither stays in the list, because the next one may be simultaneous with it.
    const theirs = steps.map((step) => ({
      ...step,
      move: step.move.flatMap((mover) => (mover === 'part' ? name : mover === piece.name ? mover : [])),
    }))
    return motionFaults([{ name, role: 'part', mesh }, piece], theirs, tolerance)
  })
}

function cutMold({ whole, solids, steps }: Mold, cuts: Cut[], envelope?: Mesh): Mold {
  if (cuts.length === 0 && !envelope) return { whole, solids, steps }
  const tolerance = toleranceOf(solids[0].mesh)
  return scoped((own) => {
    const united = (meshes: Mesh[]): Manifold => own(kernel.Manifold.union(meshes.map((mesh) => own(toSolid(mesh)))))
    const limit = envelope && united([envelope])
    const trimmed = (mesh: Mesh): Manifold => (limit ? own(united([mesh]).intersect(limit)) : united([mesh]))
    const changed = solids.filter((solid) => isHalf(solid.name) || (limit && isPiece(solid)))
    const steel = Object.fromEntries(changed.map(({ name, mesh }) => [name, trimmed(mesh)]))

    const voids = cuts.flatMap((cut): Solid[] => {
      const taken = HALVES.flatMap((half) => {
        if (!cut[half]?.length) return []
        const [inside, outside] = steel[half].split(united(cut[half])).map(own)
        steel[half] = outside
        return inside
      })
      let empty = own(kernel.Manifold.union(taken))
      if (cut.bosses) {
        const bosses = united(cut.bosses)
        steel.core = own(steel.core.add(bosses))
        empty = own(empty.subtract(bosses))
      }
      // Uniting the two halves' shares leaves specks along the seam.
      const mesh = joinedMeshes(bodiesOf(toMesh(empty), SPECK))
      return triangleCount(mesh) ? [{ name: cut.name, role: 'void', mesh }] : []
    })
    const pieces = solids.map((solid) =>
      steel[solid.name] ? { ...solid, mesh: joinedMeshes(bodiesOf(toMesh(steel[solid.name]), tolerance)) } : solid,
    )
    return { whole: limit ? toMesh(trimmed(whole)) : whole, solids: [...pieces, ...voids], steps }
  })
}

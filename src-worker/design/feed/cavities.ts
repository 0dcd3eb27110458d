// Several cavities: copies of the one verified block, turned and never mirrored, and joined side to side.
import { boxSize } from '../../geometry/box'
import { sub, type Vec3 } from '../../geometry/vec3'
import { joinedMeshes, movedMesh, type Mesh } from '../../mesh/mesh'
import type { Solid, Step } from '../../result/result'
import { kernel, scoped, toMesh, toSolid } from '../../solid/manifold'
import type { Point } from '../parting/outline'
import { ahead, isHalf, leftOf, planDot, reachToSide, seamAt, SIDES, type Mold, type Site } from './site'

/** A copy is the first cavity, turned half round the pull if `turn` is −1, and then shifted. */
export interface Copy {
  turn: 1 | -1
  shift: Point
}

export interface Layout {
  /** The first stays where it is. */
  copies: Copy[]
  /** The middle of each pair of cavities, where their runners meet. */
  junctions: Point[]
}

export const SINGLE: Layout = { copies: [{ turn: 1, shift: [0, 0] }], junctions: [] }

export const copiedPoint = ({ turn, shift }: Copy, p: Point): Point => ahead(shift, p, turn)
export const copied = (copy: Copy, [x, y, z]: Vec3): Vec3 => [...copiedPoint(copy, [x, y]), z]
export const copiedMesh = (copy: Copy, mesh: Mesh): Mesh => movedMesh(mesh, (p) => copied(copy, p))

/** The layouts of 2 or 4 in which no side action meets a neighbour: one for each side on which a pair can join. */
export function layoutsOf(site: Site, { steps }: Mold, count: number): Layout[] {
  // Inner actions move only after the mold has opened.
  const opens = steps.findIndex(({ move }) => move.includes('cavity'))
  const isFree = (side: Point): boolean => {
    const face = reachToSide(site, [0, 0], side) - site.tolerance
    const touches = ({ positions }: Mesh): boolean =>
      positions.some((x, i) => i % 3 === 0 && planDot([x, positions[i + 1]], side) > face)
    return !site.actions.some(touches) && steps.slice(0, opens).every(({ direction }) => planDot(direction, side) < 0.9)
  }
  return SIDES.flatMap((side) => {
    const along = leftOf(side)
    if (!(count === 2 ? [side] : [side, along, leftOf(leftOf(along))]).every(isFree)) return []
    const junction = ahead([0, 0], side, reachToSide(site, [0, 0], side))
    const pitch = Math.abs(planDot(boxSize(site.block), along))
    const rows = count === 2 ? [0] : [0, pitch]
    const copies = rows.flatMap((row): Copy[] => [
      { turn: 1, shift: ahead([0, 0], along, row) },
      { turn: -1, shift: ahead(ahead(junction, junction, 1), along, row) },
    ])
    return { copies, junctions: rows.map((row) => ahead(junction, along, row)) }
  })
}

/** One part solid with a body per cavity, one cavity half and one core. Side actions are copied: slide-1-b and so on. */
export function repeated(mold: Mold, { copies }: Layout): Mold {
  if (copies.length === 1) return mold
  const joined = (mesh: Mesh): Mesh =>
    scoped((own) => {
      const solid = own(toSolid(mesh))
      const moved = copies.map(({ turn, shift }) => own(own(solid.scale([turn, turn, 1])).translate([...shift, 0])))
      return toMesh(own(kernel.Manifold.union(moved)))
    })
  // Rounded as the joined halves are.
  const apart = (mesh: Mesh): Mesh[] =>
    copies.map((copy) => ({ ...mesh, positions: copiedMesh(copy, mesh).positions.map(Math.fround) }))
  const isShared = (name: string): boolean => name === 'part' || isHalf(name)
  const nameOf = (name: string, i: number): string => (i === 0 || isShared(name) ? name : `${name}-${'abcd'[i]}`)

  const solids = mold.solids.flatMap(({ name, role, mesh }): Solid[] =>
    isShared(name)
      ? [{ name, role, mesh: name === 'part' ? joinedMeshes(apart(mesh)) : joined(mesh) }]
      : apart(mesh).map((own, i) => ({ name: nameOf(name, i), role, mesh: own })),
  )
  const steps = mold.steps.flatMap((step): Step[] =>
    step.move.some(isShared)
      ? [{ ...step, move: [...new Set(copies.flatMap((_, i) => step.move.map((name) => nameOf(name, i))))] }]
      : copies.map((copy, i) => ({
          ...step,
          move: step.move.map((name) => nameOf(name, i)),
          direction: sub(copied(copy, step.direction), copied(copy, [0, 0, 0])),
        })),
  )
  return { whole: joined(mold.whole), solids, steps }
}

/** The highest upright step in the parting surface between a cavity and the one across from it. */
export function stepBetween(site: Site, { junctions: [junction] }: Layout): number {
  if (!junction) return 0
  const side = ahead([0, 0], junction, 1 / Math.hypot(...junction))
  const reach = reachToSide(site, junction, leftOf(side))
  const heightAt = (share: number): number => seamAt(site, ahead(junction, leftOf(side), share * reach)) ?? 0
  return Math.max(...Array.from({ length: 10 }, (_, i) => Math.abs(heightAt((i + 1) / 10) - heightAt(-(i + 1) / 10))))
}

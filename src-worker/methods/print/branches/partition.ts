// Cuts the branches off, last printed first, so that what is left is always just what a branch is printed onto.
import { boundsOf, boxDiagonal } from '../../../geometry/box'
import { frameAlong } from '../../../geometry/frame'
import { degrees, seededRandom } from '../../../geometry/scalar'
import { meanOf } from '../../../geometry/triangle'
import { angleBetween, Z, type Vec3 } from '../../../geometry/vec3'
import { meshOutOf, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { heightOver, type BuildPlane } from '../../../mesh/section'
import { kernel, scoped, toMesh, toSolid } from '../../../solid/manifold'
import { Saw, type Piece } from '../../../solid/saw'
import { sidesOf } from '../../../fabrication/multi-axis/cut'
import type { Stance } from '../../../fabrication/multi-axis/stance'
import type { Cluster } from './clusters'
import { spreadOf } from './head'
import { jointTrials, type Search } from './joint'
import { FAULTS, Judge, type Machine, type Trial } from './trial'

export interface Branch {
  mesh: Mesh
  base: BuildPlane
  /** It is all that lay above its base within this distance of the base's point. */
  reach: number
  /** As in `Trial`. */
  area: number
  gain: number
  outline: Vec3[]
}

/** A joint at which no base plane was found. The cluster stays on its parent. */
export interface FailedJoint {
  cluster: number
  parent: number
  reason: string
  at: Vec3
}

export interface Partition {
  trunk: Mesh
  /** In build order. */
  branches: Branch[]
  failedJoints: FailedJoint[]
}

export interface PartitionSettings extends Machine, Search {
  seed: number
  /** A cut may run through the base of a later branch, which then stands on two pieces. */
  mayStraddle?: boolean
  /** What a mm² of base section costs, in mm² of overhang. */
  seamCost: number
  /** In mm². If given, the clusters only suggest where to look, and a cut must save this much overhang. */
  leastGain?: number
}

/** Faults that a small shift or turn often mends. */
const NEAR_MISSES = ['collides', 'table', 'straddles', 'film']
/** Planes that are tried on the solid, where rounding can still spoil one. */
const CUT_TRIES = 3
/** A cluster with less of itself left than this has gone with another's branch. */
const LEAST_LEFT = 0.2

/** Takes further branches from the trunk of `start`. They are printed before those that it has. */
export function partitioned(
  start: Partition,
  clusters: Cluster[],
  stance: Stance,
  settings: PartitionSettings,
): Partition {
  const { leastGain, headRadius } = settings
  const { mesh: whole } = stance
  const tolerance = toleranceOf(whole)
  const random = seededRandom(settings.seed)
  const branches = [...start.branches]
  const failedJoints: FailedJoint[] = []
  const isLeft = (p: Vec3): boolean =>
    branches.every(({ base, reach }) => heightOver(base, p) <= 0 || spreadOf(base, [p]) > reach)

  const descends = (k: number, from: number): boolean => k === from || (k > 0 && descends(clusters[k].parent, from))

  return scoped((own) => {
    const saw = new Saw(own, tolerance)
    let rest: Piece = { solid: own(toSolid(start.trunk)), mesh: start.trunk }

    /** The head's room is known to be empty, so a cylinder inside it takes the child and nothing else. */
    function sidesWithin(plane: BuildPlane, radius: number): ReturnType<typeof sidesOf> {
      const tall = 2 * boxDiagonal(boundsOf(whole.positions))
      const upright = toMesh(own(kernel.Manifold.cylinder(tall, radius, radius, 96)))
      const cutter = own(toSolid(meshOutOf(frameAlong(plane.normal, undefined, plane.point), upright)))
      const [above, below] = rest.solid.split(cutter).map((side) => saw.bodiesOf(own(side)))
      return { above, below }
    }

    function cut({ plane, area, gain, spread, outline }: Trial): boolean {
      const reach = spread + (headRadius ?? Infinity) / 2
      const { above, below } = reach < Infinity ? sidesWithin(plane, reach) : sidesOf(saw, rest, plane)
      if (above.length !== 1 || below.length !== 1) return false
      branches.unshift({ mesh: above[0].mesh, base: plane, reach, area, gain, outline })
      rest = below[0]
      return true
    }

    for (let i = clusters.length - 1; i > 0; i--) {
      const cluster = clusters[i]
      const left = clusters.map(({ points }) => points.filter(isLeft))
      if (left[i].length <= LEAST_LEFT * cluster.points.length) continue
      const claim = {
        own: left[i],
        pointArea: cluster.area / cluster.points.length,
        others: leastGain === undefined ? left.filter((_, k) => !descends(k, i)) : [],
        bases: settings.mayStraddle ? [] : branches.map(({ outline }) => outline),
        isHasty: leastGain !== undefined,
      }
      const judge = new Judge(rest.mesh, settings, stance, settings.seamCost)
      const isPromising = ({ fault, gain, area }: Trial): boolean =>
        leastGain === undefined ||
        (fault && fault !== 'droops' ? NEAR_MISSES.includes(fault) : gain + (settings.seamCost * area) / 2 > 0)
      const trials = jointTrials(cluster, clusters[cluster.parent], (plane) => judge.trial(plane, claim), settings, random, isPromising) // prettier-ignore
      const sound = trials.filter(({ fault, gain }) => !fault && gain > (leastGain ?? -Infinity))
      if (sound.slice(0, CUT_TRIES).some(cut) || leastGain !== undefined) continue
      const { fault = 'film', plane } = trials[0] ?? {}
      const alsoDroops = fault !== 'droops' && plane && degrees(angleBetween(plane.normal, Z)) >= settings.maxTilt
      const reason = alsoDroops ? `${FAULTS[fault]}; and ${FAULTS.droops}` : FAULTS[fault]
      failedJoints.unshift({ cluster: i, parent: cluster.parent, reason, at: meanOf(cluster.border) })
    }
    return { trunk: rest.mesh, branches, failedJoints }
  })
}

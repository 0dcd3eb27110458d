// One way of building a part around its channel, measured on the finished blocks.
import { vectorAt, type Vec3 } from '../../../geometry/vec3'
import { subMesh, toleranceOf, type Mesh } from '../../../mesh/mesh'
import { stanceOf, type Stance } from '../../../fabrication/multi-axis/stance'
import { blocksOf, looseBody, wallGauge, type Block, type WallTilt } from './blocks'
import type { Channel } from './channels'
import { scanned, type Obstacle, type ScanSettings } from './scan'

export interface Plan {
  stance: Stance
  blocks: Block[]
  /** For each body of each block. */
  walls: WallTilt[][]
  /** Of the wall that leans too far, in mm². */
  unsupported: number
  /** Why some does. */
  obstacle?: Obstacle
  /** Its planes are square to the channel all the way, and leave no wall unsupported. */
  isFollowed?: boolean
}

/** A block must earn its place by freeing this share of the wall that would be left without it. */
const WORTH_A_BLOCK = 0.02

/** Of equals, the first. */
export function bestOf(plans: Plan[]): Plan {
  const costOf = ({ unsupported, blocks }: Plan): number => unsupported * (1 + WORTH_A_BLOCK) ** blocks.length
  return plans.reduce((a, b) => ((costOf(b) - costOf(a) || b.blocks.length - a.blocks.length) < 0 ? b : a))
}

/** The plan that follows the channel if that needs no support, or else the one that leaves least wall unsupported. */
export function planOf(part: Mesh, channel: Channel, up: Vec3, settings: ScanSettings): Plan {
  const stance = stanceOf(part, up)
  const wall = subMesh(stance.mesh, channel.triangles)
  const gauge = wallGauge(stance, channel.triangles, settings.overhangAngle)
  const measured = (blocks: Block[]): Plan => {
    const walls = blocks.map(({ base, bodies }) => bodies.map((body) => gauge(body, base)))
    const loose = looseBody(blocks, toleranceOf(stance.mesh))
    if (loose) {
      const obstacle = { reason: 'A body would begin in the air', at: vectorAt(loose.positions, 0) }
      return { stance, blocks, walls, unsupported: Infinity, obstacle }
    }
    return { stance, blocks, walls, unsupported: walls.flat().reduce((sum, { area }) => sum + area, 0) }
  }

  const scan = scanned(wall, stance, settings)
  const followed = measured(blocksOf(stance, scan.planes))
  if (followed.unsupported === 0) return { ...followed, isFollowed: true }
  const starts = scan.planes.length ? [scan.planes, []] : [[]]
  const best = bestOf([followed, ...starts.map((planes) => measured(blocksOf(stance, planes, { wall, settings })))])
  if (best.unsupported === 0) return best
  const obstacle = followed.obstacle ??
    scan.obstacle ?? {
      reason: "A later plane's upper side takes in another stretch of the channel, which then leans too far",
      at: followed.walls.flat().find(({ area }) => area > 0)!.at!,
    }
  return { ...best, obstacle }
}

// For chosen directions: the patches, the part as it will be molded, and the orders in which the pieces might come off.
import { directionInto, pointInto, type Frame } from '../../geometry/frame'
import { sub, type Vec3 } from '../../geometry/vec3'
import { meshInto, type Mesh } from '../../mesh/mesh'
import { moldFrame, setupOf, type Setup } from '../setup'
import { airOf, type Air, type Claim, type Patches } from './air'
import type { Brief } from './brief'
import { deformed } from './deformation'
import { ordersOf, type Order } from './order'
import { patchesOf, segmented } from './segmentation'
import type { Survey } from './survey'

export interface Layout {
  chosen: number[]
  /** The mold's frame, in the survey's. The setup's is in the file's. */
  frame: Frame
  setup: Setup
  patches: Patches
  /** The part as it came, in the mold's frame, with the patches' triangles. */
  original: Mesh
  isBent: boolean
  /** Best first. */
  orders: Order[]
  /** Patches beyond one a piece. */
  strays: number
}

/** In deviations. Fills take the rest. */
const BEND = 0.5

/** `missed` is air, in the survey's frame, that may not be filled. */
export function layoutOf(
  { part, centre, sites, sight }: Survey,
  brief: Brief,
  chosen: number[],
  missed: Vec3[],
): Layout {
  const labels = segmented(sites, sight, chosen)
  const directions = chosen.map((d) => sight.directions[d])
  const bent = brief.bends ? deformed(sites, labels, directions, BEND * brief.deviation, brief.draft) : sites.mesh
  const isBent = bent !== sites.mesh
  const inFile = moldFrame(part, directions[0], brief.mold)
  const frame = { ...inFile, origin: sub(inFile.origin, centre) }
  const setup = {
    // A part that is not bent keeps its own triangles.
    ...setupOf({ frame: isBent ? frame : inFile, mesh: isBent ? bent : part, parameters: brief.mold }),
    frame: inFile,
    fillDepth: brief.limit * frame.scale * (isBent ? 1 - BEND : 1),
  }
  const patches = {
    sites,
    labels,
    mesh: meshInto(frame, bent),
    directions: directions.map((d, label): Vec3 => (label < 2 ? [0, 0, 1 - 2 * label] : directionInto(frame, d))),
  }
  const orders = ordersOf(airFor({ frame, setup, patches }, brief, missed, []))
  const strays = Math.max(0, patchesOf(sites, labels).length - chosen.length)
  return { chosen, frame, setup, patches, original: meshInto(frame, sites.mesh), isBent, orders, strays }
}

export function airFor(
  { frame, setup, patches }: Pick<Layout, 'frame' | 'setup' | 'patches'>,
  brief: Brief,
  missed: Vec3[],
  claims: Claim[],
): Air {
  const fixed = missed.map((p): Claim => ({ at: pointInto(frame, p) }))
  return airOf(setup, patches, fixed.concat(claims), brief.deviation * frame.scale)
}

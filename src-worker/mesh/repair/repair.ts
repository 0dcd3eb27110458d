// From triangles as a file has them to manifold, outward bodies. Lengths are shares of the diagonal,
// so that a part is mended alike in any unit.
import { boundsOf, boxCentre, boxDiagonal } from '../../geometry/box'
import { meanOf } from '../../geometry/triangle'
import { areaOf, volumeOf } from '../measure'
import { cornersOf, type Mesh } from '../mesh'
import type { Change } from '../part'
import { shellsOf } from '../topology'
import { withoutDegenerates } from './degenerate'
import { borderOf, edgesOf } from './edges'
import { withHolesFilled, type FilledHole } from './holes'
import { nestedBodies, type Body } from './nesting'
import { oriented } from './orient'
import { separated } from './separate'
import { sewn } from './sew'
import { surfaceOf, turnedOver, withoutCollapsed, type Surface } from './surface'
import { withoutCopies, withoutFins } from './surplus'
import { compacted, welded } from './weld'
import { changeAt, counted, listed, millimetres, place } from './wording'

/** A triangle thinner than this has no area to speak of. */
export const DEGENERATE = 1e-9
/** Rounding in a file of six or seven digits. */
const NOISE = 1e-6
const WIDEST_GAP = 1e-3
const WIDEST_HOLE = 0.25
/** Of the surface's area. */
const LARGEST_HOLE = 0.02

export interface RepairOptions {
  /** The file's object that holds a triangle. Where bodies touch, this tells whose face is whose. */
  objectOf?: (triangle: number) => number
  /** For CAD faces: each was tessellated alone, so their edges may be twice this apart. */
  chordError?: number
  /** Off where a hole is known to be a lost face, which a flat patch would misrepresent. Cracks are still closed. */
  fillHoles?: boolean
  /** Called with the number of shells before work is done on each; may throw. */
  checkShells?: (count: number) => void
}

function holeSentences(holes: FilledHole[], diagonal: number): string[] {
  const patched = holes.filter(({ crack }) => !crack).sort((a, b) => b.across - a.across)
  const sentences = holes.length > patched.length ? [`Closed ${counted(holes.length - patched.length, 'crack')}.`] : []
  if (!patched.length) return sentences
  const largest = `${millimetres(patched[0].across)} across at ${place(patched[0].at, diagonal)}`
  return [
    ...sentences,
    `Filled ${counted(patched.length, 'hole')}, ${patched.length > 1 ? 'the largest ' : ''}${largest}.`,
  ]
}

function holeChanges(holes: FilledHole[], diagonal: number): Change[] {
  const changes = holes
    .toSorted((a, b) => Number(a.crack) - Number(b.crack) || b.across - a.across)
    .map(({ across, at, crack }) => {
      const what = crack ? `Closed a crack ${millimetres(across)} long` : `Filled a hole ${millimetres(across)} across`
      return changeAt(`${what} in the surface`, at, diagonal)
    })
  return listed(changes, (count) => `Closed ${count} more holes and cracks in the surface.`)
}

function shellChanges(shells: Surface[], done: string, diagonal: number): Change[] {
  const changes = shells.map(({ positions }) => changeAt(`A shell ${done}`, boxCentre(boundsOf(positions)), diagonal))
  return listed(changes, (count) => `Each of ${count} more shells ${done}.`)
}

/** The first triangle of `before` that is not in `after`, which keeps the order of the others. */
const firstRemoved = (before: Surface, after: Surface): number =>
  before.triangles.findIndex((v, h) => v !== after.triangles[h]) / 3

/**
 * Bodies come in the file's order. `repairs` says what was mended, a sentence for each kind of fault. `changes` gives the
 * places of those repairs that may have altered the shape.
 */
export function repair(
  mesh: Mesh,
  options: RepairOptions = {},
): { bodies: Body[]; repairs: string[]; changes: Change[] } {
  const { objectOf = () => 0, chordError = 0, fillHoles = true } = options
  const repairs: string[] = []
  const changes: Change[] = []
  const say = (count: number, sentence: string): unknown => count > 0 && repairs.push(sentence)

  let surface = compacted(withoutCollapsed(surfaceOf(mesh)))
  // A mesh that is closed by its own indices is not welded: where it touches itself, it means to.
  const asWritten = surface.positions.length < 3 * surface.triangles.length ? edgesOf(surface) : undefined
  let edges = asWritten?.irregular.length === 0 ? asWritten : edgesOf((surface = withoutCollapsed(welded(surface))))
  const collapsed = mesh.triangles.length / 3 - surface.sources.length
  const diagonal = boxDiagonal(boundsOf(surface.positions))
  const widest = Math.max(WIDEST_GAP, 3 * chordError) * diagonal
  /** Returns how many triangles fewer there are. */
  function take(mended: Surface): number {
    const fewer = surface.sources.length - mended.sources.length
    if (mended !== surface) [surface, edges] = [mended, edgesOf(mended)]
    return fewer
  }

  let copies = 0
  for (const eitherWay of [false, true]) {
    if (edges.irregular.some((h) => edges.uses[h] > 2)) copies += take(withoutCopies(surface, edges, eitherWay))
  }
  say(copies, `Removed ${counted(copies, 'duplicate triangle')}.`)

  const openBefore = borderOf(edges).length
  const sewing = sewn(surface, edges, NOISE * diagonal, widest)
  ;[surface, edges] = [sewing.surface, sewing.edges]
  const stitches = openBefore - borderOf(edges).length
  const gaps = sewing.gap > NOISE * diagonal ? ` across gaps of up to ${millimetres(sewing.gap)}` : ' that already met'
  say(stitches, `Sewed ${counted(stitches, 'open edge')}${gaps}.`)
  // A gap that comes of tessellating each CAD face alone is not in the file.
  if (sewing.at && sewing.gap > Math.max(NOISE, 2 * chordError) * diagonal) {
    changes.push(changeAt(`Sewed gaps in the surface, the widest of ${millimetres(sewing.gap)}`, sewing.at, diagonal))
  }

  const finned = surface
  const fins = take(withoutFins(surface, edges))
  say(fins, `Removed ${counted(fins, 'triangle')} of fins and inner walls.`)
  if (fins) {
    const at = meanOf(cornersOf(finned, Math.floor(firstRemoved(finned, surface))))
    changes.push(changeAt(`Removed ${counted(fins, 'triangle')} of fins and inner walls`, at, diagonal))
  }

  const orienting = oriented(surface, edges)
  take(orienting.surface)
  say(orienting.turned, `Turned ${counted(orienting.turned, 'triangle')} that faced the wrong way.`)

  if (edges.irregular.length) {
    const limits = {
      crackWidth: widest,
      across: fillHoles ? WIDEST_HOLE * diagonal : 0,
      area: LARGEST_HOLE * areaOf(surface),
    }
    const filling = withHolesFilled(surface, edges, limits)
    take(filling.surface)
    repairs.push(...holeSentences(filling.holes, diagonal))
    changes.push(...holeChanges(filling.holes, diagonal))
  }

  // Telling faces apart at a shared edge needs to know on which side the material is.
  const shared = edges.irregular.filter((h) => edges.uses[h] > 2).length
  const insideOut = shared > 0 && volumeOf(surface) < 0
  if (insideOut) take(turnedOver(surface, () => true))
  say(shared, `Separated the faces at ${counted(shared, 'edge')} that more than two shared.`)

  const cleaning = withoutDegenerates(separated(surface, edges, objectOf), DEGENERATE * diagonal, diagonal)
  const degenerate = collapsed + cleaning.removed
  say(degenerate, `Removed ${counted(degenerate, 'triangle')} without area.`)

  const shells = shellsOf(cleaning.surface)
  options.checkShells?.(shells.length)
  const { bodies, turned, dropped } = nestedBodies(cleaning.surface, shells, orienting.doubted, 0.1 * NOISE * diagonal)
  say(dropped.length, `Removed ${counted(dropped.length, 'shell')} without volume.`)
  const reversed = insideOut ? shells.length - dropped.length - turned.length : turned.length
  say(reversed, `Turned ${counted(reversed, 'inside-out shell')} the right way out.`)
  changes.push(...shellChanges(dropped, 'had no volume and was removed', diagonal))
  // Where only some shells face inward, the file may have meant them as voids.
  if (turned.length < shells.length - dropped.length) {
    changes.push(...shellChanges(turned, 'faced the other way from the rest and was turned', diagonal))
  }
  return { bodies, repairs, changes }
}

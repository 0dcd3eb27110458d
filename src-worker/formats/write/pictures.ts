// Which views a report shows of a result.
import { boundsOf, boxCentre, boxSize } from '../../geometry/box'
import { directionOutOf, frameAlong } from '../../geometry/frame'
import { add, along, dot, negate, scale, sub, unit, type Vec3 } from '../../geometry/vec3'
import { joinedMeshes, movedMesh, type Mesh } from '../../mesh/mesh'
import { isPiece, type LegendEntry, type Result } from '../../result/result'
import { channelsOf, classesOf, paintOf, withColours, type ColouredSolid } from './colours'
import { drawView, type Shape } from './drawing'

export interface Picture {
  caption: string
  png: Uint8Array
  legend?: LegendEntry[]
}

const ABOVE: Vec3 = [0.55, -0.85, 0.6]
const BELOW: Vec3 = [0.55, -0.85, -0.6]
const [MOST_PIECES, MOST_COLOURINGS] = [8, 3]

function shapeOf({ mesh, colour }: ColouredSolid): Shape {
  const channels = channelsOf(colour)
  return { mesh, paint: () => channels }
}

const centreOf = (mesh: Mesh): Vec3 => boxCentre(boundsOf(mesh.positions))

/** Each solid moved along its steps, the first to leave furthest; without steps, away from the middle. */
function apart(solids: ColouredSolid[], { steps = [] }: Result): ColouredSolid[] {
  const all = joinedMeshes(solids.map(({ mesh }) => mesh))
  const [middle, side] = [centreOf(all), Math.max(...boxSize(boundsOf(all.positions)))]
  const slides = steps.filter(({ hinge }) => !hinge)
  const leaving = slides.filter(({ distance }) => distance === undefined)
  return solids.map((solid) => {
    let shift: Vec3 = slides.length ? [0, 0, 0] : scale(sub(centreOf(solid.mesh), middle), 0.8)
    for (const step of slides.filter(({ move }) => move.includes(solid.name))) {
      const following = leaving
        .slice(leaving.indexOf(step))
        .filter(({ direction }) => dot(unit(direction), unit(step.direction)) > 0.9)
      shift = along(shift, unit(step.direction), step.distance ?? 0.5 * side * following.length)
    }
    return { ...solid, mesh: movedMesh(solid.mesh, (p) => add(p, shift)) }
  })
}

export function picturesOf(result: Result): Picture[] {
  const solids = withColours(result.solids).filter(({ role, mesh }) => role !== 'void' && mesh.triangles.length)
  const part = solids.find(({ role }) => role === 'part')
  const pieces = solids.filter(isPiece)
  const lines = result.curves.map(({ points, closed }) => (closed ? [...points, ...points.slice(0, 1)] : points))
  const pictures: Picture[] = []
  if (pieces.length) {
    const legend = solids.slice(0, 2 * MOST_PIECES).map(({ name, colour }) => ({ label: name, colour }))
    pictures.push({ caption: 'Apart', png: drawView(apart(solids, result).map(shapeOf), [0.55, -0.85, 0.42]), legend })
  }
  if (part) pictures.push({ caption: 'The part as molded', png: drawView([shapeOf(part)], ABOVE, lines) })
  for (const piece of pieces.slice(0, MOST_PIECES)) {
    // A piece's working face looks back along its first move.
    const away = result.steps?.find(({ move, hinge }) => !hinge && move.includes(piece.name))?.direction
    const facing = frameAlong(part && away ? negate(away) : [0, 0, 1])
    pictures.push({
      caption: piece.name,
      png: drawView([shapeOf(piece)], directionOutOf(facing, [0.45, -0.7, 0.9]), [], facing.z),
    })
  }
  for (const colouring of result.colourings.filter(({ mesh }) => mesh.triangles.length).slice(0, MOST_COLOURINGS)) {
    const [shape, { legend }] = [{ mesh: colouring.mesh, paint: paintOf(colouring) }, classesOf(colouring)]
    pictures.push({ caption: `${colouring.name}, from above`, png: drawView([shape], ABOVE), legend })
    pictures.push({ caption: `${colouring.name}, from below`, png: drawView([shape], BELOW), legend })
  }
  return pictures
}

// The things that the viewport can show, as stages for the viewer.
import * as api from '../../src-worker/api'
import type { Colouring, Frame, Part, Result, Vec3 } from '../../src-worker/api'
import { NEUTRAL, steel } from '../viewer/colours'
import type { Body, Paint, Stage } from '../viewer/stage'

const { IDENTITY } = api

/** The body whose triangles are the part's own, so that picks on it can be assigned. No solid can have this name. */
export const SUBJECT = 'The part'

const subjectBody = ({ mesh, faceIds, watertight }: Part, paint?: Paint): Body => ({
  name: SUBJECT,
  mesh,
  faceIds,
  frame: IDENTITY,
  paint,
  capped: watertight,
  hasEdges: true,
})

const curvesOf = (result?: Result): Stage['curves'] =>
  result?.curves.map((curve) => ({ ...curve, frame: result.frame })) ?? []

/** The part in its own colours, with the edges that stay open. */
export function partStage(part: Part, frame: Frame, result?: Result): Stage {
  const { colours, openEdges, mesh } = part
  const gaps = Array.from({ length: openEdges.length / 2 }, (_, i) => ({
    name: 'open edge',
    kind: 'open-edge',
    closed: false,
    frame: IDENTITY,
    points: [0, 1].map((end) => api.vectorAt(mesh.positions, openEdges[2 * i + end])),
  }))
  const body = subjectBody(part, colours && !result ? { colours } : { colour: NEUTRAL })
  return { frame, bodies: [body], curves: [...gaps, ...curvesOf(result)], steps: [] }
}

export const liveDraftStage = (part: Part, frame: Frame, pull: Vec3, draft: number): Stage => ({
  frame,
  bodies: [subjectBody(part, { pull, draft })],
  curves: [],
  steps: [],
})

const areas = new WeakMap<api.Mesh, number>()
const areaOf = (mesh: api.Mesh): number => areas.get(mesh) ?? areas.set(mesh, api.areaOf(mesh)).get(mesh)!

/** A colouring of some of the surface is shown in a see-through part, as it may lie inside. */
export function colouringStage(part: Part, frame: Frame, colouring: Colouring, result: Result): Stage {
  const isWhole = areaOf(colouring.mesh) / result.frame.scale ** 2 > 0.85 * areaOf(part.mesh)
  const context = isWhole ? subjectBody(part) : { ...subjectBody(part, { colour: NEUTRAL }), glass: true }
  const painted = { name: 'Colouring', mesh: colouring.mesh, frame: result.frame, paint: { colouring }, layer: 1 }
  if (colouring.standsAlone) return { frame, bodies: [{ ...painted, hasEdges: true }], curves: [], steps: [] }
  return { frame, bodies: [context, painted], curves: curvesOf(result), steps: [] }
}

export function solidsStage(part: Part, result: Result): Stage {
  const { frame, solids, steps = [] } = result
  const bodies = api.withColours(solids).map(({ name, role, mesh, colour }, i): Body => {
    // Voids stay where the mold is closed, so they are drawn as ghosts.
    const look = role === 'void' ? { glass: true } : { capped: true, layer: Number(role === 'part') }
    const isOwnMesh =
      role === 'part' &&
      mesh.triangles.length === part.mesh.triangles.length &&
      mesh.triangles.every((v, i) => v === part.mesh.triangles[i])
    const paint = { colour: api.isPiece({ role }) && !solids[i].colour ? steel(colour) : colour }
    return {
      name,
      mesh,
      frame,
      faceIds: isOwnMesh ? part.faceIds : undefined,
      paint,
      hasEdges: true,
      listed: true,
      ...look,
    }
  })
  return { frame, bodies, curves: curvesOf(result), steps }
}

/** Triangles of the part, painted over whatever else is there. */
export const patchBody = (part: Part, name: string, triangles: number[], colour: string, layer: number): Body => ({
  name,
  mesh: api.subMesh(
    part.mesh,
    triangles.filter((t) => t < api.triangleCount(part.mesh)),
  ),
  frame: IDENTITY,
  paint: { colour },
  layer,
})

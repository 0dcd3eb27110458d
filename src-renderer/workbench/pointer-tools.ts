// What the pointer does on the model: read out, measure, select.
import * as api from '../../src-worker/api'
import type { Vec3 } from '../../src-worker/api'
import { angleText, quantity } from '../controls/format'
import { setView, useView } from '../state/view'
import type { PointerTools } from '../viewer/navigation'
import { dabAt, faceAt } from '../viewer/selection'
import type { Hit } from '../viewer/stage'
import type { Viewer } from '../viewer/viewer'
import { SUBJECT } from './stages'
import type { Scene } from './use-scene'

const SNAP_PIXELS = 10

function describe(viewer: Viewer, hits: Hit[], pull?: Vec3): string | undefined {
  const hit = hits.find(({ body }) => body.paint && !body.glass) ?? hits[0]
  if (!hit) return undefined
  const { body, triangle, local } = hit
  const words = [body.listed && body.name, quantity(local, 'mm', ', ')]
  if (body.paint && 'colouring' in body.paint) {
    const { colouring } = body.paint
    if ('classes' in colouring) words.push(colouring.legend[colouring.classes[triangle]]?.label)
    else words.push(`${colouring.name} ${quantity(colouring.values[triangle], colouring.unit)}`)
  }
  const onPart = hits.find((other) => other.body.name === SUBJECT)
  const faceId = onPart?.body.faceIds?.[onPart.triangle]
  if (faceId !== undefined) words.push(`Face ${faceId + 1}`)
  if (pull) {
    const normal = api.directionOutOf(body.frame, api.vectorAt(viewer.viewOf(hit).surface.facets, 3 * triangle))
    words.push(`Draft ${angleText(Math.abs(Math.PI / 2 - api.angleBetween(normal, pull)))}`)
  }
  return words.filter(Boolean).join('  ·  ')
}

/** The nearest corner of the triangle if it is close on the screen, else the point itself. */
function snapped(viewer: Viewer, hit: Hit): Vec3 {
  const [x, y] = viewer.toScreen(hit.point)
  const pixelsTo = (point: Vec3): number => {
    const [px, py] = viewer.toScreen(point)
    return Math.hypot(px - x, py - y)
  }
  const [corner] = viewer
    .viewOf(hit)
    .cornersOf(hit.triangle)
    .sort((a, b) => pixelsTo(a) - pixelsTo(b))
  return pixelsTo(corner) <= SNAP_PIXELS ? corner : hit.point
}

function select(triangles: number[], isAdding: boolean): void {
  const selection = new Set(useView.getState().selection)
  const before = selection.size
  for (const t of triangles) selection[isAdding ? 'add' : 'delete'](t)
  if (selection.size !== before) setView({ selection: [...selection] })
}

export function pointerTools(viewer: Viewer, scene: () => Scene, onMeasure: (point: Vec3) => void): PointerTools {
  const hitsAt = (event: PointerEvent): Hit[] => viewer.hitsOn(viewer.rayAt(event))
  const partAt = (event: PointerEvent): Hit | undefined => hitsAt(event).find(({ body }) => body.name === SUBJECT)

  function dab(event: PointerEvent): boolean {
    const { pointer, brush } = useView.getState()
    const hit = pointer === 'brush' && !event.shiftKey && partAt(event)
    if (hit)
      select(dabAt(viewer.viewOf(hit).surface, hit.triangle, hit.local, brush * viewer.view.height), !event.altKey)
    return Boolean(hit)
  }

  return {
    press: dab,
    drag: dab,
    hover: (event) => setView({ readout: event && describe(viewer, hitsAt(event), scene().pull) }),
    click(event) {
      const { pointer, selection } = useView.getState()
      const hits = hitsAt(event)
      const hit = pointer === 'face' ? partAt(event) : (hits.find(({ body }) => !body.glass) ?? hits[0])
      if (!hit) return
      if (pointer === 'measure') onMeasure(snapped(viewer, hit))
      if (pointer === 'face')
        select(faceAt(viewer.viewOf(hit).surface, hit.triangle), !selection.includes(hit.triangle))
    },
  }
}

// What the pointer does on the model: read out, measure, select.
import * as api from '../../src-worker/api'
import type { Mesh, Vec3 } from '../../src-worker/api'
import { angleText, quantity } from '../controls/format'
import { endStroke, usePainting } from '../state/painting'
import { setView, useView } from '../state/view'
import type { PointerTools } from '../viewer/navigation'
import { dabAt, faceAt } from '../viewer/selection'
import type { Hit } from '../viewer/stage'
import type { Surface } from '../viewer/surface'
import type { Viewer } from '../viewer/viewer'
import { SUBJECT } from './stages'
import type { Scene } from './use-scene'

const SNAP_PIXELS = 10
const FOLD = Math.cos(api.radians(75))

type Place = Pick<PointerEvent, 'clientX' | 'clientY'>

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

const brushed = new WeakMap<Surface, Surface>()

/** A scan is full of small creases, at which a brush would leave gaps. Without CAD faces it stops only at folds. */
function forBrush(surface: Surface, mesh: Mesh): Surface {
  if (surface.faceIds) return surface
  if (!brushed.has(surface)) {
    const normalAt = (h: number): Vec3 => api.vectorAt(surface.facets, 3 * api.triangleOfHalfEdge(h))
    const neighbours = api
      .twinsOf(mesh)
      .map((twin, h) =>
        twin >= 0 && api.dot(normalAt(h), normalAt(twin)) > FOLD ? api.triangleOfHalfEdge(twin) : surface.neighbours[h],
      )
    brushed.set(surface, { ...surface, neighbours })
  }
  return brushed.get(surface)!
}

export function pointerTools(viewer: Viewer, scene: () => Scene, onMeasure: (point: Vec3) => void): PointerTools {
  const hitsAt = (place: Place): Hit[] => viewer.hitsOn(viewer.rayAt(place))
  const partAt = (place: Place): Hit | undefined => hitsAt(place).find(({ body }) => body.name === SUBJECT)
  const isPainting = (): boolean => usePainting.getState().key !== undefined
  let last: Place

  /** Dabs all the way from the last place, as a quick hand outruns the pointer's events. */
  function brushTo(event: PointerEvent): void {
    const { brush } = useView.getState()
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY]
    const dabs = Math.ceil(Math.hypot(dx, dy) / (0.5 * brush * viewer.canvas.clientHeight)) || 1
    const triangles = Array.from({ length: dabs }, (_, i) =>
      partAt({ clientX: event.clientX - (i * dx) / dabs, clientY: event.clientY - (i * dy) / dabs }),
    ).flatMap((hit) =>
      hit
        ? dabAt(
            forBrush(viewer.viewOf(hit).surface, hit.body.mesh),
            hit.triangle,
            hit.local,
            brush * viewer.view.height,
          )
        : [],
    )
    last = event
    select(triangles, isPainting() || !event.altKey)
  }

  function press(event: PointerEvent): boolean {
    usePainting.setState({ isReversed: event.altKey })
    if (useView.getState().pointer !== 'brush' || event.shiftKey || !partAt(event)) return false
    // The canvas holds the pointer for as long as the stroke lasts.
    viewer.canvas.addEventListener('lostpointercapture', endStroke, { once: true })
    brushTo((last = event))
    return true
  }

  return {
    press,
    drag: brushTo,
    hover: (event) => setView({ readout: event && describe(viewer, hitsAt(event), scene().pull) }),
    click(event) {
      const { pointer, selection } = useView.getState()
      const hits = hitsAt(event)
      const hit = pointer === 'face' ? partAt(event) : (hits.find(({ body }) => !body.glass) ?? hits[0])
      if (!hit) return
      if (pointer === 'measure') onMeasure(snapped(viewer, hit))
      if (pointer !== 'face') return
      select(faceAt(viewer.viewOf(hit).surface, hit.triangle), !selection.includes(hit.triangle))
      endStroke()
    },
  }
}

// Turning, panning and zooming, by pointer and by keyboard; flying to a place.
import { Plane, Ray, Vector3 } from 'three'
import { clamp, type Vec3 } from '../../src-worker/api'
import { anglesFrom, towardsEye, turnOf } from './camera'
import type { Viewer } from './viewer'

const RADIANS_PER_PIXEL = 0.007
const KEY_STEP_PIXELS = 24
const CLICK_SLACK_PIXELS = 4

export interface PointerTools {
  /** Returns true to take the drag that starts here, in place of turning the view. */
  press(event: PointerEvent): boolean
  drag(event: PointerEvent): void
  click(event: PointerEvent): void
  /** Without an event when the pointer leaves. */
  hover(event?: PointerEvent): void
}

const stageSize = ({ bounds }: Viewer): number => bounds.min.distanceTo(bounds.max)

function turn(viewer: Viewer, dx: number, dy: number): void {
  const { view } = viewer
  const elevation = clamp(view.elevation + dy * RADIANS_PER_PIXEL, -Math.PI / 2, Math.PI / 2)
  viewer.moveTo({ ...view, azimuth: view.azimuth - dx * RADIANS_PER_PIXEL, elevation })
}

function pan(viewer: Viewer, dx: number, dy: number): void {
  const { view } = viewer
  const shift = new Vector3(-dx, dy, 0).multiplyScalar(view.height / viewer.canvas.clientHeight)
  viewer.moveTo({ ...view, target: shift.applyQuaternion(turnOf(view)).add(view.target) })
}

/** The point `about` keeps its place on the screen. */
function zoom(viewer: Viewer, factor: number, about = viewer.view.target): void {
  const { view } = viewer
  const height = clamp(view.height * factor, stageSize(viewer) / 2000, stageSize(viewer) * 30)
  viewer.moveTo({ ...view, height, target: about.clone().lerp(view.target, height / view.height) })
}

/** Returns the function that detaches the listeners. */
export function navigate(viewer: Viewer, tools: PointerTools): () => void {
  const { canvas } = viewer
  const listening = new AbortController()
  const options = { signal: listening.signal, passive: false }
  let drag: { x: number; y: number; moved: boolean; act(dx: number, dy: number, event: PointerEvent): void } | undefined

  function press(event: PointerEvent): void {
    canvas.setPointerCapture(event.pointerId)
    const at = { x: event.clientX, y: event.clientY }
    if (event.button === 0 && tools.press(event)) drag = { ...at, moved: true, act: (_x, _y, next) => tools.drag(next) }
    else {
      const move = event.button === 2 || event.shiftKey || (event.button === 1 && event.ctrlKey) ? pan : turn
      drag = { ...at, moved: false, act: (dx, dy) => move(viewer, dx, dy) }
    }
  }

  function move(event: PointerEvent): void {
    if (!drag) return tools.hover(event)
    const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y]
    if (!drag.moved && Math.hypot(dx, dy) < CLICK_SLACK_PIXELS) return
    Object.assign(drag, { x: event.clientX, y: event.clientY, moved: true }).act(dx, dy, event)
  }

  function release(event: PointerEvent): void {
    if (drag && !drag.moved && event.button === 0) tools.click(event)
    drag = undefined
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault()
    const ray = viewer.rayAt(event)
    const [hit] = viewer.hitsOn(ray)
    const focal = new Plane().setFromNormalAndCoplanarPoint(ray.direction, viewer.view.target)
    const about = hit ? new Vector3(...hit.point) : focal.projectPoint(ray.origin, new Vector3())
    zoom(viewer, Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) * 0.0016), about)
  }

  function key(event: KeyboardEvent): void {
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key]
    const factor = { '+': 0.8, '=': 0.8, '-': 1.25 }[event.key]
    if (event.ctrlKey || event.metaKey || !(arrow || factor)) return
    event.preventDefault()
    if (arrow) (event.shiftKey ? pan : turn)(viewer, arrow[0] * KEY_STEP_PIXELS, arrow[1] * KEY_STEP_PIXELS)
    else zoom(viewer, factor!)
  }

  canvas.addEventListener('pointerdown', press, options)
  canvas.addEventListener('pointermove', move, options)
  canvas.addEventListener('pointerup', release, options)
  canvas.addEventListener('pointercancel', () => (drag = undefined), options)
  canvas.addEventListener('pointerleave', () => tools.hover(), options)
  canvas.addEventListener('wheel', wheel, options)
  canvas.addEventListener('keydown', key, options)
  canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options)
  return () => listening.abort()
}

/** Whether nothing opaque hides a point of the stage from that side. */
export function isInSight(viewer: Viewer, point: Vec3, side = towardsEye(viewer.view)): boolean {
  const start = new Vector3(...point).addScaledVector(side, 0.002 * stageSize(viewer))
  return viewer.hitsOn(new Ray(start, side)).every(({ body }) => body.glass)
}

/** Moves in on a point of the stage and `radius` around it, from the nearest side on which nothing hides it. */
export function flyTo(viewer: Viewer, point: Vec3, radius = 0): void {
  const target = new Vector3(...point)
  const size = stageSize(viewer)
  const present = towardsEye(viewer.view)
  const around = [-1.2, -0.6, -0.2, 0.2, 0.6, 1.2].flatMap((elevation) =>
    Array.from({ length: 12 }, (_, i) => ({ azimuth: ((i + 0.5) * Math.PI) / 6, elevation })),
  )
  const sides = [present, ...around.map(towardsEye)]
  const side =
    sides.sort((a, b) => b.dot(present) - a.dot(present)).find((from) => isInSight(viewer, point, from)) ?? present
  viewer.moveTo({ ...anglesFrom(side), target, height: Math.max(0.45 * size, 2.4 * radius) }, true)
}

// A direction drawn over the model. With a handle it is a gizmo: drag it, or nudge it with the arrow keys.
import { useState, type KeyboardEvent, type PointerEvent } from 'react'
import { Sphere, Vector3 } from 'three'
import * as api from '../../src-worker/api'
import type { Frame, Vec3 } from '../../src-worker/api'
import { turnOf } from './camera'
import type { Arrow } from './stage'
import type { Viewer } from './viewer'

const SNAP = api.radians(4)
const NUDGE = api.radians(1)
const AXES = [api.X, api.Y, api.Z].flatMap((axis) => [axis, api.negate(axis)])

/** Where the ray meets the sphere, on the chosen side, or else the sphere's rim. */
function onSphere(viewer: Viewer, event: PointerEvent, sphere: Sphere, isFarSide: boolean): Vec3 {
  const ray = viewer.rayAt(event)
  const across = ray.closestPointToPoint(sphere.center, new Vector3()).sub(sphere.center)
  const depth = Math.sqrt(Math.max(0, sphere.radius ** 2 - across.lengthSq()))
  return across
    .addScaledVector(ray.direction, isFarSide ? depth : -depth)
    .normalize()
    .toArray()
}

export function ArrowView({ viewer, frame, arrow }: { viewer: Viewer; frame: Frame; arrow: Arrow }) {
  const { label, colour, aim } = arrow
  const [drag, setDrag] = useState<{ isFarSide: boolean; direction?: Vec3 }>()
  const direction = api.unit(api.directionInto(frame, drag?.direction ?? arrow.direction))
  const sphere = viewer.bounds.getBoundingSphere(new Sphere())
  sphere.radius = Math.min(1.05 * sphere.radius, 0.4 * viewer.view.height)
  const at = (share: number) => viewer.toScreen(api.along(sphere.center.toArray(), direction, share * sphere.radius))
  const [[x0, y0], [x1, y1], [x, y]] = [at(0), at(0.55), at(1)]
  const turn = turnOf(viewer.view)

  function press(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId)
    setDrag({ isFarSide: new Vector3(...direction).dot(viewer.rayAt(event).direction) > 0.05 })
  }

  function move(event: PointerEvent): void {
    if (!drag) return
    const free = onSphere(viewer, event, sphere, drag.isFarSide)
    const axis = event.altKey ? undefined : AXES.find((other) => api.angleBetween(other, free) < SNAP)
    const aimed = api.directionOutOf(frame, axis ?? free)
    setDrag({ ...drag, direction: aimed })
    aim?.(aimed, false)
  }

  function release(): void {
    if (drag?.direction) aim?.(drag.direction, true)
    setDrag(undefined)
  }

  function nudge(event: KeyboardEvent): void {
    const about = { ArrowLeft: [0, -1, 0], ArrowRight: [0, 1, 0], ArrowUp: [-1, 0, 0], ArrowDown: [1, 0, 0] }[event.key]
    if (!about) return
    event.preventDefault()
    const turned = new Vector3(...direction).applyAxisAngle(
      new Vector3(...about).applyQuaternion(turn),
      event.shiftKey ? 10 * NUDGE : NUDGE,
    )
    aim?.(api.directionOutOf(frame, turned.toArray()), true)
  }

  const angle = api.degrees(Math.atan2(y - y0, x - x0))
  return (
    <div className="arrow" style={{ color: colour }}>
      <svg>
        <path className="trail" d={`M${x0} ${y0}L${x1} ${y1}`} />
        <path className="halo" d={`M${x1} ${y1}L${x} ${y}`} />
        <path className="shaft" d={`M${x1} ${y1}L${x} ${y}`} />
        <path className="head" d="M8 0L-8 6.5V-6.5Z" transform={`translate(${x} ${y}) rotate(${angle})`} />
      </svg>
      {aim && (
        <button
          className="handle"
          aria-label={`${label} handle`}
          title="Drag, or use the arrow keys. Hold Alt not to snap to an axis."
          style={{ left: x, top: y }}
          onPointerDown={press}
          onPointerMove={move}
          onLostPointerCapture={release}
          onKeyDown={nudge}
        />
      )}
      <span className="tag" style={{ left: x + 20, top: y - 11 }}>
        {label}
      </span>
    </div>
  )
}

// What is drawn over the model and follows the camera: arrows, pins and a measurement.
import { distance, sub, type Result, type Vec3 } from '../../src-worker/api'
import { quantity } from '../controls/format'
import { useView } from '../state/view'
import { ArrowView } from './arrow'
import { useFrames } from './current'
import { isInSight } from './navigation'
import { pointBetween, type Arrow } from './stage'
import type { Viewer } from './viewer'

const MAX_PINS = 16

function Measurement({ viewer, points }: { viewer: Viewer; points: Vec3[] }) {
  const ends = points.map((point) => viewer.toScreen(point))
  const [from, to] = ends
  return (
    <div className="measurement">
      <svg>
        {to && <path d={`M${from}L${to}`} />}
        {ends.map(([x, y], i) => (
          <circle key={i} cx={x} cy={y} r={4} />
        ))}
      </svg>
      {to && (
        <output
          className="tag"
          aria-label="Distance"
          style={{ left: (from[0] + to[0]) / 2 + 12, top: (from[1] + to[1]) / 2 + 8 }}
        >
          <b>{quantity(distance(points[0], points[1]), 'mm')}</b>
          <small>Δ {quantity(sub(points[1], points[0]).map(Math.abs), 'mm', ', ')}</small>
        </output>
      )}
    </div>
  )
}

export function Annotations({
  viewer,
  arrows,
  pinned,
  measured,
}: {
  viewer: Viewer
  arrows: Arrow[]
  pinned?: Result
  measured: Vec3[]
}) {
  useFrames(viewer)
  const focus = useView((view) => view.focus)
  const frame = viewer.stage?.frame
  if (!frame) return null
  const placed = (point: Vec3, from = frame) => {
    const [left, top] = viewer.toScreen(pointBetween(from, frame, point))
    return { left, top }
  }
  return (
    <div className="annotations">
      {pinned?.warnings.slice(0, MAX_PINS).map(
        ({ at }, i) =>
          at && (
            <b
              key={i}
              className={isInSight(viewer, pointBetween(pinned.frame, frame, at)) ? 'pin' : 'pin behind'}
              style={placed(at, pinned.frame)}
            >
              {i + 1}
            </b>
          ),
      )}
      {focus && (
        <span
          className="focus"
          role="img"
          aria-label={focus.label ?? 'Place of the warning'}
          style={placed(focus.point, focus.frame)}
        />
      )}
      {arrows.map((arrow) => (
        <ArrowView key={arrow.label} viewer={viewer} frame={frame} arrow={arrow} />
      ))}
      {measured.length > 0 && <Measurement viewer={viewer} points={measured} />}
    </div>
  )
}

import { memo, useId, useMemo, type MouseEvent } from 'react'
import { frameAlong, negate, PALETTE, X, Y, Z, type Frame, type Vec3 } from '../../../src-worker/api'
import type { DirectionsDetails } from '../../../src-worker/design/pull/directions-schema'
import { directionText } from '../../controls/format'
import { arcPath, conePaths, directionAt, onNearSide, snapped, spotOf } from './projection'

/** The drawing's half-width, in radii of the disc. */
const EXTENT = 1.16
const AXES = [X, Y, Z].flatMap((axis) => [axis, negate(axis)])

export const mostUndercut = ({ samples }: DirectionsDetails): number =>
  Math.max(...samples.map(({ undercutArea }) => undercutArea))

/** What changes only with the map: a thousand dots, which a dragged pull must not redraw. */
const Field = memo(function Field({ details, frame }: { details: DirectionsDetails; frame: Frame }) {
  const { samples, regions, arcs, points, undecided, ranked } = details
  const id = useId()
  const most = mostUndercut(details) || 1
  const radius = 1.45 / Math.sqrt(samples.length)
  // Both senses are drawn near the rim, so that the colours run right up to it.
  const dots = (direction: Vec3, key: number, fill: string) =>
    [direction, negate(direction)].map((d, sense) => {
      const [x, y] = spotOf(frame, d)
      return Math.hypot(x, y) < 1.1 && <circle key={2 * key + sense} cx={x} cy={y} r={radius} style={{ fill }} />
    })
  const shade = (area: number): string => `color-mix(in oklab, var(--most) ${(100 * area) / most}%, var(--least))`
  return (
    <>
      <clipPath id={`${id}disc`}>
        <circle r={1} />
      </clipPath>
      <clipPath id={`${id}rim`}>
        <circle r={1.02} />
      </clipPath>
      <filter id={`${id}blend`}>
        <feGaussianBlur stdDeviation={radius / 2} />
      </filter>
      <g clipPath={`url(#${id}disc)`}>
        <g filter={`url(#${id}blend)`}>
          {samples.map(({ direction, undercutArea, free }, i) =>
            dots(direction, i, free ? PALETTE.green : shade(undercutArea)),
          )}
        </g>
        {[30, 60].map((angle) => (
          <path key={angle} className="parallel" d={conePaths(frame, { direction: frame.z, angle })[0]} />
        ))}
        <path className="undecided" d={undecided.map((cone) => dotPath(frame, cone.direction)).join('')} />
        {regions
          .flatMap((cone) => conePaths(frame, cone))
          .map((path, i) => (
            <path key={i} d={path} fill={PALETTE.green} fillRule="evenodd" />
          ))}
      </g>
      <circle className="rim" r={1} />
      <g clipPath={`url(#${id}rim)`} stroke={PALETTE.green}>
        {arcs.map((arc, i) => (
          <path key={i} className="arc" d={arcPath(frame, arc)} />
        ))}
      </g>
      <path
        className="listed"
        d={ranked.map(({ direction, free }) => (free ? '' : dotPath(frame, direction))).join('')}
      />
      {[...points, ...regions.map(({ direction }) => direction)].map((direction, i) => (
        <path key={i} className="point" stroke={PALETTE.green} d={dotPath(frame, direction)} />
      ))}
      {AXES.filter((axis) => onNearSide(frame, axis) === axis).map((axis) => {
        const [x, y] = spotOf(frame, axis)
        const isOnRim = Math.hypot(x, y) > 0.95
        return (
          <text key={String(axis)} x={isOnRim ? 1.09 * x : x + 0.11} y={isOnRim ? 1.09 * y : y - 0.1}>
            {directionText(axis)}
          </text>
        )
      })}
    </>
  )
})

/** A stroke without length, whose round cap is the dot. */
const dotPath = (frame: Frame, direction: Vec3): string => `M${spotOf(frame, onNearSide(frame, direction))}h0`

/** The best pull is in the middle, and those square to it are on the rim. */
export function Disc({ details, pull, onPick }: { details: DirectionsDetails; pull?: Vec3; onPick(pull: Vec3): void }) {
  const frame = useMemo(() => frameAlong(details.pull), [details])
  const [x, y] = pull ? spotOf(frame, onNearSide(frame, pull)) : []

  function pick({ clientX, clientY, currentTarget }: MouseEvent): void {
    const { left, top, width, height } = currentTarget.getBoundingClientRect()
    const [across, down] = [(2 * (clientX - left)) / width - 1, (2 * (clientY - top)) / height - 1]
    onPick(snapped(details, directionAt(frame, [EXTENT * across, EXTENT * down])))
  }

  return (
    <svg
      role="img"
      aria-label="Undercut area by pull direction"
      viewBox={`${-EXTENT} ${-EXTENT} ${2 * EXTENT} ${2 * EXTENT}`}
      onClick={pick}
    >
      <Field details={details} frame={frame} />
      {pull && <circle className="pull" cx={x} cy={y} r={0.058} />}
    </svg>
  )
}

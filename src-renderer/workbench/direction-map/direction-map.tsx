import { MOLD, PALETTE, studyOf, withChoices, type StudyKey, type Vec3 } from '../../../src-worker/api'
import type { DirectionsDetails } from '../../../src-worker/design/pull/directions-schema'
import { Callout, Section, Swatch } from '../../controls/basics'
import { counted, directionText, displayUnit, figure, quantity } from '../../controls/format'
import { Working } from '../../methods/findings'
import { setPull } from '../../state/mold-edits'
import { isSameDirection } from '../../state/pull'
import { edit, useProject } from '../../state/session'
import { request, useStudy } from '../../state/studies'
import { Disc, mostUndercut } from './disc'

const DIRECTIONS: StudyKey = { method: 'directions' }

function Verdict({ details }: { details: DirectionsDetails }) {
  const { verdict, regions, arcs, points, traced } = details
  if (verdict === 'none') {
    return (
      <Callout tone="bad" title="No pull is free">
        <p>Every direction is proved to leave an undercut, so two halves cannot release this part.</p>
      </Callout>
    )
  }
  if (verdict === 'unknown') {
    return (
      <Callout tone="warn" title="No free pull found">
        <p>The time ran out before the directions marked in grey were ruled out.</p>
      </Callout>
    )
  }
  const kinds = { region: regions, arc: arcs, 'single direction': points }
  const found = Object.entries(kinds).flatMap(([noun, { length }]) => (length ? [counted(length, noun)] : []))
  return (
    <Callout tone="good" title="Two halves release this part">
      <p>{traced ? `Free: ${found.join(', ')}.` : 'The time ran out, so more may be free than is drawn.'}</p>
    </Callout>
  )
}

/** Two decimals without their leading zero, to fit the narrow column. */
const shortText = (direction: Vec3): string =>
  directionText(direction).replace(/-?0\.\d+,?|,/g, (text) =>
    text === ',' ? '' : parseFloat(text).toFixed(2).replace('0.', '.'),
  )

function Ranking({ details, pull, draft }: { details: DirectionsDetails; pull?: Vec3; draft: number }) {
  const [area, length] = [displayUnit('mm²'), displayUnit('mm')]
  const heads = [
    ['Pull', ''],
    ['Undercut', area.unit],
    [`Draft < ${draft}°`, area.unit],
    ['Projected', area.unit],
    ['Depth', length.unit],
  ]
  return (
    <>
      <div className="table-head">
        {heads.map(([name, unit]) => (
          <span key={name}>
            {name}
            <br />
            {unit}
          </span>
        ))}
      </div>
      {details.ranked.map(({ direction, free, undercutArea, lowDraftArea, projectedArea, depth }, i) => (
        <button
          key={i}
          className="table-row"
          title={directionText(direction)}
          aria-pressed={isSameDirection(direction, pull)}
          onClick={() => setPull(direction)}
        >
          <span>{shortText(direction)}</span>
          <span className={free ? 'good' : undefined}>{free ? 'None' : figure(undercutArea / area.size, 3)}</span>
          <span>{figure(lowDraftArea / area.size, 3)}</span>
          <span>{figure(projectedArea / area.size, 3)}</span>
          <span>{figure(depth / length.size, 3)}</span>
        </button>
      ))}
    </>
  )
}

export function DirectionMap({ pull }: { pull?: Vec3 }) {
  const project = useProject()
  const { status, result, failure } = useStudy(DIRECTIONS)
  const details = result?.details as DirectionsDetails | undefined
  const { draft } = studyOf(project, MOLD).choices
  const { choices, outcome } = studyOf(project, DIRECTIONS)

  function map(): void {
    if (choices.draft !== draft) edit('Map directions', (before) => withChoices(before, DIRECTIONS, { draft }))
    request(DIRECTIONS)
  }

  return (
    <div className="direction-map">
      <Section title="Direction map">
        {status === 'running' && <Working>Mapping…</Working>}
        {failure && <Callout tone="bad">{failure}</Callout>}
        {status !== 'running' && (!details || choices.draft !== draft) && (
          <button className="wide" disabled={!project.part.watertight} onClick={map}>
            Map all directions
          </button>
        )}
        {details && (
          <>
            <Verdict details={details} />
            <Disc details={details} pull={pull} onPick={setPull} />
            <p className="key">
              <Swatch colour={PALETTE.green} /> Free
              <span className="ramp" /> Undercut, up to {quantity(mostUndercut(details), 'mm²', '', 3)}
            </p>
            <p className="hint">Click to set the pull. Dots are the pulls listed; rings are 30° apart.</p>
            <Ranking details={details} pull={pull} draft={Number(outcome?.parameters.draft)} />
          </>
        )}
      </Section>
    </div>
  )
}

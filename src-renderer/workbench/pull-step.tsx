import { ArrowDownUp } from 'lucide-react'
import { negate, X, Y, Z, type Part, type Result, type Vec3 } from '../../src-worker/api'
import type { Field } from '../../src-worker/jobs/field-schema'
import type { AnalysisDetails } from '../../src-worker/methods/study/analyse/schema'
import type { PullCandidate } from '../../src-worker/design/pull/candidate-schema'
import { Section } from '../controls/basics'
import { directionText, quantity } from '../controls/format'
import { FieldInput } from '../methods/field-input'
import { Working } from '../methods/findings'
import { directionOfFaces, setPull } from '../state/mold-edits'
import { ANALYSIS, chosenPull, isSameDirection, pullOf } from '../state/pull'
import { useProject } from '../state/session'
import { useStudy } from '../state/studies'
import { setView, useView } from '../state/view'
import { DirectionMap } from './direction-map/direction-map'
import { FacePicker } from './face-picker'
import { MoldFields } from './mold-fields'

const AXES = [X, Y, Z].flatMap((axis) => [axis, negate(axis)])

export const DIRECTION: Field = {
  key: 'direction',
  kind: 'direction',
  title: 'Direction',
  description: "Three numbers in the file's frame, or an axis such as -z",
  required: false,
}

/** An analysis along a given pull does not search, so the last search of each part is kept. */
const searches = new WeakMap<Part, PullCandidate[]>()

function candidatesOf(part: Part, analysis?: Result): PullCandidate[] {
  const candidates = (analysis?.details as AnalysisDetails | undefined)?.candidates ?? []
  if (candidates.length > 1) searches.set(part, candidates)
  return searches.get(part) ?? candidates
}

function BestDirections({ pull }: { pull?: Vec3 }) {
  const { part } = useProject()
  const { status, shown } = useStudy(ANALYSIS)
  const candidates = candidatesOf(part, shown)
  return (
    <Section title="Best directions">
      {candidates.length === 0 && status === 'running' && <Working>Searching…</Working>}
      {candidates.length > 0 && (
        <div className="table-head" aria-hidden>
          <span>Direction</span>
          <span>Undercut</span>
          <span>Depth</span>
        </div>
      )}
      {candidates.map(({ direction, free, undercutArea, depth }, i) => (
        <button
          key={i}
          className="table-row"
          aria-pressed={isSameDirection(direction, pull)}
          onClick={() => setPull(direction)}
        >
          <span>{directionText(direction)}</span>
          <span className={free ? 'good' : undefined}>{free ? 'None' : quantity(undercutArea, 'mm²')}</span>
          <span>{quantity(depth, 'mm')}</span>
        </button>
      ))}
    </Section>
  )
}

export function PullStep() {
  const project = useProject()
  const selection = useView((view) => view.selection)
  const dragged = useView((view) => view.draggedPull)
  const [pull, chosen] = [pullOf(project), chosenPull(project)]

  function takeFromFaces(): void {
    setPull(directionOfFaces(project.part.mesh, selection))
    setView({ selection: [], pointer: 'look' })
  }

  return (
    <>
      <Section
        title="Pull"
        aside={
          <button className="link" disabled={!pull} onClick={() => setPull(negate(pull!))}>
            <ArrowDownUp /> Swap halves
          </button>
        }
      >
        <p className="hint">
          The cavity opens this way. Drag the arrow on the model to watch draft and undercuts change.
        </p>
        <div className="segments" role="group" aria-label="Pull along an axis">
          <button aria-pressed={!chosen} onClick={() => setPull()}>
            Auto
          </button>
          {AXES.map((axis) => (
            <button key={String(axis)} aria-pressed={isSameDirection(axis, chosen)} onClick={() => setPull(axis)}>
              {directionText(axis)}
            </button>
          ))}
        </div>
        <FieldInput
          field={DIRECTION}
          value={dragged ?? chosen}
          found={pull}
          onChange={(value) => setPull(value as Vec3 | undefined)}
        />
        <MoldFields place="pull" />
      </Section>
      <Section title="From the part">
        <FacePicker hasBrush={false} />
        <button className="wide" disabled={selection.length === 0} onClick={takeFromFaces}>
          Use their normal or axis
        </button>
      </Section>
      <BestDirections pull={pull} />
      <DirectionMap pull={pull} />
    </>
  )
}

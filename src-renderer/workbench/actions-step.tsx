import { Move3d, Plus, Trash2 } from 'lucide-react'
import { MOLD, studyOf, type Vec3 } from '../../src-worker/api'
import type { ActionDetails } from '../../src-worker/design/details-schema'
import { Callout, Facts, Folded, IconButton, Section } from '../controls/basics'
import { quantity } from '../controls/format'
import { FieldInput } from '../methods/field-input'
import { addSlide, detailsOf, mergeSlides, setSlides, slidesOf, type Slide } from '../state/mold-edits'
import { isSameDirection } from '../state/pull'
import { useProject } from '../state/session'
import { useStudy } from '../state/studies'
import { setView, useView } from '../state/view'
import { AssignFaces } from './assign-faces'
import { MoldFields } from './mold-fields'
import { MoldState } from './mold-state'
import { DIRECTION } from './pull-step'
import { UndercutList } from './undercut-list'

function Dimensions({ action }: { action: ActionDetails }) {
  const { name, depth, stroke, anglePinLength, openingTravel, angle } = action
  const mm = (length: number): string => quantity(length, 'mm')
  const rows: [string, string][] = [
    ['Solid', name],
    ['Undercut depth', mm(depth)],
  ]
  if (stroke) rows.push(['Stroke', mm(stroke)])
  if (angle)
    rows.push(
      anglePinLength
        ? ['Angle pin', `${mm(anglePinLength)} at ${quantity(angle, '°')}`]
        : ['Angle', quantity(angle, '°')],
    )
  if (openingTravel) rows.push(['Opening travel', mm(openingTravel)])
  return <Facts rows={rows} />
}

function SlideCard({ slides, index, built }: { slides: Slide[]; index: number; built: ActionDetails[] }) {
  const isAimed = useView((view) => view.slide === index)
  const name = `Slide ${index + 1}`
  const aim = (direction?: Vec3): void =>
    direction && setSlides('Aim slide', slides.with(index, { ...slides[index], direction }))

  function remove(): void {
    setSlides('Remove slide', slides.toSpliced(index, 1))
    setView({ slide: undefined })
  }

  return (
    <div className="card" role="group" aria-label={name}>
      <div className="spread">
        <strong>{name}</strong>
        {slides.length > 1 && (
          <select
            className="quiet"
            aria-label={`Merge ${name} with`}
            value=""
            onChange={({ target }) => mergeSlides(slides, index, Number(target.value))}
          >
            <option value="">Merge with…</option>
            {slides.map(
              (_, other) =>
                other !== index && (
                  <option key={other} value={other}>
                    Slide {other + 1}
                  </option>
                ),
            )}
          </select>
        )}
        <IconButton
          icon={Move3d}
          label={`Aim ${name} on the model`}
          aria-pressed={isAimed}
          onClick={() => setView({ slide: isAimed ? undefined : index })}
        />
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={remove} />
      </div>
      <FieldInput
        field={DIRECTION}
        isFixed
        value={slides[index].direction}
        onChange={(value) => aim(value as Vec3 | undefined)}
      />
      {built.map((action) => (
        <Dimensions key={action.name} action={action} />
      ))}
    </div>
  )
}

export function ActionsStep() {
  const project = useProject()
  const { result, shown } = useStudy(MOLD)
  const slides = slidesOf(project, shown)
  const { actions = [], provenBest } = detailsOf(result)
  const isChosen = studyOf(project, MOLD).choices.slides !== undefined
  const builtFor = ({ direction }: Slide): ActionDetails[] =>
    actions.filter((action) => ['slide', 'pin'].includes(action.kind) && isSameDirection(action.direction, direction))
  const others = actions.filter((action) => !slides.some((slide) => builtFor(slide).includes(action)))
  return (
    <>
      <Section title="Side actions">
        <MoldFields place="actions" />
        {provenBest === false && (
          <Callout tone="info">
            The search reached its limit: these actions work, but are not proven the cheapest.
          </Callout>
        )}
      </Section>
      <UndercutList />
      <Section
        title="Slides"
        aside={
          isChosen && (
            <button className="link" onClick={() => setSlides('Automatic slides')}>
              Back to automatic
            </button>
          )
        }
      >
        {slides.length === 0 && result?.status === 'ok' && <p className="hint">This mold has none.</p>}
        {slides.map((slide, i) => (
          <SlideCard key={i} slides={slides} index={i} built={builtFor(slide)} />
        ))}
        <button
          className="wide"
          title="For the selected faces, if there are any"
          onClick={() => addSlide(slides, shown)}
        >
          <Plus /> Add a slide
        </button>
      </Section>
      {others.length > 0 && (
        <Section title="Other actions">
          {others.map((action) => (
            <div key={action.name} className="card">
              <Dimensions action={action} />
            </div>
          ))}
        </Section>
      )}
      <AssignFaces />
      <Folded title="Costs and search">
        <MoldFields place="costs" />
      </Folded>
      <MoldState />
    </>
  )
}

// The mold's undercuts, like with like. The one that is clicked is shown in the view, and its treatment can be changed.
import { Crosshair } from 'lucide-react'
import { useState } from 'react'
import * as api from '../../src-worker/api'
import type { Result, Vec3 } from '../../src-worker/api'
import { TREATMENTS, type Treatment, type UndercutDetails } from '../../src-worker/design/details-schema'
import type { Field } from '../../src-worker/jobs/field-schema'
import { Section } from '../controls/basics'
import { choiceText, inDisplayUnits } from '../controls/format'
import { FieldInput } from '../methods/field-input'
import { detailsOf, editMold } from '../state/mold-edits'
import { pullOf } from '../state/pull'
import { useProject } from '../state/session'
import { useStudy } from '../state/studies'
import { AUTOMATIC, directionLike, undercutOf, withDecisions, type Decision, type TreatmentChoice } from '../state/treatments' // prettier-ignore
import { setView, useView } from '../state/view'
import { DIRECTION } from './pull-step'

const TREATMENT: Field = {
  key: 'treatment',
  kind: 'choice',
  title: 'Treatment',
  description: 'How the mold forms and releases this undercut',
  required: false,
  choices: TREATMENTS.filter((treatment) => treatment !== 'unsolved'),
}
const RELEASE: Field = {
  ...DIRECTION,
  title: 'Release direction',
  description: `The way in which its steel leaves. ${DIRECTION.description}`,
}
const WIDTH: Field = {
  key: 'width',
  kind: 'number',
  title: 'Width',
  description: "Of the action's body, across its direction and the pull. It never shrinks below the undercut",
  required: false,
  unit: 'mm',
  bounds: { whole: false, above: 0 },
}
/** These need no steel of their own, so they have no direction or width. */
const WITHOUT_BODY: Treatment[] = ['flaw', 'bump-off']

/** Flies to an undercut and marks it. Without one, the view goes back to what the step shows. */
function select(undercut: UndercutDetails | undefined, result: Result): void {
  if (!undercut) return setView({ undercut: undefined, focus: undefined, show: undefined })
  const { id, at, radius } = undercut
  setView({
    undercut: id,
    focus: { point: at, frame: api.IDENTITY, radius, label: `Undercut ${id}` },
    show: result.colourings.find(({ name }) => name === 'Undercuts')?.name ?? 'Part',
    opening: 0,
    explode: 0,
    isPlaying: false,
  })
}

interface EditorProps {
  undercut: UndercutDetails
  group: UndercutDetails[]
  all: UndercutDetails[]
}

function Editor({ undercut, group, all }: EditorProps) {
  const project = useProject()
  const [isForGroup, setIsForGroup] = useState(true)
  const choices = (api.studyOf(project, api.MOLD).choices.treatments ?? []) as TreatmentChoice[]
  const owners = new Map(choices.map((choice) => [choice, undercutOf(choice, all, project.part.mesh)]))
  const chosen = choices.findLast((choice) => owners.get(choice) === undercut)
  const edited = isForGroup ? group : [undercut]

  function decide(label: string, change: Decision): void {
    const pull = pullOf(project) ?? api.Z
    const changeFor = (like: UndercutDetails): Decision =>
      change.direction ? { direction: directionLike(change.direction, undercut, like, pull) } : change
    const changes = new Map(edited.map((like) => [like, changeFor(like)]))
    const treatments = withDecisions(choices, changes, (choice) => owners.get(choice))
    editMold(label, { treatments: treatments.length ? treatments : undefined }, treatments.length > 0)
  }

  const hasBody = !WITHOUT_BODY.includes(chosen?.treatment ?? undercut.treatment)
  return (
    <>
      <p className="hint">{inDisplayUnits(undercut.note)}</p>
      <FieldInput
        field={TREATMENT}
        value={chosen?.treatment}
        found={undercut.isChosen ? undefined : api.treatmentText(undercut.treatment)}
        labelOf={(treatment) => choiceText(api.treatmentText(String(treatment)))}
        onChange={(treatment) => decide('Set treatment', { treatment: treatment as Treatment | undefined })}
      />
      {hasBody && (
        <>
          <FieldInput
            field={RELEASE}
            value={chosen?.direction}
            found={undercut.directions[0]}
            onChange={(direction) => decide('Set release direction', { direction: direction as Vec3 | undefined })}
          />
          <FieldInput
            field={WIDTH}
            value={chosen?.width}
            found={undercut.width}
            onChange={(width) => decide('Set width', { width: width as number | undefined })}
          />
        </>
      )}
      <div className="spread">
        {group.length > 1 && (
          <label className="tick" title="A direction is turned about the pull to suit each of them">
            <input type="checkbox" checked={isForGroup} onChange={({ target }) => setIsForGroup(target.checked)} />
            Change all {group.length} alike
          </label>
        )}
        {edited.some((like) => [...owners.values()].includes(like)) && (
          <button className="link" onClick={() => decide('Automatic treatment', AUTOMATIC)}>
            Make automatic
          </button>
        )}
      </div>
    </>
  )
}

function GroupCard({ group, all, result }: { group: UndercutDetails[]; all: UndercutDetails[]; result: Result }) {
  const selected = useView((view) => group.find(({ id }) => id === view.undercut))
  const kinds = api.groupedBy(group, ({ treatment }) => treatment)
  return (
    <div className="card undercuts" role="group" aria-label={`Undercut group ${group[0].group}`}>
      {kinds.map((alike) => {
        const { treatment, figure } = api.lineOf(alike)
        const isSelected = selected !== undefined && alike.includes(selected)
        return (
          <button
            key={alike[0].id}
            className={alike[0].treatment === 'unsolved' ? 'unsolved' : undefined}
            title="Show the place"
            aria-expanded={isSelected}
            onClick={() => select(isSelected ? undefined : alike[0], result)}
          >
            <strong>{choiceText(treatment)}</strong>
            <span>{inDisplayUnits(figure)}</span>
            <Crosshair />
          </button>
        )
      })}
      {selected && group.length > 1 && (
        <div className="members">
          {group.map((undercut) => (
            <button
              key={undercut.id}
              aria-label={`Undercut ${undercut.id}`}
              aria-pressed={undercut === selected}
              title={choiceText(api.treatmentText(undercut.treatment))}
              onClick={() => select(undercut, result)}
            >
              {undercut.id}
            </button>
          ))}
        </div>
      )}
      {selected && <Editor undercut={selected} group={group} all={all} />}
    </div>
  )
}

export function UndercutList() {
  const { shown } = useStudy(api.MOLD)
  const hasChoices = api.studyOf(useProject(), api.MOLD).choices.treatments !== undefined
  const { undercuts } = detailsOf(shown)
  if (!undercuts && !hasChoices) return null
  return (
    <Section
      title="Undercuts"
      aside={
        hasChoices && (
          <button className="link" onClick={() => editMold('Automatic treatments', { treatments: undefined })}>
            Make all automatic
          </button>
        )
      }
    >
      {undercuts?.length === 0 && <p className="hint">The part has none along this pull.</p>}
      {shown &&
        undercuts &&
        api
          .groupedBy(undercuts, ({ group }) => group)
          .map((group) => <GroupCard key={group[0].id} group={group} all={undercuts} result={shown} />)}
    </Section>
  )
}

// The steps that are little more than their fields and findings.
import { MOLD, stepGroups } from '../../src-worker/api'
import { Section } from '../controls/basics'
import { ExportForm } from '../methods/export-form'
import { Figures, Warnings } from '../methods/findings'
import { save } from '../state/documents'
import { useStudy } from '../state/studies'
import { setView, useView } from '../state/view'
import { stepText } from '../viewer/step-text'
import { AssignFaces } from './assign-faces'
import { Machinability } from './milling'
import { fieldsAt, MoldFields, useMoldFields } from './mold-fields'
import { MoldState } from './mold-state'

export const PartingStep = () => (
  <>
    <Section title="Parting">
      <MoldFields place="parting" />
    </Section>
    <AssignFaces />
    <MoldState />
  </>
)

export function BlockStep() {
  const hasFeed = fieldsAt(useMoldFields(), 'feed').length > 0
  return (
    <>
      <Section title="Block">
        <MoldFields place="block" />
      </Section>
      {hasFeed && (
        <Section title="Feed">
          <MoldFields place="feed" />
        </Section>
      )}
      <MoldState />
    </>
  )
}

export function VerifyStep() {
  const { result } = useStudy(MOLD)
  const steps = stepGroups(result?.steps ?? [])
  const current = useView(({ opening }) => Math.ceil(opening * steps.length - 1e-9))
  return (
    <>
      <MoldState isFull />
      {steps.length > 0 && (
        <Section title="Opening order">
          <ol className="warnings order">
            {steps.map((group, i) => (
              <li key={i}>
                <button
                  aria-current={current === i + 1}
                  onClick={() => setView({ opening: (i + 1) / steps.length, isPlaying: false, show: undefined })}
                >
                  <b>{i + 1}</b>
                  <span>{stepText(group)}</span>
                </button>
              </li>
            ))}
          </ol>
        </Section>
      )}
      {result?.status === 'ok' && <Warnings result={result} />}
      <Figures result={result} />
      <Machinability />
    </>
  )
}

export const ExportStep = () => (
  <>
    <MoldState isFull />
    <ExportForm studyKey={MOLD} />
    <Section title="Project">
      <p className="hint">
        One file holds the CAD file, every choice and the results. It opens anywhere without recomputing.
      </p>
      <button className="wide" onClick={() => save()}>
        Save project
      </button>
    </Section>
  </>
)

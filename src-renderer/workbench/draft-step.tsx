import { Callout, Section } from '../controls/basics'
import { directionText } from '../controls/format'
import { Figures, Verdict, Warnings } from '../methods/findings'
import { hasMold, openFindings } from '../state/findings'
import { ANALYSIS, pullOf } from '../state/pull'
import { useProject } from '../state/session'
import { request, useStudy } from '../state/studies'
import { MoldFields } from './mold-fields'

export function DraftStep() {
  const project = useProject()
  const study = useStudy(ANALYSIS)
  const { result, status } = study
  const along = result && `along ${directionText(pullOf(project)!)}`
  return (
    <>
      <Section title="Draft and undercuts">
        <Verdict study={study} />
        {!project.part.watertight && (
          <Callout tone="bad">The part is not watertight, so it cannot be analysed. See Part.</Callout>
        )}
        {project.part.watertight && (status === 'idle' || status === 'failed') && (
          <button className="wide" onClick={() => request(ANALYSIS)}>
            Analyse
          </button>
        )}
        {result?.details.free === true && (
          <Callout tone="good" title={`No undercuts ${along}`}>
            <p>Two halves can release the part.</p>
          </Callout>
        )}
        {result?.details.free === false && hasMold(project) && (
          <Callout tone="good" title={`Undercuts ${along}`}>
            <p>The verified mold deals with all of them: see Side actions.</p>
          </Callout>
        )}
        {result?.details.free === false && !hasMold(project) && (
          <Callout tone="warn" title={`Undercuts ${along}`}>
            <p>Two halves alone would lock. Build mold looks for side actions that release them.</p>
          </Callout>
        )}
        <MoldFields place="draft" />
      </Section>
      <Figures result={result} />
      <Warnings result={openFindings(project, result)} />
    </>
  )
}

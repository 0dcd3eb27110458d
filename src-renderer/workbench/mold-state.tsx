// What a step says while there is no verified mold.
import { Undo2 } from 'lucide-react'
import { MOLD, verdictOf } from '../../src-worker/api'
import { Callout } from '../controls/basics'
import { inDisplayUnits } from '../controls/format'
import { Verdict, Warnings } from '../methods/findings'
import { detailsOf, editMold, redesignMold } from '../state/mold-edits'
import { undo, useProject, useSession } from '../state/session'
import { request, useStudy } from '../state/studies'
import { tryAlternative } from './milling'

/**
 * `isFull` also shows the verdict on a good mold, and while one is being built. Without it, this is the foot of a step:
 * a refusal that arrives must not move the controls under the pointer.
 */
export function MoldState({ isFull = false }: { isFull?: boolean }) {
  const study = useStudy(MOLD)
  const { part } = useProject()
  const lastEdit = useSession(({ past }) => past.at(-1)?.label)
  if (!isFull && (study.status === 'ok' || study.status === 'running')) return null
  const remedies = detailsOf(study.result).remedies?.map(({ label, parameters }) => (
    <button key={label} onClick={() => editMold(label, parameters)}>
      {inDisplayUnits(label)}
    </button>
  ))
  return (
    <div className={isFull ? undefined : 'foot'}>
      <div className="section">
        {!part.watertight && (
          <Callout tone="bad">The part is not watertight, so it cannot be molded. See Part.</Callout>
        )}
        {part.watertight && study.status === 'idle' && (
          <Callout tone="info">
            <p>No mold has been built with these choices. Once there is one, it follows every change.</p>
            <button onClick={() => request(MOLD)}>Build it now</button>
          </Callout>
        )}
        <Verdict study={study}>
          {remedies}
          {detailsOf(study.result).alternatives?.map(({ label, method, parameters }) => (
            <button key={label} onClick={() => tryAlternative(label, method, parameters)}>
              {label}
            </button>
          ))}
          {lastEdit && (
            <button onClick={undo}>
              <Undo2 /> Undo: {lastEdit.toLowerCase()}
            </button>
          )}
        </Verdict>
        {study.status === 'ok' && verdictOf(study.result!, '').kind === 'opens' && (
          <button className="wide" onClick={redesignMold}>
            Design it again
          </button>
        )}
        {study.status === 'ok' && remedies && (
          <Callout tone="warn" title="Some slides are slender">
            {remedies}
          </Callout>
        )}
      </div>
      {study.status === 'infeasible' && <Warnings result={study.result} />}
    </div>
  )
}

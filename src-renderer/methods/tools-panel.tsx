// Every method besides the workbench's own: found by its goal, run on the part or on a piece of its mold.
import { ArrowLeft, Play } from 'lucide-react'
import { useEffect, useRef } from 'react'
import { moldPieces, studyOf, withChoices, type MethodInfo, type Result, type StudyKey } from '../../src-worker/api'
import { Callout } from '../controls/basics'
import { edit, useProject, useSession } from '../state/session'
import { request, useStudy } from '../state/studies'
import { openTool, setView, useView } from '../state/view'
import { ExportForm } from './export-form'
import { Figures, Plots, Tables, Verdict, Warnings } from './findings'
import { Form } from './form'
import { ToolList } from './tool-list'

/** How far a closed block of pieces is drawn apart, to show what it holds. */
const AJAR = 0.5

/** Brings a new result into view: its verdict lies below a long form, and a melt-away mold has no opening to play. */
function useReveal(result?: Result) {
  const place = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (result) place.current?.scrollIntoView({ block: 'nearest' })
    if (!result?.sacrificial || result.steps) return
    setView({ explode: AJAR })
    return () => setView({ explode: 0 })
  }, [result])
  return place
}

function Tool({ method, studyKey }: { method: MethodInfo; studyKey: StudyKey }) {
  const project = useProject()
  const study = useStudy(studyKey)
  const { choices } = studyOf(project, studyKey)
  const pieces = moldPieces(project).map(({ name }) => name)
  const verdict = useReveal(study.result)
  const isPieceGone = studyKey.piece !== undefined && !pieces.includes(studyKey.piece)
  return (
    <>
      <div className="section">
        <button className="link" onClick={() => openTool()}>
          <ArrowLeft /> All tools
        </button>
        <h2>{method.title}</h2>
        <p className="hint">{method.summary}</p>
        <div className="field">
          <label htmlFor="subject">Work on</label>
          <span />
          <select
            id="subject"
            value={studyKey.piece ?? ''}
            onChange={({ target }) => openTool({ method: method.name, piece: target.value || undefined })}
          >
            <option value="">The part</option>
            {[...pieces, ...(isPieceGone ? [studyKey.piece] : [])].map((name) => (
              <option key={name} value={name}>
                Mold: {name}
              </option>
            ))}
          </select>
        </div>
        <Form
          key={studyKey.piece}
          fields={method.fields}
          choices={choices}
          onChange={({ key, title }, value) => edit(title, (old) => withChoices(old, studyKey, { [key]: value }))}
        />
        <button
          className="primary wide"
          disabled={isPieceGone || !project.part.watertight}
          onClick={() => request(studyKey)}
        >
          <Play /> Run
        </button>
        {isPieceGone && <Callout tone="warn">The present mold has no such piece.</Callout>}
        {!project.part.watertight && <Callout tone="warn">The part is not watertight: see Part.</Callout>}
        <div ref={verdict}>
          <Verdict study={study} />
        </div>
      </div>
      <Warnings result={study.result} />
      <Tables
        result={study.result}
        onChoose={(chosen) => {
          edit('Choose from the list', (old) => withChoices(old, studyKey, chosen))
          request(studyKey)
        }}
      />
      <Plots result={study.result} />
      <Figures result={study.result} />
      {study.status === 'ok' && <ExportForm studyKey={studyKey} />}
    </>
  )
}

export function ToolsPanel() {
  const methods = useSession(({ catalogue }) => catalogue!.methods)
  const tool = useView((view) => view.tool)
  const method = methods.find(({ name }) => name === tool?.method)
  return method && tool ? <Tool method={method} studyKey={tool} /> : <ToolList methods={methods} />
}

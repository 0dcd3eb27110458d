// Every method besides the workbench's own: found by its goal, run on the part or on a piece of its mold.
import { ArrowLeft, Play } from 'lucide-react'
import { moldPieces, studyOf, withChoices, type MethodInfo, type StudyKey } from '../../src-worker/api'
import { Callout } from '../controls/basics'
import { edit, useProject, useSession } from '../state/session'
import { request, useStudy } from '../state/studies'
import { openTool, useView } from '../state/view'
import { ExportForm } from './export-form'
import { Figures, Plots, Tables, Verdict, Warnings } from './findings'
import { Form } from './form'
import { ToolList } from './tool-list'

function Tool({ method, studyKey }: { method: MethodInfo; studyKey: StudyKey }) {
  const project = useProject()
  const study = useStudy(studyKey)
  const { choices } = studyOf(project, studyKey)
  const pieces = moldPieces(project).map(({ name }) => name)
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
        <Verdict study={study} />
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

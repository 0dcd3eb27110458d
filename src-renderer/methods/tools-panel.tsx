// Every method besides the workbench's own: found by its goal, run on the part or on a piece of its mold.
import { ArrowLeft, Check, MousePointerClick, Play } from 'lucide-react'
import { useState } from 'react'
import { MOLD, moldPieces, studyOf, withChoices, type MethodInfo, type StudyKey } from '../../src-worker/api'
import { applies, type Field } from '../../src-worker/jobs/field-schema'
import { Callout, Section } from '../controls/basics'
import { counted } from '../controls/format'
import { ANALYSIS } from '../state/pull'
import { edit, useProject, useSession } from '../state/session'
import { request, useStudy } from '../state/studies'
import { setView, useView } from '../state/view'
import { ExportForm } from './export-form'
import { Figures, Plots, Tables, Verdict, Warnings } from './findings'
import { Form } from './form'

const GROUPS = { mold: 'Study or mold the part', mill: 'Make it by milling', print: 'Make it by printing' }

const openTool = (tool?: StudyKey): void =>
  setView({ tool, show: undefined, focus: undefined, hidden: [], opening: 1, selection: [], pointer: 'look' })

const listsTriangles = ({ key, kind }: Field): boolean => kind === 'list' && /triangles$/i.test(key)

function ToolList({ methods }: { methods: MethodInfo[] }) {
  const { studies } = useProject()
  const [search, setSearch] = useState('')
  const words = search.toLowerCase().split(/\s+/)
  const matches = methods.filter(({ name, title, summary, group }) =>
    words.every((word) => `${name} ${title} ${summary} ${GROUPS[group]}`.toLowerCase().includes(word)),
  )
  const doneWith = (name: string) => studies.findLast(({ method, outcome }) => method === name && outcome)
  return (
    <>
      <div className="section">
        <input
          type="search"
          className="wide"
          aria-label="Find a tool"
          placeholder="What do you want to do?"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        {matches.length === 0 && <p className="hint">No tool matches.</p>}
      </div>
      {Object.entries(GROUPS).map(([group, title]) => {
        const members = matches.filter((method) => method.group === group)
        return members.length === 0 ? null : (
          <Section key={group} title={title}>
            {members.map(({ name, title, summary }) => (
              <button
                key={name}
                className="card"
                onClick={() => openTool({ method: name, piece: doneWith(name)?.piece })}
              >
                <strong>
                  {title} {doneWith(name) && <Check aria-label="has a result" />}
                </strong>
                <span>{summary}</span>
              </button>
            ))}
          </Section>
        )
      })}
    </>
  )
}

/** Faces are picked on the subject itself, so it takes the result's place while that goes on. */
function TrianglesField({
  field,
  value = [],
  onChange,
}: {
  field: Field
  value?: number[]
  onChange(triangles?: number[]): void
}) {
  const isPicking = useView(({ pointer }) => pointer === 'face')
  const selection = useView((view) => view.selection)
  function toggle(): void {
    if (isPicking) onChange(selection.length ? selection : undefined)
    setView(
      isPicking
        ? { pointer: 'look', selection: [], show: undefined }
        : { pointer: 'face', selection: value, show: 'Part' },
    )
  }
  const count = (isPicking ? selection : value).length
  return (
    <>
      <div className="field" title={field.description}>
        <span>{field.title}</span>
        <span />
        <button aria-pressed={isPicking} onClick={toggle}>
          {isPicking ? <Check /> : <MousePointerClick />} {isPicking ? 'Done' : 'Pick faces'}
        </button>
      </div>
      {count > 0 && (
        <p className="hint spread">
          Picked: {counted(count, 'triangle')}
          <button className="link" onClick={() => (isPicking ? setView({ selection: [] }) : onChange(undefined))}>
            Clear
          </button>
        </p>
      )}
    </>
  )
}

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
          fields={method.fields.filter((field) => !listsTriangles(field))}
          allFields={method.fields}
          choices={choices}
          onChange={({ key, title }, value) => edit(title, (old) => withChoices(old, studyKey, { [key]: value }))}
        />
        {method.fields
          .filter((field) => listsTriangles(field) && applies(field, method.fields, choices))
          .map((field) => (
            <TrianglesField
              key={field.key}
              field={field}
              value={choices[field.key] as number[] | undefined}
              onChange={(triangles) =>
                edit(field.title, (old) => withChoices(old, studyKey, { [field.key]: triangles }))
              }
            />
          ))}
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
  const all = useSession(({ catalogue }) => catalogue!.methods)
  const tool = useView((view) => view.tool)
  const methods = all.filter(({ name }) => name !== MOLD.method && name !== ANALYSIS.method)
  const method = methods.find(({ name }) => name === tool?.method)
  return method && tool ? <Tool method={method} studyKey={tool} /> : <ToolList methods={methods} />
}

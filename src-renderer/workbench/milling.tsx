// Whether each piece of a verified mold can be milled, and the way to the tools that help when there is no mold.
import { moldPieces, withChoices, type Choices, type Result, type StudyKey } from '../../src-worker/api'
import { Section } from '../controls/basics'
import { counted, quantity } from '../controls/format'
import { edit, useProject } from '../state/session'
import { request, useStudy } from '../state/studies'
import { goTo, setView } from '../state/view'

const keyOf = (piece: string): StudyKey => ({ method: 'machinability', piece })

function runAsTool(tool: StudyKey): void {
  goTo('tools')
  setView({ tool, hidden: [], opening: 1 })
  request(tool)
}

export function tryAlternative(label: string, method: string, choices: Choices): void {
  edit(label, (project) => withChoices(project, { method }, choices))
  runAsTool({ method })
}

const SHORTFALLS = {
  unreachableArea: 'out of reach',
  edmArea: 'for EDM',
  smallerCutterArea: 'for a smaller cutter',
  longerCutterArea: 'for a longer cutter',
}

function summaryOf({ figures }: Result): string {
  const valueOf = (key: string): number => Number(figures.find((figure) => figure.key === key)?.value)
  const shortfalls = Object.entries(SHORTFALLS)
    .filter(([key]) => valueOf(key) > 0)
    .map(([key, words]) => `${quantity(valueOf(key), 'mm²', undefined, 2)} ${words}`)
  return [counted(valueOf('setups'), 'setup'), ...(shortfalls.length ? shortfalls : ['all in reach'])].join('; ')
}

function PieceRow({ piece }: { piece: string }) {
  const { status, result, failure } = useStudy(keyOf(piece))
  return (
    <button className="card" onClick={() => runAsTool(keyOf(piece))}>
      <strong>{piece}</strong>
      <span>{result ? summaryOf(result) : status === 'running' ? 'Checking…' : (failure ?? 'Not checked yet')}</span>
    </button>
  )
}

export function Machinability() {
  const pieces = moldPieces(useProject()).map(({ name }) => name)
  if (pieces.length === 0) return null
  return (
    <Section title="Machinability">
      <button className="wide" onClick={() => pieces.map(keyOf).forEach(request)}>
        Check every piece
      </button>
      {pieces.map((piece) => (
        <PieceRow key={piece} piece={piece} />
      ))}
    </Section>
  )
}

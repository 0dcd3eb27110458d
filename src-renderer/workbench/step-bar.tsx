// The steps in order, each with its state, and the one button.
import { Check, CircleAlert, LoaderCircle, Play, TriangleAlert, Wrench } from 'lucide-react'
import type { KeyboardEvent } from 'react'
import { isPiece, MOLD, studyOf, verdictOf } from '../../src-worker/api'
import { offeredUnit } from '../../src-worker/formats/import-schema'
import { choiceText, counted, directionText, quantity } from '../controls/format'
import { COMMANDS, shortcutText } from '../shell/commands'
import { detailsOf } from '../state/mold-edits'
import { ANALYSIS, chosenPull, pullOf } from '../state/pull'
import { useProject } from '../state/session'
import { useStudy, type StudyState } from '../state/studies'
import { goTo, STEP_TITLES, useView, type StepName } from '../state/view'

type State = 'waiting' | 'busy' | 'good' | 'warn' | 'bad'
type Summary = [State, string]

const MARKS = { busy: LoaderCircle, good: Check, warn: TriangleAlert, bad: CircleAlert }

const unfinished = ({ status }: StudyState): Summary =>
  status === 'running' ? ['busy', 'Working…'] : status === 'failed' ? ['bad', 'Failed'] : ['waiting', 'Not yet']

function useSummaries(): Record<StepName, Summary> {
  const project = useProject()
  const [analysis, mold] = [useStudy(ANALYSIS), useStudy(MOLD)]
  const { part, report } = project
  const pull = pullOf(project)
  const { parting, block, actions = [], undercuts = [] } = detailsOf(mold.result)
  const built = (text: string): Summary =>
    mold.status === 'ok' ? ['good', text] : mold.result ? ['waiting', 'No mold'] : unfinished(mold)
  const hasLowDraft = analysis.result?.figures.some(({ key, value }) => key === 'lowDraftArea' && Number(value) > 0)

  const pieces = mold.result?.solids.filter(isPiece).length ?? 0
  const tools = project.studies.filter(
    ({ method, outcome }) => outcome && ![MOLD.method, ANALYSIS.method].includes(method),
  ).length

  function draft(): Summary {
    if (!analysis.result) return unfinished(analysis)
    const { free } = analysis.result.details
    if (!free && mold.status !== 'ok') return ['warn', 'Undercuts']
    return hasLowDraft ? ['warn', 'Too little draft'] : ['good', free ? 'No undercuts' : 'Undercuts solved']
  }

  function sideActions(): Summary {
    const unsolved = undercuts.filter(({ treatment }) => treatment === 'unsolved').length
    if (unsolved > 0) return ['bad', `${unsolved} unsolved`]
    if (actions.length > 0) return built(counted(actions.length, 'action'))
    return built(undercuts.length > 0 ? counted(undercuts.length, 'undercut') : 'None')
  }

  /** Green only where the verdict is. */
  function verify(): Summary {
    if (mold.status === 'infeasible') return ['bad', 'No design']
    const [state, text] = built(counted(pieces, 'piece'))
    return [state === 'good' && verdictOf(mold.result!, '').kind !== 'moves' ? 'warn' : state, text]
  }

  return {
    part: !part.watertight
      ? ['bad', 'Not watertight']
      : offeredUnit(project)
        ? ['warn', 'Check units']
        : part.changes?.length
          ? ['warn', 'Changed on reading']
          : ['good', choiceText(String(studyOf(project, MOLD).choices.material ?? report.format))],
    pull: pull
      ? [
          'good',
          `${directionText(pull).length > 2 ? 'Oblique' : directionText(pull)}, ${chosenPull(project) ? 'set' : 'auto'}`,
        ]
      : unfinished(analysis),
    draft: draft(),
    parting: built(choiceText(parting ?? 'Loose pieces')),
    actions: sideActions(),
    block: built(block ? quantity(block, 'mm', '×', 3) : 'Done'),
    verify: verify(),
    export: mold.status === 'ok' ? ['waiting', 'Ready'] : ['waiting', 'Not yet'],
    tools: ['waiting', tools > 0 ? counted(tools, 'result') : 'Mill, print…'],
  }
}

const NAMES = Object.keys(STEP_TITLES) as StepName[]

export function StepBar() {
  const current = useView((view) => view.step)
  const summaries = useSummaries()
  const { status } = useStudy(MOLD)

  function move(event: KeyboardEvent): void {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    if (!way) return
    const next = NAMES.at((NAMES.indexOf(current) + way) % NAMES.length)!
    goTo(next)
    document.getElementById(`step-${next}`)?.focus()
  }

  return (
    <nav className="steps">
      <div role="tablist" aria-label="Steps" onKeyDown={move}>
        {NAMES.map((name, i) => {
          const [state, text] = summaries[name]
          const Mark = name === 'tools' ? Wrench : state !== 'waiting' && MARKS[state]
          return (
            <button
              key={name}
              id={`step-${name}`}
              role="tab"
              className={state}
              aria-selected={name === current}
              tabIndex={name === current ? 0 : -1}
              onClick={() => goTo(name)}
            >
              <span className="mark" aria-hidden>
                {Mark ? <Mark className={state === 'busy' ? 'spin' : undefined} /> : i + 1}
              </span>
              <strong>{STEP_TITLES[name]}</strong>
              <small>{text}</small>
            </button>
          )
        })}
      </div>
      <button
        className={status === 'ok' ? undefined : 'primary'}
        disabled={!COMMANDS.build.isEnabled!()}
        title={shortcutText(COMMANDS.build)}
        onClick={COMMANDS.build.run}
      >
        <Play /> {status === 'ok' ? 'Open mold' : 'Build mold'}
      </button>
    </nav>
  )
}

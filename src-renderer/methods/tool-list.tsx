// The methods by goal, and the search among them.
import { Check } from 'lucide-react'
import { useState } from 'react'
import { GROUPS, MOLD, type MethodInfo } from '../../src-worker/api'
import { Section } from '../controls/basics'
import { ANALYSIS } from '../state/pull'
import { useProject } from '../state/session'
import { goTo, openTool, type StepName } from '../state/view'
import { bestMatches } from './search'

/** These are the workbench itself. Only a search shows them, and leads to their step. */
const STEP_OF: Record<string, StepName | undefined> = { [MOLD.method]: 'verify', [ANALYSIS.method]: 'draft' }

/** The whole list keeps its summaries as tooltips, so that it fits a window. */
function ToolCard({ method: { name, title, summary }, isBrief }: { method: MethodInfo; isBrief: boolean }) {
  const done = useProject().studies.findLast(({ method, outcome }) => method === name && outcome)
  const step = STEP_OF[name]
  return (
    <button
      className={isBrief ? 'card brief' : 'card'}
      title={isBrief ? summary : undefined}
      onClick={() => (step ? goTo(step) : openTool({ method: name, piece: done?.piece }))}
    >
      <strong>
        {title} {done && <Check aria-label="has a result" />}
      </strong>
      {!isBrief && <span>{summary}</span>}
    </button>
  )
}

export function ToolList({ methods }: { methods: MethodInfo[] }) {
  const [search, setSearch] = useState('')
  const matches = bestMatches(methods, search)
  const sections: [string, MethodInfo[]][] = matches
    ? [['Best matches', matches]]
    : Object.entries(GROUPS).map(([key, title]) => [
        title,
        methods.filter(({ name, group }) => group === key && !STEP_OF[name]),
      ])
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
        {matches?.length === 0 && <p className="hint">No tool matches.</p>}
      </div>
      {sections
        .filter(([, members]) => members.length > 0)
        .map(([title, members]) => (
          <Section key={title} title={title}>
            {members.map((method) => (
              <ToolCard key={method.name} method={method} isBrief={!matches} />
            ))}
          </Section>
        ))}
    </>
  )
}

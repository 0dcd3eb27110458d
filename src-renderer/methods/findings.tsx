// The common result in words: verdict, warnings and figures.
import { Crosshair, LoaderCircle } from 'lucide-react'
import type { ReactNode } from 'react'
import { isPiece, type Result } from '../../src-worker/api'
import { Callout, Facts, Section } from '../controls/basics'
import { counted, quantity } from '../controls/format'
import type { StudyState } from '../state/studies'
import { setView, useView } from '../state/view'

export const Working = ({ children }: { children: ReactNode }) => (
  <div className="callout info">
    <LoaderCircle className="spin" />
    <div>{children}</div>
  </div>
)

/** `children` are offered with a refusal. */
export function Verdict({ study, children }: { study: StudyState; children?: ReactNode }) {
  const { status, result, failure } = study
  if (status === 'running') return <Working>Working…</Working>
  if (status === 'failed')
    return (
      <Callout tone="bad" title="It could not be computed">
        <p>{failure}</p>
      </Callout>
    )
  if (status === 'infeasible') {
    return (
      <Callout tone="bad" title="No design was found">
        <p>{result!.reason}</p>
        {children}
      </Callout>
    )
  }
  if (!result?.verification) return null
  const pieces = counted(result.solids.filter(isPiece).length, 'piece')
  return (
    <Callout tone="good" title={`Verified: ${pieces}`}>
      <p>
        The solids are sound and leave no gap or overlap{result.steps?.length ? ', and every step moves freely' : ''},
        to within {quantity(result.verification.tolerance, 'mm')}.
      </p>
    </Callout>
  )
}

export function Warnings({ result }: { result?: Result }) {
  const focus = useView((view) => view.focus)
  if (!result?.warnings.length) return null
  const { warnings, frame, solids } = result
  return (
    <Section title="Warnings">
      <ol className="warnings">
        {warnings.map(({ message, at }, i) => (
          <li key={i}>
            {at ? (
              <button
                title="Show the place"
                aria-current={focus?.point === at}
                onClick={() =>
                  setView({
                    focus: { point: at, frame },
                    opening: 0,
                    explode: 0,
                    isPlaying: false,
                    glass: solids.filter(isPiece).map(({ name }) => name),
                  })
                }
              >
                <b>{i + 1}</b>
                <span>{message}</span>
                <Crosshair />
              </button>
            ) : (
              <div>
                <b>{i + 1}</b>
                <span>{message}</span>
              </div>
            )}
          </li>
        ))}
      </ol>
    </Section>
  )
}

export function Figures({ result }: { result?: Result }) {
  if (!result?.figures.length) return null
  return (
    <Section title="Figures">
      <Facts
        rows={result.figures.map(({ label, value, unit }) => [
          label,
          typeof value === 'number' ? quantity(value, unit) : `${value} ${unit ?? ''}`,
        ])}
      />
    </Section>
  )
}

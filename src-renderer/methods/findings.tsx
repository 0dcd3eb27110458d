// The common result in words: verdict, warnings, figures, tables and plots.
import { Crosshair, LoaderCircle } from 'lucide-react'
import type { ReactNode } from 'react'
import { isPiece, verdictOf, type Choices, type Heading, type Plot, type Result } from '../../src-worker/api'
import { layoutOf } from '../../src-worker/fabrication/printing/plot-schema'
import { Callout, Facts, Section } from '../controls/basics'
import { counted, displayUnit, inDisplayUnits, quantity } from '../controls/format'
import type { StudyState } from '../state/studies'
import { setView, useView } from '../state/view'

export const Working = ({ children }: { children: ReactNode }) => (
  <div className="callout info">
    <LoaderCircle className="spin" />
    <div>{children}</div>
  </div>
)

const TONES = { moves: 'good', opens: 'info', fits: 'info', short: 'warn' } as const

/** `children` are offered with a refusal. */
export function Verdict({ study, children }: { study: StudyState; children?: ReactNode }) {
  const { status, result, failure } = study
  if (status === 'running') return <Working>Working…</Working>
  if (status === 'failed')
    return (
      <Callout tone="bad" title="It could not be computed">
        <p>{inDisplayUnits(failure ?? '')}</p>
      </Callout>
    )
  if (status === 'infeasible') {
    return (
      <Callout tone="bad" title="No design was found">
        <p>{inDisplayUnits(result!.reason ?? '')}</p>
        {children}
      </Callout>
    )
  }
  if (!result?.verification) return null
  const pieces = counted(result.solids.filter(isPiece).length, 'piece')
  const { kind, text } = verdictOf(result, quantity(result.verification.tolerance, 'mm'))
  const title = {
    moves: `Verified: ${pieces}`,
    opens: `Verified to open only: ${pieces}`,
    fits: `Fit verified: ${pieces}`,
    short: result.caveat,
  }[kind]
  return (
    <Callout tone={TONES[kind]} title={title}>
      <p>{text}</p>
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
                <span>{inDisplayUnits(message)}</span>
                <Crosshair />
              </button>
            ) : (
              <div>
                <b>{i + 1}</b>
                <span>{inDisplayUnits(message)}</span>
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
          typeof value === 'number' ? quantity(value, unit) : inDisplayUnits(`${value} ${unit ?? ''}`),
        ])}
      />
    </Section>
  )
}

/** A row that offers choices is a button, which makes them. */
export function Tables({ result, onChoose }: { result?: Result; onChoose(choices: Choices): void }) {
  return result?.tables?.map(({ title, note: hint, columns, rows }) => {
    const style = { gridTemplateColumns: `1fr repeat(${columns.length - 1}, 76px)` }
    return (
      <Section key={title} title={title}>
        <div className="table-head" style={style} aria-hidden>
          {columns.map(({ label }) => (
            <span key={label}>{label}</span>
          ))}
        </div>
        {rows.map(({ cells, note, isChosen, choices }, i) => {
          const texts = cells.map((cell, k) => (
            <span key={k}>{typeof cell === 'number' ? quantity(cell, columns[k].unit, undefined, 3) : cell}</span>
          ))
          const row = { className: 'table-row', style, title: note }
          return choices ? (
            <button key={i} {...row} aria-pressed={Boolean(isChosen)} onClick={() => onChoose(choices)}>
              {texts}
            </button>
          ) : (
            <div key={i} {...row}>
              {texts}
            </div>
          )
        })}
        {hint && <p className="hint">{hint}</p>}
      </Section>
    )
  })
}

const [PLOT_WIDTH, PLOT_HEIGHT] = [300, 190]

const caption = ({ label, unit }: Heading): string => (unit ? `${label}, ${displayUnit(unit).unit}` : label)

function Chart({ plot }: { plot: Plot }) {
  const units = [plot.x, plot.y].map(({ unit }) => displayUnit(unit).size)
  const { area, line, xTicks, yTicks, chosen, excluded } = layoutOf(plot, PLOT_WIDTH, PLOT_HEIGHT, units)
  const [right, bottom] = [area.x + area.width, area.y + area.height]
  return (
    <svg
      role="img"
      aria-label={plot.title}
      viewBox={`0 0 ${PLOT_WIDTH} ${PLOT_HEIGHT}`}
      fontSize={11}
      fill="var(--muted)"
      style={{ width: '100%', height: 'auto' }}
    >
      {excluded.map(({ x, width }, i) => (
        <rect key={i} x={x} y={area.y} width={width} height={area.height} fill="var(--hover)" />
      ))}
      {yTicks.map(({ at, text }) => (
        <g key={text}>
          <path d={`M${area.x} ${at}H${right}`} stroke="var(--line)" />
          <text x={area.x - 5} y={at + 4} textAnchor="end">
            {text}
          </text>
        </g>
      ))}
      {xTicks.map(({ at, text }) => (
        <g key={text}>
          <path d={`M${at} ${bottom}v4`} stroke="var(--muted)" />
          <text x={at} y={bottom + 15} textAnchor="middle">
            {text}
          </text>
        </g>
      ))}
      <text y={11}>{caption(plot.y)}</text>
      <text x={right} y={PLOT_HEIGHT - 4} textAnchor="end">
        {caption(plot.x)}
      </text>
      <polyline points={line} fill="none" stroke="var(--accent)" strokeWidth={1.5} strokeLinejoin="round" />
      {chosen && <circle cx={chosen[0]} cy={chosen[1]} r={4} fill="var(--bad)" />}
    </svg>
  )
}

export function Plots({ result }: { result?: Result }) {
  return result?.plots?.map((plot) => (
    <Section key={plot.title} title={plot.title}>
      <Chart plot={plot} />
      {Boolean(plot.excluded?.length) && <p className="hint">Shaded: ruled out by the settings.</p>}
    </Section>
  ))
}

// The small parts that panels are made of.
import { ChevronRight, CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'

export function Section({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }) {
  return (
    <section className="section" aria-label={title}>
      <header>
        <h3>{title}</h3>
        {aside}
      </header>
      {children}
    </section>
  )
}

/** A section that starts closed. */
export function Folded({ title, children }: { title: string; children: ReactNode }) {
  return (
    <details className="section">
      <summary>
        <h3>{title}</h3>
        <ChevronRight />
      </summary>
      {children}
    </details>
  )
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: { icon: LucideIcon; label: string } & ComponentProps<'button'>) {
  return (
    <button className="icon" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  )
}

export const TONE_ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert, info: Info }
export type Tone = keyof typeof TONE_ICONS

export function Callout({ tone, title, children }: { tone: Tone; title?: string; children?: ReactNode }) {
  const Icon = TONE_ICONS[tone]
  return (
    <div className={`callout ${tone}`}>
      <Icon />
      <div>
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  )
}

export function Facts({ rows }: { rows: [label: string, value: ReactNode][] }) {
  return (
    <dl className="facts">
      {rows.map(([label, value], i) => (
        <div key={i}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

export const Swatch = ({ colour, isLine }: { colour: string; isLine?: boolean }) => (
  <span className={isLine ? 'swatch line' : 'swatch'} style={{ backgroundColor: colour }} />
)

export function Slider({
  label,
  value,
  onChange,
  ...rest
}: {
  label: string
  value: number
  onChange(value: number): void
  min?: number
  max?: number
}) {
  return (
    <input
      type="range"
      aria-label={label}
      min={0}
      max={1}
      step={0.005}
      value={value}
      onChange={({ target }) => onChange(target.valueAsNumber)}
      {...rest}
    />
  )
}

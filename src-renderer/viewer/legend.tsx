import type { Colouring, LegendEntry } from '../../src-worker/api'
import { Swatch } from '../controls/basics'
import { quantity } from '../controls/format'
import { useView } from '../state/view'
import { RAMP } from './colours'
import { curveLegend } from './curves'
import type { Stage } from './stage'

export function Legend({ entries, colouring, stage }: { entries: LegendEntry[]; colouring?: Colouring; stage: Stage }) {
  const scale = colouring && 'values' in colouring ? colouring : undefined
  // Curves are drawn only while the solids are closed.
  const isOpened = useView(
    ({ opening, explode }) =>
      (opening > 0 && stage.steps.length > 0) || (explode > 0 && stage.bodies.some(({ listed }) => listed)),
  )
  const curves = isOpened ? [] : stage.curves
  if (entries.length + curves.length === 0 && !scale) return null
  return (
    <ul className="legend" aria-label="Legend">
      {scale && (
        <li className="scale">
          <span style={{ backgroundImage: `linear-gradient(to right, ${RAMP})` }} />
          <small>{quantity(scale.range[0], scale.unit)}</small>
          <small>≥ {quantity(scale.range[1], scale.unit)}</small>
        </li>
      )}
      {entries.map(({ label, colour }, i) => (
        <li key={i}>
          <Swatch colour={colour} /> {label}
        </li>
      ))}
      {curveLegend(curves).map(({ kind, label, colour }) => (
        <li key={kind}>
          <Swatch colour={colour} isLine /> {label}
        </li>
      ))}
    </ul>
  )
}

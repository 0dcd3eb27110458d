import type { Colouring, LegendEntry } from '../../src-worker/api'
import { Swatch } from '../controls/basics'
import { quantity } from '../controls/format'
import { RAMP } from './colours'
import { curveLegend } from './curves'
import type { Stage } from './stage'

export function Legend({
  entries,
  colouring,
  curves,
}: {
  entries: LegendEntry[]
  colouring?: Colouring
  curves: Stage['curves']
}) {
  const scale = colouring && 'values' in colouring ? colouring : undefined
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

import { FlipHorizontal2 } from 'lucide-react'
import { IconButton, Slider } from '../controls/basics'
import { setView, useView } from '../state/view'
import type { Section } from './stage'

export function SectionBar() {
  const section = useView((view) => view.section)
  if (!section) return null
  const change = (changes: Partial<Section>): void => setView({ section: { ...section, ...changes } })
  return (
    <div className="section-bar floating" role="group" aria-label="Section plane">
      {([0, 1, 2] as const).map((axis) => (
        <button
          key={axis}
          className="icon"
          aria-label={`Cut across ${'XYZ'[axis]}`}
          aria-pressed={section.axis === axis}
          onClick={() => change({ axis })}
        >
          {'XYZ'[axis]}
        </button>
      ))}
      <Slider label="Position of the section" value={section.at} onChange={(at) => change({ at })} />
      <IconButton
        icon={FlipHorizontal2}
        label="Keep the other side"
        onClick={() => change({ flipped: !section.flipped })}
      />
    </div>
  )
}

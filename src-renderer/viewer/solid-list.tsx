// The solids of a result: hide, isolate, see through.
import { Blend, Eye, EyeOff, Focus } from 'lucide-react'
import { IconButton, Swatch } from '../controls/basics'
import { setView, toggled, useView } from '../state/view'
import type { Body } from './stage'

export function SolidList({ bodies }: { bodies: Body[] }) {
  const hidden = useView((view) => view.hidden)
  const glass = useView((view) => view.glass)
  const listed = bodies.filter((body) => body.listed)
  if (listed.length === 0) return null
  return (
    <ul className="solids" aria-label="Solids">
      {listed.map(({ name, paint }) => {
        const others = listed.map((body) => body.name).filter((other) => other !== name)
        const isHidden = hidden.includes(name)
        const isAlone = !isHidden && others.every((other) => hidden.includes(other))
        return (
          <li key={name} className={isHidden ? 'off' : undefined}>
            <Swatch colour={(paint as { colour: string }).colour} />
            <span>{name}</span>
            <IconButton
              icon={Blend}
              label={`See through ${name}`}
              aria-pressed={glass.includes(name)}
              onClick={() => setView({ glass: toggled(glass, name) })}
            />
            <IconButton
              icon={Focus}
              label={`Isolate ${name}`}
              aria-pressed={isAlone}
              onClick={() => setView({ hidden: isAlone ? [] : others })}
            />
            <IconButton
              icon={isHidden ? EyeOff : Eye}
              label={`${isHidden ? 'Show' : 'Hide'} ${name}`}
              onClick={() => setView({ hidden: toggled(hidden, name) })}
            />
          </li>
        )
      })}
    </ul>
  )
}

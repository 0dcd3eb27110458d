// The menus are the page's own, so that they are the same, and are tested, under every host.
import { Check } from 'lucide-react'
import { Fragment, useState, type KeyboardEvent } from 'react'
import { useAwaited } from '../controls/use-awaited'
import { host } from '../host/engine'
import { openRecent } from '../state/documents'
import { MENUS, shortcutText, type Command } from './commands'

const NAMES = Object.keys(MENUS)
const focusMenu = (name: string): void => document.getElementById(`menu-${name}`)?.focus()

function Menu({ name, onDone }: { name: string; onDone(): void }) {
  const [listing] = useState(() => (name === 'File' ? host.recent() : undefined))
  const recent = useAwaited(listing) ?? []
  const files = recent.map(({ name, place }): Command => ({ label: name, run: () => void openRecent(place) }))
  return (
    <div role="menu" aria-label={name} className="floating">
      {[...MENUS[name], files].map((group, i) => (
        <Fragment key={i}>
          {i > 0 && group.length > 0 && <hr />}
          {group === files && files.length > 0 && <small>Recent</small>}
          {group.map((command, k) => (
            <button
              key={k}
              role={command.isOn ? 'menuitemcheckbox' : 'menuitem'}
              aria-checked={command.isOn?.()}
              disabled={command.isEnabled?.() === false}
              tabIndex={-1}
              onClick={({ detail: clicks }) => {
                onDone()
                // The keyboard goes back to the menu's title; a mouse needs no such mark.
                if (clicks > 0) (document.activeElement as HTMLElement).blur()
                command.run()
              }}
            >
              {command.isOn?.() ? <Check /> : <i />}
              <span>{command.label}</span>
              <kbd aria-hidden>{shortcutText(command)}</kbd>
            </button>
          ))}
        </Fragment>
      ))}
    </div>
  )
}

export function MenuBar() {
  const [open, setOpen] = useState<string>()

  function show(name: string, isOpen: boolean): void {
    focusMenu(name)
    setOpen(isOpen ? name : undefined)
  }

  function steer(event: KeyboardEvent, name: string): void {
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    const down = { ArrowUp: -1, ArrowDown: 1 }[event.key]
    if (sideways) show(NAMES.at((NAMES.indexOf(name) + sideways) % NAMES.length)!, open !== undefined)
    else if (down && open) {
      const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=menu] button:enabled')]
      const at = items.indexOf(event.target as HTMLElement)
      items.at((at < 0 && down < 0 ? -1 : at + down) % items.length)?.focus()
    } else if (down || (event.key === 'Escape' && open)) show(name, Boolean(down))
    else return
    event.preventDefault()
  }

  return (
    <div
      role="menubar"
      aria-label="Menus"
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(undefined)}
    >
      {NAMES.map((name, i) => (
        // Safari gives a clicked button no focus, and the menu would close before the click.
        <div
          key={name}
          role="none"
          onKeyDown={(event) => steer(event, name)}
          onMouseDown={(event) => event.preventDefault()}
        >
          <button
            id={`menu-${name}`}
            role="menuitem"
            aria-haspopup="menu"
            aria-expanded={open === name}
            tabIndex={i === 0 ? 0 : -1}
            onClick={() => show(name, open !== name)}
            onPointerEnter={() => open && show(name, true)}
          >
            {name}
          </button>
          {open === name && <Menu name={name} onDone={() => show(name, false)} />}
        </div>
      ))}
    </div>
  )
}

// The bars above and below the work.
import { Redo2, Save, Undo2, X } from 'lucide-react'
import { useEffect } from 'react'
import { IconButton } from '../controls/basics'
import { useActivity } from '../state/activity'
import { prefer, usePreferences } from '../state/preferences'
import { useSession } from '../state/session'
import { useView } from '../state/view'
import { COMMANDS } from './commands'
import { MenuBar } from './menu-bar'

export function TitleBar() {
  const { project, name, isUnsaved, past, future } = useSession()
  const title = project && (name ?? project.source.name)
  useEffect(
    () => void (document.title = title ? `${isUnsaved ? '• ' : ''}${title} – Moldwright` : 'Moldwright'),
    [title, isUnsaved],
  )
  return (
    <header className="title-bar">
      <img src="icons/icon.svg" alt="" />
      <MenuBar />
      <p>
        {title} {isUnsaved && <small>Edited</small>}
      </p>
      {project && (
        <>
          <IconButton
            icon={Undo2}
            label="Undo"
            title={`Undo ${past.at(-1)?.label.toLowerCase() ?? ''}`}
            disabled={past.length === 0}
            onClick={COMMANDS.undo.run}
          />
          <IconButton
            icon={Redo2}
            label="Redo"
            title={`Redo ${future.at(-1)?.label.toLowerCase() ?? ''}`}
            disabled={future.length === 0}
            onClick={COMMANDS.redo.run}
          />
          <IconButton icon={Save} label="Save" onClick={COMMANDS.save.run} />
        </>
      )}
    </header>
  )
}

export function StatusBar() {
  const work = useActivity((activity) => activity.work)
  const readout = useView((view) => view.readout)
  const unit = usePreferences((preferences) => preferences.unit)
  const isRecoverable = useSession(({ project, recoverable, isUnsaved }) => isUnsaved && project === recoverable)
  return (
    <footer className="status-bar">
      {work.map(({ label, stage, fraction, cancel }, i) => (
        <div key={i} className="work">
          <progress aria-label={label} value={fraction || undefined} />
          <IconButton icon={X} label={`Cancel: ${label}`} onClick={cancel} />
          <span>{stage ? `${label}: ${stage.charAt(0).toLowerCase()}${stage.slice(1)}` : label}</span>
        </div>
      ))}
      {work.length === 0 && <span>{isRecoverable ? 'Recovery copy kept' : 'Ready'}</span>}
      <span className="readout" data-testid="readout">
        {readout}
      </span>
      <button
        className="link"
        title="Switch between millimetres and inches"
        onClick={() => prefer({ unit: unit === 'mm' ? 'inch' : 'mm' })}
      >
        {unit}
      </button>
    </footer>
  )
}

import { useEffect, useState, type DragEvent } from 'react'
import { openFile } from '../state/documents'
import { usePreferences } from '../state/preferences'
import { useSession } from '../state/session'
import { Workbench } from '../workbench/workbench'
import { StatusBar, TitleBar } from './bars'
import { Guarded } from './guarded'
import { NoticeView, QuestionView } from './messages'
import { StartScreen } from './start-screen'

export function App() {
  const id = useSession((session) => session.project && session.catalogue && session.id)
  const theme = usePreferences((preferences) => preferences.theme)
  const [isDropping, setDropping] = useState(false)
  useEffect(() => void (document.documentElement.dataset.theme = theme), [theme])

  function hover(event: DragEvent): void {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    setDropping(true)
  }

  function drop(event: DragEvent): void {
    const [file] = event.dataTransfer.files
    setDropping(false)
    if (!file) return
    event.preventDefault()
    void openFile(file)
  }

  return (
    <div
      className={isDropping ? 'app dropping' : 'app'}
      onDragOver={hover}
      onDragLeave={() => setDropping(false)}
      onDrop={drop}
    >
      <TitleBar />
      <Guarded key={id}>{id ? <Workbench /> : <StartScreen />}</Guarded>
      <StatusBar />
      <NoticeView />
      <QuestionView />
    </div>
  )
}

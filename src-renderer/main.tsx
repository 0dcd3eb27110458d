import '@fontsource-variable/inter/wght.css'
import { createRoot } from 'react-dom/client'
import { call, host } from './host/engine'
import { App } from './shell/app'
import { runShortcut } from './shell/commands'
import { report } from './state/activity'
import { openRecent } from './state/documents'
import { startAutosave } from './state/recovery'
import { useSession } from './state/session'

// Asked for now, so that the engine is warm by the time a file is chosen.
call('catalogue', undefined).then((catalogue) => useSession.setState({ catalogue }), report)
host.onOpen((place) => void openRecent(place))
startAutosave()
window.addEventListener('keydown', runShortcut)

createRoot(document.getElementById('root')!).render(<App />)

import { FileBox, FolderOpen, History } from 'lucide-react'
import { useState } from 'react'
import samples from '../../resources/samples/samples.json'
import { useAwaited } from '../controls/use-awaited'
import { host } from '../host/engine'
import { ask } from '../state/activity'
import { openPicked, openRecent, openSample, recover } from '../state/documents'
import { dropRecovery, recoveries, type Recovery } from '../state/recovery'

function Recoveries() {
  const [listing, setListing] = useState(recoveries)

  async function discard({ id, title }: Recovery): Promise<void> {
    const question = {
      title: 'Discard this work?',
      text: `The unsaved changes to ${title} will be lost.`,
      answers: ['Discard', 'Keep'],
    }
    if ((await ask(question)) === 'Discard') setListing(dropRecovery(id).then(recoveries))
  }

  return useAwaited(listing)?.map((recovery) => (
    <div key={recovery.id} className="callout warn recovery">
      <History />
      <div>
        <strong>Unsaved work on {recovery.title}</strong>
        <p>Kept on {new Date(recovery.at).toLocaleString()}</p>
      </div>
      <button className="primary" onClick={() => recover(recovery)}>
        Recover
      </button>
      <button onClick={() => discard(recovery)}>Discard</button>
    </div>
  ))
}

export function StartScreen() {
  const [listing] = useState(() => host.recent())
  const recent = useAwaited(listing) ?? []
  return (
    <main className="start">
      <div>
        <header>
          <img src="icons/icon.svg" alt="" />
          <h1>Moldwright</h1>
          <p>From a CAD export to a mold that is verified to open.</p>
        </header>
        <Recoveries />
        <div className="drop-zone">
          <p>
            <strong>Drop a part or a project anywhere in this window</strong>
            STEP, IGES, STL, OBJ, PLY, OFF, 3MF or .moldwright. Nothing leaves this computer.
          </p>
          <button className="primary" onClick={openPicked}>
            <FolderOpen /> Open a file…
          </button>
        </div>
        <section aria-label="Samples">
          <h3>Or try a sample</h3>
          <div className="cards">
            {samples.map(({ file, title, description }) => (
              <button key={file} className="card" onClick={() => openSample(file)}>
                <strong>{title}</strong>
                <span>{description}</span>
              </button>
            ))}
          </div>
        </section>
        {recent.length > 0 && (
          <section aria-label="Recent files">
            <h3>Recent</h3>
            {recent.map(({ place, name, detail }) => (
              <button key={place} className="recent" onClick={() => openRecent(place)}>
                <FileBox />
                <strong>{name}</strong>
                <span>{detail}</span>
              </button>
            ))}
          </section>
        )}
      </div>
    </main>
  )
}

import { Download } from 'lucide-react'
import { useState } from 'react'
import { isPiece, type StudyKey } from '../../src-worker/api'
import { EXPORT_FORMATS, EXPORT_TITLES, type ExportFormat } from '../../src-worker/formats/export-schema'
import { Section } from '../controls/basics'
import { report } from '../state/activity'
import { exportStudy } from '../state/documents'
import { prefer, usePreferences } from '../state/preferences'
import { useSession } from '../state/session'
import { useStudy } from '../state/studies'
import { toggled } from '../state/view'
import { useViewer } from '../viewer/current'

const MOST_NAMED = 8

export function ExportForm({ studyKey }: { studyKey: StudyKey }) {
  const { status, result } = useStudy(studyKey)
  const usual = useSession(({ catalogue }) => catalogue!.formatsField.default as string[])
  const formats = usePreferences((preferences) => preferences.formats) ?? usual
  const viewer = useViewer()
  const [withView, setWithView] = useState(false)

  async function write(): Promise<void> {
    const pictures =
      withView && viewer ? [{ caption: 'View chosen by the designer', png: await viewer.picture() }] : undefined
    await exportStudy(studyKey, { formats: EXPORT_FORMATS.filter((format) => formats.includes(format)), pictures })
  }

  const applies = (format: ExportFormat): boolean => {
    if (!result || format === 'report') return true
    return format === 'dxf'
      ? result.curves.length > 0
      : result.solids.some((solid) => format === 'stl' || isPiece(solid))
  }
  const own = result?.files.map(({ name }) => name) ?? []
  const named = own.length > MOST_NAMED ? [...own.slice(0, 2), `and ${own.length - 2} more files`] : own
  const isAlways = (format: ExportFormat): boolean => format === 'stl'
  return (
    <Section title="Files">
      {EXPORT_FORMATS.filter(applies).map((format) => (
        <label key={format} className="check">
          <input
            type="checkbox"
            disabled={isAlways(format)}
            checked={isAlways(format) || formats.includes(format)}
            onChange={() => prefer({ formats: toggled(formats, format) })}
          />
          {EXPORT_TITLES[format]}
        </label>
      ))}
      {formats.includes('report') && (
        <label className="check nested">
          <input type="checkbox" checked={withView} onChange={({ target }) => setWithView(target.checked)} />
          Use the present view as its picture
        </label>
      )}
      <p className="hint">In millimetres, with {['result.json', ...named].join(', ')}.</p>
      <button className="primary wide" disabled={status !== 'ok'} onClick={() => write().catch(report)}>
        <Download /> Export files
      </button>
    </Section>
  )
}

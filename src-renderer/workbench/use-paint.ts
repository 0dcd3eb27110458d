// What a tool's painted parameters show on the model.
import { useEffect, useMemo } from 'react'
import { studyOf, type LegendEntry, type Part, type StudyKey } from '../../src-worker/api'
import { paintedColours, shownLayers, stopPainting, usePainting } from '../state/painting'
import { useProject, useSession } from '../state/session'
import { useView } from '../state/view'

/** Nothing unless the tool has paint on the part, or is being painted. */
export function usePaint(part: Part, tool?: StudyKey): { colours: Uint8Array; legend: LegendEntry[] } | undefined {
  const project = useProject()
  const fields = useSession(({ catalogue }) => catalogue?.methods.find(({ name }) => name === tool?.method)?.fields)
  const { choices, outcome } = (tool && studyOf(project, tool)) ?? {}
  // A result that arrives takes the paint's place in the view.
  useEffect(() => void (outcome && stopPainting()), [outcome])
  const painting = usePainting()
  const stroke = useView((view) => view.selection)
  return useMemo(() => {
    const layers = fields && choices ? shownLayers(fields, choices, painting, stroke) : []
    if (!fields || (layers.length === 0 && !painting.key)) return undefined
    const showsOwn = fields.some(({ paints }) => paints === 'layers')
    return {
      colours: paintedColours(part, layers, showsOwn),
      legend: layers.map(({ label, colour }) => ({ label, colour })),
    }
  }, [part, fields, choices, painting, stroke])
}

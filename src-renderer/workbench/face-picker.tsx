import { Brush, MousePointerClick } from 'lucide-react'
import { areaOf, subMesh } from '../../src-worker/api'
import { Slider } from '../controls/basics'
import { quantity } from '../controls/format'
import { useProject } from '../state/session'
import { setView, useView, type View } from '../state/view'

/** Starts and ends the selecting of faces on the model. While painting, it only switches between the two ways. */
export function FacePicker({ hasBrush = true, isPainting }: { hasBrush?: boolean; isPainting?: boolean }) {
  const pointer = useView((view) => view.pointer)
  const brush = useView((view) => view.brush)
  const selection = useView((view) => view.selection)
  const { mesh } = useProject().part
  const toggle = (tool: View['pointer']) => ({
    'aria-pressed': pointer === tool,
    onClick: () => setView({ pointer: pointer === tool && !isPainting ? 'look' : tool, show: undefined }),
  })
  return (
    <>
      <div className="row">
        <button {...toggle('face')}>
          <MousePointerClick /> Pick faces
        </button>
        {hasBrush && (
          <button {...toggle('brush')}>
            <Brush /> Brush
          </button>
        )}
      </div>
      {pointer === 'brush' && (
        <label className="field" title="Hold Alt to erase">
          <span>Brush size</span>
          <span />
          <Slider
            label="Brush size"
            min={0.005}
            max={0.15}
            value={brush}
            onChange={(value) => setView({ brush: value })}
          />
        </label>
      )}
      {selection.length > 0 && !isPainting && (
        <p className="hint spread">
          Selected: {quantity(areaOf(subMesh(mesh, selection)), 'mm²')}
          <button className="link" onClick={() => setView({ selection: [] })}>
            Clear
          </button>
        </p>
      )}
    </>
  )
}

// A parameter that is painted on the model: a list of triangles, or layers of them in several colours.
import { Brush, Check, Eraser } from 'lucide-react'
import { useEffect, useMemo, useRef } from 'react'
import type { Json } from '../../src-worker/api'
import type { Field } from '../../src-worker/jobs/field-schema'
import { IconButton, Swatch } from '../controls/basics'
import { counted } from '../controls/format'
import { layersOf, PAINTS, stopPainting, usePainting, withStroke, type Layer } from '../state/painting'
import { useProject } from '../state/session'
import { setView } from '../state/view'
import { FacePicker } from '../workbench/face-picker'
import './paint-input.css'

/** A file with more colours than this is shaded, and offers none of them. */
const MOST_OWN_COLOURS = 12

interface PaintProps {
  field: Field
  value: Json | undefined
  /** The colour of a plain list. */
  mark: string
  onChange(value: Json | undefined): void
}

function ownColours(bytes: Uint8Array = new Uint8Array()): string[] {
  const found = new Set<number>()
  for (let i = 0; i < bytes.length && found.size <= MOST_OWN_COLOURS; i += 3)
    found.add((bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2])
  return found.size > MOST_OWN_COLOURS ? [] : [...found].map((rgb) => `#${rgb.toString(16).padStart(6, '0')}`)
}

function Paints({ layers }: { layers: Layer[] }) {
  const chosen = usePainting(({ colour }) => colour)
  const { part } = useProject()
  const own = useMemo(() => ownColours(part.colours), [part])
  const choose = (colour: string): void => usePainting.setState({ colour, isErasing: false })
  return (
    <div className="paints" role="group" aria-label="Paint colour">
      {[...new Set([...own, ...PAINTS, ...layers.map(({ colour }) => colour)])].map((colour) => (
        <button
          key={colour}
          aria-label={colour}
          title={colour}
          aria-pressed={colour === chosen}
          onClick={() => choose(colour)}
        >
          <span style={{ background: colour }} />
        </button>
      ))}
      <input
        type="color"
        aria-label="Another colour"
        title="Another colour"
        value={chosen}
        onChange={({ target }) => choose(target.value)}
      />
    </div>
  )
}

export function PaintInput({ field, value, mark, onChange }: PaintProps) {
  const isActive = usePainting(({ key }) => key === field.key)
  const isErasing = usePainting((painting) => painting.isErasing)
  const hasLayers = field.paints === 'layers'
  const layers = layersOf(field, value, mark)
  const count = layers.reduce((sum, { triangles }) => sum + triangles.length, 0)

  const latest = useRef({ layers, onChange })
  useEffect(() => void (latest.current = { layers, onChange }))
  useEffect(() => () => void (usePainting.getState().key === field.key && stopPainting()), [field.key])

  function apply(stroke: number[], isErased: boolean): void {
    const colour = hasLayers ? usePainting.getState().colour : mark
    const next = withStroke(latest.current.layers, stroke, isErased ? undefined : colour)
    latest.current.onChange(hasLayers && next.length > 0 ? next : next[0]?.triangles)
  }

  function start(): void {
    setView({ pointer: 'brush', selection: [], show: undefined })
    usePainting.setState({ key: field.key, apply, isErasing: false })
  }

  return (
    <div className="paint" role="group" aria-label={field.title}>
      <div className="field" title={field.description}>
        <span>
          {!hasLayers && <Swatch colour={mark} />} {field.title}
        </span>
        {isActive ? (
          <IconButton
            icon={Eraser}
            label="Erase"
            title="Erase (or hold Alt)"
            aria-pressed={isErasing}
            onClick={() => usePainting.setState({ isErasing: !isErasing })}
          />
        ) : (
          <span />
        )}
        <button aria-pressed={isActive} onClick={isActive ? stopPainting : start}>
          {isActive ? <Check /> : <Brush />} {isActive ? 'Done' : 'Paint'}
        </button>
      </div>
      {isActive && hasLayers && <Paints layers={layers} />}
      {isActive && <FacePicker isPainting />}
      {count > 0 && (
        <p className="hint spread">
          Painted: {counted(count, 'triangle')}
          {hasLayers && ` in ${counted(layers.length, 'colour')}`}
          <button className="link" onClick={() => onChange(undefined)}>
            Clear
          </button>
        </p>
      )}
    </div>
  )
}

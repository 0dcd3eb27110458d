// The parameter that the pointer is painting. A stroke gathers in the selection, and is one edit when it ends.
import { create } from 'zustand'
import { channelsOf, PALETTE, triangleCount, type Choices, type Json, type Part } from '../../src-worker/api'
import type { Field } from '../../src-worker/jobs/field-schema'
import { NEUTRAL } from '../viewer/colours'
import { setView, useView } from './view'

export type Layer = { colour: string; triangles: number[] }

interface Painting {
  /** Of the field, while one is being painted. */
  key?: string
  /** For a field of layers. */
  colour: string
  isErasing: boolean
  /** Alt was down when the present stroke began, which turns painting and erasing about. */
  isReversed: boolean
  /** Takes the triangles of a finished stroke. */
  apply?(triangles: number[], isErased: boolean): void
}

const { red, blue, green, yellow, pink, sky, orange } = PALETTE
export const PAINTS = [red, blue, green, yellow, pink, sky, orange]

export const usePainting = create<Painting>(() => ({ colour: red, isErasing: false, isReversed: false }))

export function stopPainting(): void {
  if (usePainting.getState().key) setView({ pointer: 'look', selection: [], show: undefined })
}

useView.subscribe(({ pointer }) => {
  if (pointer !== 'face' && pointer !== 'brush' && usePainting.getState().key)
    usePainting.setState({ key: undefined, apply: undefined, isErasing: false })
})

export function endStroke(): void {
  const { apply, isErasing, isReversed } = usePainting.getState()
  const { selection } = useView.getState()
  if (!apply || selection.length === 0) return
  apply(selection, isErasing !== isReversed)
  setView({ selection: [] })
}

/** A field's value as layers. A plain list is one layer, in the colour given. */
export function layersOf({ paints }: Field, value: Json | undefined, colour: string): Layer[] {
  if (!Array.isArray(value)) return []
  return paints === 'layers' ? (value as Layer[]) : [{ colour, triangles: value as number[] }]
}

/** The layers with a stroke in `colour`, or without it erased. Each triangle is in one layer at most. */
export function withStroke(layers: Layer[], stroke: number[], colour?: string): Layer[] {
  const struck = new Set(stroke)
  const kept = layers.map((layer) => ({ ...layer, triangles: layer.triangles.filter((t) => !struck.has(t)) }))
  if (colour && !kept.some((layer) => layer.colour === colour)) kept.push({ colour, triangles: [] })
  const own = kept.find((layer) => layer.colour === colour)
  if (own) own.triangles = own.triangles.concat(stroke).sort((a, b) => a - b)
  return kept.filter(({ triangles }) => triangles.length > 0)
}

/** The colour in which a plain list of triangles is shown, among all the fields of its method. */
export const markOf = (field: Field, fields: Field[]): string =>
  PAINTS[Math.max(0, fields.filter(({ paints }) => paints === 'triangles').indexOf(field)) % PAINTS.length]

/** sRGB bytes for each triangle: the file's own colours where they count, and the layers over them. */
export function paintedColours(part: Part, layers: Layer[], showsOwn: boolean): Uint8Array {
  const neutral = channelsOf(showsOwn ? PALETTE.grey : NEUTRAL)
  const colours =
    (showsOwn && part.colours?.slice()) || new Uint8Array(3 * triangleCount(part.mesh)).map((_, i) => neutral[i % 3])
  for (const { colour, triangles } of layers) {
    const channels = channelsOf(colour)
    for (const t of triangles) for (let k = 0; k < 3; k++) colours[3 * t + k] = channels[k]
  }
  return colours
}

/** All that a method's fields have painted, with the stroke under way. `label` names a layer in the legend. */
export function shownLayers(
  fields: Field[],
  choices: Choices,
  painting: Painting,
  stroke: number[],
): (Layer & { label: string })[] {
  const painted = fields.filter(({ paints }) => paints)
  // The field in hand goes on top.
  return painted
    .toSorted((a, b) => Number(a.key === painting.key) - Number(b.key === painting.key))
    .flatMap((field) => {
      const colour = field.paints === 'layers' ? painting.colour : markOf(field, fields)
      let layers = layersOf(field, choices[field.key], colour)
      if (field.key === painting.key && stroke.length > 0)
        layers = withStroke(layers, stroke, painting.isErasing === painting.isReversed ? colour : undefined)
      return layers.map((layer) => ({ ...layer, label: field.paints === 'layers' ? layer.colour : field.title }))
    })
}

// The colours of an OBJ file's materials. Their library is another file, which may not be at hand.
import { colourOf, type Colour } from './model'
import { parseNumber } from './text'

/** A strong colour that depends on the name alone, so that the library can replace it later. */
export function standInColour(name: string): Colour {
  let hash = 0x811c9dc5
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193)
  // Names often differ in a last digit only; this step of the golden ratio sets their hues far apart.
  const hue = (6 * (Math.imul(hash, 0x4a3d1f27) >>> 0)) / 2 ** 32
  const [low, high] = [40 + ((hash >>> 8) & 63), 190 + ((hash >>> 16) & 63)]
  const strength = (peak: number): number => Math.min(1, Math.max(0, Math.abs(((hue - peak + 6) % 6) - 3) - 1))
  return colourOf([0, 2, 4].map((peak) => low + (high - low) * strength(peak)), 255) // prettier-ignore
}

/** The diffuse colour of each material in a library's text. Materials of one colour get colours that differ by a shade. */
export function readMaterials(text: string): Map<string, Colour> {
  const materials = new Map<string, Colour>()
  const used = new Set<Colour>()
  let name: string | undefined
  for (const [, keyword, rest] of text.matchAll(/^[ \t]*(newmtl|kd)[ \t]+([^#\r\n]*)/gim)) {
    const [r, g = r, b = r] = rest.trim().split(/\s+/).map(parseNumber)
    if (keyword.length > 2) name = rest.trim()
    else if (name !== undefined && !materials.has(name) && Number.isFinite(r + g + b)) {
      const wanted = colourOf([r, g, b], Math.max(r, g, b) > 1 ? 255 : 1)
      let shade = 0
      while (used.has(wanted ^ shade)) shade++
      used.add(wanted ^ shade)
      materials.set(name, wanted ^ shade)
    }
  }
  return materials
}

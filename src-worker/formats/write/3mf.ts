import { zipSync } from 'fflate'
import type { Mesh } from '../../mesh/mesh'
import type { ColouredSolid } from './colours'
import { escapeMarkup, shortNumber, utf8 } from './text'

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n'

const CONTENT_TYPES = `${XML}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>`

const RELATIONSHIPS = `${XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>`

function meshXml({ positions: p, triangles: v }: Mesh): string {
  const lines = ['<mesh><vertices>']
  for (let i = 0; i < p.length; i += 3) {
    lines.push(`<vertex x="${shortNumber(p[i])}" y="${shortNumber(p[i + 1])}" z="${shortNumber(p[i + 2])}"/>`)
  }
  lines.push('</vertices><triangles>')
  for (let i = 0; i < v.length; i += 3) lines.push(`<triangle v1="${v[i]}" v2="${v[i + 1]}" v3="${v[i + 2]}"/>`)
  return lines.join('\n') + '\n</triangles></mesh>'
}

/**
 * An object and a build item for each solid, in place. Core specification only, so every slicer reads it.
 * With `by-colour` the solids of one colour share a material, named by that colour.
 */
export function write3mf(solids: ColouredSolid[], title: string, kind?: 'by-colour'): Uint8Array {
  const colours = [...new Set(solids.map(({ colour }) => colour))]
  const materials = kind ? colours.map((colour) => ({ name: colour, colour })) : solids
  const each = (line: (solid: ColouredSolid, i: number) => string): string => solids.map(line).join('\n')
  const model = `${XML}<model unit="millimeter" xml:lang="en" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Title">${escapeMarkup(title)}</metadata>
<metadata name="Application">Moldwright</metadata>
<resources>
<basematerials id="1">
${materials.map(({ name, colour }) => `<base name="${escapeMarkup(name)}" displaycolor="${colour.toUpperCase()}"/>`).join('\n')}
</basematerials>
${each(({ name, mesh, colour }, i) => `<object id="${i + 2}" type="model" name="${escapeMarkup(name)}" pid="1" pindex="${kind ? colours.indexOf(colour) : i}">${meshXml(mesh)}</object>`)}
</resources>
<build>
${each((_, i) => `<item objectid="${i + 2}"/>`)}
</build>
</model>`
  return zipSync(
    { '[Content_Types].xml': utf8(CONTENT_TYPES), '_rels/.rels': utf8(RELATIONSHIPS), '3D/3dmodel.model': utf8(model) },
    // A fixed date: the same result gives the same bytes.
    { level: 3, mtime: new Date(2000, 0, 1) },
  )
}

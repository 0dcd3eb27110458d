// Autodesk Fusion's tool library as CSV: some 170 columns, and a row for each cutting preset of each tool.
import { columnOf, fusionKeyOf } from './columns'
import type { Row, Table } from './table'

/** The widest of segments such as `H17.78 U22.225 L22.225; H38.1 U19.05 L19.05`: height, upper and lower diameter. */
const widestOf = (segments = ''): number =>
  [...segments.matchAll(/\b[UL](\d+(?:\.\d+)?)/g)].reduce((widest, [, x]) => Math.max(widest, Number(x)), 0)

function cellsOf({ cells }: Row, values: Map<string | undefined, string>, isAsWritten: boolean): Row['cells'] {
  const kept = cells.flatMap(([title, content]): Row['cells'] => {
    const { column } = columnOf(title)
    // A column that the user has added is read like any other table's.
    if (!fusionKeyOf(title)) return /^CSV_TOOLS_VERSION/i.test(title) ? [] : [[title, content]]
    // Fusion writes 0 for what was never set, and keeps a stepdown that is switched off.
    const isOff = column === 'depthOfCut' && /^(false|0|no)$/i.test(values.get('use_tool_stepdown') ?? '')
    if (!column || isOff || Number(content) === 0) return []
    const isNumber = isAsWritten && column !== 'name' && /^\d+(\.\d+)?$/.test(String(content))
    return [[title, isNumber ? Number(content) : content]]
  })
  const given = (wanted: string): Row['cells'][number] | undefined =>
    kept.find(([title, content]) => columnOf(title).column === wanted && content !== '')
  const [holder, shaft] = [widestOf(values.get('holder_segments')), widestOf(values.get('shaft_segments'))]
  if (holder && !given('holderDiameter')) kept.push(['holder diameter', holder])
  const shank = given('shankDiameter')
  if (shaft && !shank) kept.push(['shank diameter', shaft])
  else if (shank && shaft > Number(String(shank[1]).replace(',', '.'))) shank[1] = shaft
  return kept
}

/** The rows of a Fusion export as plain ones. Fusion writes decimal points, unless a spreadsheet has saved the file again. */
export function fromFusion(rows: Row[], isAsWritten: boolean): Table {
  const seen = new Set<string>()
  const presets: string[] = []
  const tools = rows.flatMap((row): Row[] => {
    const values = new Map(row.cells.map(([title, content]) => [fusionKeyOf(title), String(content)]))
    const index = values.get('tool_index')
    const tool = ['tool_index', 'tool_number', 'tool_description', 'tool_diameter'].map((key) => values.get(key)).join()
    if ((index || values.has('preset_name')) && seen.has(tool)) return (presets.push(row.place), [])
    seen.add(tool)
    const type = values.get('tool_type')
    return [
      {
        ...row,
        cells: cellsOf(row, values, isAsWritten),
        isFlat: type ? /^flat end mill$/i.test(type) : undefined,
      },
    ]
  })
  return { rows: tools, presets }
}

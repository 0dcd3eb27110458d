export const EXPORT_FORMATS = ['stl', '3mf', 'step', 'dxf', 'report'] as const
export type ExportFormat = (typeof EXPORT_FORMATS)[number]

export const EXPORT_TITLES: Record<ExportFormat, string> = {
  stl: 'STL, a file per solid',
  '3mf': '3MF, named and coloured pieces',
  step: 'STEP solids, exact for a mold',
  dxf: 'DXF curves',
  report: 'Printable report',
}

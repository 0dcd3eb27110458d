// What `inspect` prints for a person to read.
import type { ImportReport } from '../../src-worker/formats/import-schema'
import { oneLine, rounded, say, sayTable } from './terminal'

const sizeText = (size: number[]): string => `${size.map(rounded).join(' × ')} mm`
const volumeText = (volume: number | null): string => (volume === null ? 'unknown' : `${rounded(volume)} mm³`)

export function sayInspection(report: ImportReport): void {
  const { appliedUnit, likelyUnit, bodyList } = report
  const doubt = likelyUnit && likelyUnit !== appliedUnit ? `; its size suggests --units ${likelyUnit}` : ''
  sayTable([
    ['Size', sizeText(report.sizeMm)],
    ['Read as', `${report.format}, in ${appliedUnit}${doubt}`],
    ['Volume', volumeText(report.volumeMm3)],
    ['Triangles', String(report.triangles)],
    ['Watertight', report.watertight ? 'yes' : 'no'],
    ['Bodies', String(report.bodies)],
  ])
  // The numbers are those that --body takes.
  sayTable(
    bodyList.map(({ name, sizeMm, volumeMm3 }, i) => [
      String(i + 1),
      oneLine(name),
      sizeText(sizeMm),
      volumeMm3 === null ? 'open' : volumeText(volumeMm3),
    ]),
    '  ',
  )
  for (const repair of report.repairs) say(`Mended: ${repair}`)
  for (const { message } of report.changes ?? []) if (!report.repairs.includes(message)) say(`  ${message}`)
  for (const warning of report.warnings ?? []) say(`Warning: ${warning}`)
  for (const defect of report.defects) say(`Defect: ${defect}`)
}

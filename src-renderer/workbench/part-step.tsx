import { FileUp } from 'lucide-react'
import type { Field } from '../../src-worker/jobs/field-schema'
import { MM_PER_UNIT, offeredUnit, type ImportReport, type Unit } from '../../src-worker/formats/import-schema'
import { Callout, Facts, Section } from '../controls/basics'
import { counted, figure, inDisplayUnits, quantity } from '../controls/format'
import { Form } from '../methods/form'
import { reimport, replacePart } from '../state/documents'
import { useProject, useSession } from '../state/session'
import { MoldFields } from './mold-fields'

const UNIT_NAMES = { mm: 'millimetres', cm: 'centimetres', m: 'metres', inch: 'inches' }

function UnitOffer({ report, unit }: { report: ImportReport; unit: Unit }) {
  const applied = MM_PER_UNIT[report.appliedUnit as Unit]
  const size =
    applied &&
    ` it would measure ${quantity(
      report.sizeMm.map((x) => (x * MM_PER_UNIT[unit]) / applied),
      'mm',
    )}`
  return (
    <Callout tone="warn" title="Check the units">
      <p>
        {report.declaredUnit
          ? `The file says ${report.declaredUnit}, which gives an unlikely size.`
          : 'The file states no unit.'}{' '}
        {size && `In ${UNIT_NAMES[unit]}${size}.`}
      </p>
      <div className="row">
        <button onClick={() => reimport('Units', { units: unit })}>Use {UNIT_NAMES[unit]}</button>
        {applied && (
          <button onClick={() => reimport('Units', { units: report.appliedUnit })}>Keep {report.appliedUnit}</button>
        )}
      </div>
    </Callout>
  )
}

export function PartStep() {
  const project = useProject()
  const { part, source, importOptions } = project
  const report = project.report as ImportReport
  const importFields = useSession(({ catalogue }) => catalogue!.importFields)
  const hasBodies = report.bodies > 1 || importOptions.body !== undefined
  const applies = ({ key }: Field): boolean => (key === 'quality' ? report.cadFaces !== null : key !== 'body')
  const offered = offeredUnit(project)
  const changes = (part.changes ?? []).map(({ message }) => message)
  const repairs = part.repairs.filter((repair) => !changes.includes(repair))
  return (
    <>
      <Section
        title="File"
        aside={
          <button
            className="link"
            title="Load a new revision, and keep the choices that still apply"
            onClick={replacePart}
          >
            <FileUp /> Replace…
          </button>
        }
      >
        <Facts
          rows={[
            ['Name', source.name],
            ['Size', quantity(report.sizeMm, 'mm')],
            ['Volume', report.volumeMm3 === null ? 'Unknown' : quantity(report.volumeMm3, 'mm³')],
            [
              'Surface',
              [report.cadFaces && counted(report.cadFaces, 'face'), counted(report.triangles, 'triangle')]
                .filter(Boolean)
                .join(', '),
            ],
          ]}
        />
        {offered && <UnitOffer report={report} unit={offered} />}
        {part.defects.length > 0 && (
          <Callout
            tone={part.watertight ? 'warn' : 'bad'}
            title={part.watertight ? 'Defects' : 'Not watertight: it cannot be molded'}
          >
            {part.defects.map((defect) => (
              <p key={defect}>{inDisplayUnits(defect)}</p>
            ))}
          </Callout>
        )}
        {changes.length > 0 && (
          <Callout tone="warn" title="Changed on reading">
            {changes.map((message, i) => (
              <p key={i}>{inDisplayUnits(message)}</p>
            ))}
          </Callout>
        )}
        {report.warnings?.map((warning) => (
          <Callout key={warning} tone="warn" title="Check the names">
            <p>{warning}</p>
          </Callout>
        ))}
        {repairs.length > 0 && (
          <Callout tone="info" title="Mended">
            {repairs.map((repair) => (
              <p key={repair}>{inDisplayUnits(repair)}</p>
            ))}
          </Callout>
        )}
      </Section>
      <Section title="Reading">
        <Form
          fields={importFields.filter(applies)}
          choices={importOptions}
          found={{ units: report.appliedUnit }}
          onChange={({ key, title }, value) => reimport(title, { [key]: value })}
        />
        {hasBodies && (
          <div className="field">
            <label htmlFor="body">Body</label>
            <span />
            <select
              id="body"
              value={String(importOptions.body ?? '')}
              onChange={({ target }) => reimport('Body', { body: Number(target.value) || undefined })}
            >
              <option value="">All {figure(report.bodies)}, united</option>
              {report.bodyList.map(({ name, sizeMm }, i) => (
                <option key={i} value={i + 1}>
                  {i + 1}. {name} ({quantity(sizeMm, 'mm')})
                </option>
              ))}
            </select>
          </div>
        )}
      </Section>
      <Section title="Material">
        <MoldFields place="part" />
        <p className="hint">Shrinkage values are typical ones. The material’s data sheet wins.</p>
      </Section>
    </>
  )
}

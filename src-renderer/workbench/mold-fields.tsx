// The mold's parameters, dealt out to the steps.
import { MOLD, studyOf, type Choices } from '../../src-worker/api'
import type { Field } from '../../src-worker/jobs/field-schema'
import { SHRINKAGE_PERCENT, type Material } from '../../src-worker/design/materials-schema'
import { Form } from '../methods/form'
import { editMold } from '../state/mold-edits'
import { useProject, useSession } from '../state/session'
import { useStudy } from '../state/studies'

/** Fields without a `step` of their own. Those under `custom` have controls made for them. */
const PLACES: Record<string, string[]> = {
  part: ['material', 'shrinkage'],
  draft: ['draft'],
  parting: ['parting', 'partingLevel', 'land'],
  actions: ['kind', 'undercuts'],
  costs: ['actionCost', 'coreActionCost', 'machiningCost', 'strokeExponent', 'cycleCost', 'timeLimit'],
  custom: ['pull', 'cavityTriangles', 'coreTriangles', 'slides', 'treatments'],
}
const STEPS = ['part', 'pull', 'draft', 'parting', 'actions', 'costs', 'block', 'feed']

/** Their choices are made for one pull, and mean something else under another. */
const FOR_ONE_PULL = ['parting', 'block', 'feed']

/** Whatever names no known step goes to the block's, so that no parameter is out of reach. */
function placeOf({ key, step = '' }: Field): string {
  return Object.keys(PLACES).find((place) => PLACES[place].includes(key)) ?? (STEPS.includes(step) ? step : 'block')
}

const NONE: Field[] = []
export const useMoldFields = (): Field[] =>
  useSession(({ catalogue }) => catalogue?.methods.find(({ name }) => name === MOLD.method)?.fields ?? NONE)

export const fieldsAt = (fields: Field[], place: string): Field[] => fields.filter((field) => placeOf(field) === place)

export function MoldFields({ place }: { place: string }) {
  const fields = useMoldFields()
  const { choices } = studyOf(useProject(), MOLD)
  const { result, shown } = useStudy(MOLD)
  const material = (choices.material ?? fields.find(({ key }) => key === 'material')?.default) as Material
  const found: Choices = { ...result?.details, shrinkage: SHRINKAGE_PERCENT[material] }
  const keepsPull = FOR_ONE_PULL.includes(place) && shown !== undefined
  return (
    <Form
      fields={fieldsAt(fields, place)}
      allFields={fields}
      choices={choices}
      found={found}
      onChange={({ key, title }, value) => editMold(title, { [key]: value }, keepsPull && value !== undefined)}
    />
  )
}

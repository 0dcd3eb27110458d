import { unitOfLength, type DeclaredUnit } from './model'
import { listOf, numbersOf, type StepEntities, type Value } from './step-entities'

const MM_BY_PREFIX = new Map<Value, number>(
  Object.entries({
    '.NANO.': 1e-6,
    '.MICRO.': 1e-3,
    '.MILLI.': 1,
    '.CENTI.': 10,
    '.DECI.': 100,
    $: 1e3,
    '.KILO.': 1e6,
  }),
)

/** An inch is given as so many of another unit. NaN for what is no length. */
function millimetresOf(step: StepEntities, unit: Value | undefined, depth = 0): number {
  const entity = step.at(unit)
  const [prefix, name] = entity.get('SI_UNIT')?.slice(-2) ?? []
  if (name === '.METRE.') return MM_BY_PREFIX.get(prefix) ?? NaN
  const measure = [...step.at(entity.get('CONVERSION_BASED_UNIT')?.at(-1)).values()].find(({ length }) => length === 2)
  if (!measure || depth > 4) return NaN
  return numbersOf([measure[0]].flat())[0] * millimetresOf(step, measure[1], depth + 1)
}

/** The length unit in a context's list of units. */
export function lengthUnitIn(step: StepEntities, units: Value | undefined): DeclaredUnit | undefined {
  const lengths = listOf(units).map((unit) => millimetresOf(step, unit))
  const mm = lengths.find((length) => length > 0 && length < Infinity)
  return mm ? unitOfLength(mm) : undefined
}

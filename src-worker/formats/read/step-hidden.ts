// Bodies that were hidden in the CAD program. A STEP file keeps them, and marks them with an INVISIBILITY entity.
import { boundsOf, boxCentre, type Box } from '../../geometry/box'
import { distance } from '../../geometry/vec3'
import { subMesh } from '../../mesh/mesh'
import type { Model, Remark } from './model'
import { idOf, listOf, type StepEntities, type Value } from './step-entities'
import { named } from './text'

const PLACEMENT = 'CONTEXT_DEPENDENT_SHAPE_REPRESENTATION'
const SHAPE_DEFINITION = 'SHAPE_DEFINITION_REPRESENTATION'
// prettier-ignore
const BODIES = [
  'MANIFOLD_SOLID_BREP', 'BREP_WITH_VOIDS', 'FACETED_BREP', 'SHELL_BASED_SURFACE_MODEL', 'MAPPED_ITEM',
  'TESSELLATED_SOLID', 'TESSELLATED_SHELL', 'TRIANGULATED_SURFACE_SET', 'COMPLEX_TRIANGULATED_SURFACE_SET',
]
export const HIDING_TYPES = ['INVISIBILITY', PLACEMENT, SHAPE_DEFINITION, ...BODIES]

/** An item without geometry, to stand in the place of one that is hidden. */
export const NOTHING = "REPRESENTATION_ITEM('')"

/**
 * A style that holds for one occurrence of a part in an assembly names that occurrence: by the representation that stands
 * for its placement, or by the relationship that places it. Returns the entities that place it, or undefined if the style
 * holds for every occurrence.
 */
function placementsStyledBy(
  step: StepEntities,
  styles: Value | undefined,
  path: Value | undefined,
): number[] | undefined {
  const contexts = listOf(styles).flatMap(
    (style) => step.at(style).get('PRESENTATION_STYLE_BY_CONTEXT')?.slice(1) ?? [],
  )
  const named = new Set([...contexts, ...listOf(path)].map(idOf))
  if (!named.size) return undefined
  // Through a sub-assembly, only some copies of the last placement are meant, and those cannot be taken out alone.
  if (listOf(path).length > 1) return []
  for (const [definition, representation] of step.ofType(SHAPE_DEFINITION)) {
    if (named.has(idOf(representation))) named.add(idOf(definition))
  }
  return step.idsOf(PLACEMENT).filter((id) =>
    step
      .at({ id })
      .get(PLACEMENT)
      ?.some((value) => named.has(idOf(value))),
  )
}

/** All that is marked, directly or through a style, a layer or a representation. What one saved view hides is not. */
function markedIn(step: StepEntities): Set<number> {
  const marks = step.idsOf('INVISIBILITY').map((id) => step.at({ id }))
  const marked = new Set(
    marks.flatMap((mark) =>
      mark.has('CONTEXT_DEPENDENT_INVISIBILITY') ? [] : listOf(mark.get('INVISIBILITY')?.[0]).map(idOf),
    ),
  )
  // A set's loop also visits what is added during it.
  for (const id of marked) {
    for (const [type, parameters] of step.at({ id })) {
      let inner: number[] = []
      if (type.endsWith('STYLED_ITEM'))
        inner = placementsStyledBy(step, parameters[1], parameters[4]) ?? [idOf(parameters[2])]
      else if (type === 'PRESENTATION_LAYER_ASSIGNMENT') inner = listOf(parameters[2]).map(idOf)
      else if (/(SHAPE|GEOMETRIC_PRESENTATION)_REPRESENTATION$/.test(type)) inner = listOf(parameters[1]).map(idOf)
      for (const each of inner) marked.add(each)
    }
  }
  return marked
}

/** The ids of the hidden bodies, and of the placements of hidden occurrences. */
export function hiddenIn(step: StepEntities): number[] {
  const marked = markedIn(step)
  if (!marked.size) return []
  /** A body has its shells, and a shell its faces, as its second parameter. Some programs mark these instead. */
  function isHidden(id: number, levels: number): boolean {
    if (marked.has(id) || levels === 0) return marked.has(id)
    const inner = [...step.at({ id }).values()].flatMap((parameters) => [parameters[1]].flat().map(idOf))
    return inner.some((each) => each >= 0) && inner.every((each) => each < 0 || isHidden(each, levels - 1))
  }
  const bodies = new Set(BODIES.flatMap((type) => step.idsOf(type)))
  const placements = step.idsOf(PLACEMENT).filter((id) => marked.has(id))
  // OpenCascade fails on the representation of an occurrence that has no placement, so that goes too.
  const occurrences = new Set(placements.map((id) => idOf(step.at({ id }).get(PLACEMENT)?.[1])))
  const orphans = step
    .idsOf(SHAPE_DEFINITION)
    .filter((id) => occurrences.has(idOf(step.at({ id }).get(SHAPE_DEFINITION)?.[0])))
  return [...[...bodies].filter((id) => isHidden(id, 2)), ...placements, ...orphans]
}

function boxesOf({ mesh, objects }: Model): (Box & { name: string })[] {
  return objects.flatMap(({ name, start }, i) => {
    const length = (objects[i + 1]?.start ?? mesh.triangles.length / 3) - start
    const triangles = Array.from({ length }, (_, t) => start + t)
    return length ? [{ name, ...boundsOf(subMesh(mesh, triangles).positions) }] : []
  })
}

/** The bodies of `all` that are not in `shown`. The two are tessellated differently, so each is matched to the nearest. */
export function hiddenRemarks(all: Model, shown: Model): Remark[] {
  const hidden = boxesOf(all)
  for (const { min, max } of boxesOf(shown)) {
    const apart = hidden.map((box) => distance(box.min, min) + distance(box.max, max))
    hidden.splice(
      apart.reduce((best, each, i) => (each < apart[best] ? i : best), 0),
      1,
    )
  }
  return hidden.map((box) => ({ what: `Left out ${named('hidden body', box.name)}`, at: boxCentre(box) }))
}

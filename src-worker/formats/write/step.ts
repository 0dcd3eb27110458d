// STEP AP214: a named, coloured product for each solid, and an assembly of them if there are several.
import type { Brep, Face } from '../../exact/brep'
import { X, Z } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { channelsOf } from './colours'
import { addBrep } from './step-brep'
import { list, real, StepFile, string } from './step-file'
import { addSolids, flatnessOf } from './step-solid'

function addContext(file: StepFile, uncertainty: number): string {
  const length = file.add('(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))')
  const angle = file.add('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))')
  const solidAngle = file.add('(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())')
  const accuracy = file.add(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(uncertainty)}),${length},'distance_accuracy_value','')`,
  )
  return file.add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${accuracy}))` +
      `GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle}))REPRESENTATION_CONTEXT('','3D'))`,
  )
}

function addStyle(file: StepFile, colour: string): string {
  const rgb = file.add(`COLOUR_RGB('',${channelsOf(colour).map((byte) => real(byte / 255))})`)
  // Each entity wraps the one before.
  return [
    "FILL_AREA_STYLE_COLOUR('',@)",
    "FILL_AREA_STYLE('',(@))",
    'SURFACE_STYLE_FILL_AREA(@)',
    "SURFACE_SIDE_STYLE('',(@))",
    'SURFACE_STYLE_USAGE(.BOTH.,@)',
    'PRESENTATION_STYLE_ASSIGNMENT((@))',
  ].reduce((inner, entity) => file.add(entity.replace('@', inner)), rgb)
}

export interface StepSolid {
  name: string
  /** Closed. Its coplanar triangles become one face, and curved faces stay faceted. */
  mesh: Mesh
  colour: string
  /** True faces, which are written instead of the mesh, and the colour of each that has one of its own. */
  exact?: { brep: Brep; colours?: Map<Face, string> }
}

/** In mm. Edges of exact solids that miss a face by more are given a tolerance of their own by the reader. */
const EXACT_UNCERTAINTY = 1e-5

export function writeStep(solids: StepSolid[], title: string): Uint8Array {
  const file = new StepFile(title)
  const application = file.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
  file.add(`APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`)
  const productContext = file.add(`PRODUCT_CONTEXT('',${application},'mechanical')`)
  const definitionContext = file.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`)
  const uncertainties = solids.map(({ mesh, exact }) => (exact ? EXACT_UNCERTAINTY : 2 * flatnessOf(mesh)))
  const uncertainty = Number(Math.max(1e-7, ...uncertainties).toPrecision(2))
  const styles = new Map<string, string>()
  const styleOf = (colour: string): string =>
    styles.get(colour) ?? styles.set(colour, addStyle(file, colour)).get(colour)!

  function addProduct(name: string, type: string, items: string[]) {
    const context = addContext(file, uncertainty)
    const origin = file.placement(file.point([0, 0, 0]), Z, X)
    const shape = file.add(`${type}(${string(name)},${list([origin, ...items])},${context})`)
    const product = file.add(`PRODUCT(${string(name)},${string(name)},'',(${productContext}))`)
    file.add(`PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(${product}))`)
    const formation = file.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`)
    const definition = file.add(`PRODUCT_DEFINITION('design','',${formation},${definitionContext})`)
    file.add(`SHAPE_DEFINITION_REPRESENTATION(${file.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`)
    return { name, context, origin, shape, definition }
  }

  const parts = solids.map(({ name, mesh, colour, exact }) => {
    const { lumps, faces } = exact ? addBrep(file, name, exact.brep) : { lumps: addSolids(file, name, mesh) }
    const part = addProduct(name, 'ADVANCED_BREP_SHAPE_REPRESENTATION', lumps)
    const styled = [
      ...lumps.map((lump) => [lump, colour]),
      ...[...(exact?.colours ?? [])].map(([face, own]) => [faces!.get(face), own]),
    ].map(([item, own]) => file.add(`STYLED_ITEM('colour',(${styleOf(own!)}),${item})`))
    file.add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',${list(styled)},${part.context})`)
    return part
  })
  if (parts.length === 1) return file.finish()

  const assembly = addProduct(title, 'SHAPE_REPRESENTATION', [])
  parts.forEach(({ name, origin, shape, definition }, i) => {
    const usage = file.add(
      `NEXT_ASSEMBLY_USAGE_OCCURRENCE('${i + 1}',${string(name)},'',${assembly.definition},${definition},$)`,
    )
    const inPlace = file.add(`ITEM_DEFINED_TRANSFORMATION('','',${origin},${assembly.origin})`)
    const relation = file.add(
      `(REPRESENTATION_RELATIONSHIP('','',${shape},${assembly.shape})` +
        `REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${inPlace})SHAPE_REPRESENTATION_RELATIONSHIP())`,
    )
    file.add(
      `CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relation},${file.add(`PRODUCT_DEFINITION_SHAPE('','',${usage})`)})`,
    )
  })
  return file.finish()
}

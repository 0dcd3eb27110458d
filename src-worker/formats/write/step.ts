// STEP AP214: a named, coloured product for each solid, and an assembly of them if there are several.
import { X, Z } from '../../geometry/vec3'
import type { Mesh } from '../../mesh/mesh'
import { channelsOf } from './colours'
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

/** The meshes must be closed. Coplanar triangles become one face; curved faces stay faceted. */
export function writeStep(solids: { name: string; mesh: Mesh; colour: string }[], title: string): Uint8Array {
  const file = new StepFile(title)
  const application = file.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
  file.add(`APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,${application})`)
  const productContext = file.add(`PRODUCT_CONTEXT('',${application},'mechanical')`)
  const definitionContext = file.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`)
  const uncertainty = Number(Math.max(1e-7, ...solids.map(({ mesh }) => 2 * flatnessOf(mesh))).toPrecision(2))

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

  const parts = solids.map(({ name, mesh, colour }) => {
    const lumps = addSolids(file, name, mesh)
    const part = addProduct(name, 'ADVANCED_BREP_SHAPE_REPRESENTATION', lumps)
    const style = addStyle(file, colour)
    const styled = lumps.map((lump) => file.add(`STYLED_ITEM('colour',(${style}),${lump})`))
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

// The colours of single faces of a STEP file. OpenCascade's wrapper loses them in the parts of an assembly.
import { colourOf, NO_COLOUR, type Colour } from './model'
import { idOf, listOf, numbersOf, StepEntities, type Value } from './step-entities'

const STYLES = ['STYLED_ITEM', 'OVER_RIDING_STYLED_ITEM']
const SOLIDS = ['MANIFOLD_SOLID_BREP', 'BREP_WITH_VOIDS']
/** From a styled item to its colour there are seven entities, and few beside them. */
const MOST_VISITS = 40

// prettier-ignore
const NAMED = new Map(Object.entries({
  black: 0x000000, red: 0xff0000, green: 0x00ff00, blue: 0x0000ff, yellow: 0xffff00, magenta: 0xff00ff, cyan: 0x00ffff, white: 0xffffff,
}))

function colourIn(step: StepEntities, styles: Value): Colour {
  const waiting = [...listOf(styles)]
  for (let i = 0; i < Math.min(waiting.length, MOST_VISITS); i++) {
    for (const [type, parameters] of step.at(waiting[i])) {
      if (type === 'COLOUR_RGB') return colourOf(numbersOf(parameters.slice(1)), 1)
      if (type === 'DRAUGHTING_PRE_DEFINED_COLOUR') return NAMED.get(String(parameters[0])) ?? NO_COLOUR
      if (type !== 'CURVE_STYLE')
        waiting.push(
          ...parameters
            .flat()
            .filter((value) => idOf(value) >= 0)
            .slice(0, MOST_VISITS),
        )
    }
  }
  return NO_COLOUR
}

/**
 * Returns a function that gives a meshed solid's face colours, in the order of its shell. The solid is known by its number
 * of faces, or by its name too; where that leaves doubt there is no answer.
 */
export function faceColoursIn(text: string): (name: string, faces: number) => Colour[] | undefined {
  const step = new StepEntities(text, [...STYLES, ...SOLIDS])
  const styled = new Map(STYLES.flatMap((type) => step.ofType(type)).map(([, styles, item]) => [idOf(item), styles]))
  const solids = SOLIDS.flatMap((type) => step.ofType(type)).map(([name, shell]) => ({
    name,
    colours: listOf(step.at(shell).get('CLOSED_SHELL')?.[1]).map((face) =>
      colourIn(step, styled.get(idOf(face)) ?? []),
    ),
  }))
  return (name, faces) => {
    const alike = solids.filter(({ colours }) => colours.length === faces)
    const named = alike.filter((solid) => solid.name === name)
    const [first, ...others] = named.length ? named : alike
    return others.every(({ colours }) => colours.every((colour, i) => colour === first.colours[i]))
      ? first?.colours
      : undefined
  }
}

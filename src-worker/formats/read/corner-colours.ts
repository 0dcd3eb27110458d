import { NO_COLOUR, type Colour, type Model } from './model'

/** The colour of two of a triangle's corners, or else of the first. */
export const commonColour = (first: Colour, second: Colour, third: Colour): Colour =>
  second === third && second !== NO_COLOUR ? second : first

/** Gives each triangle the colour that most of its vertices have, so that a border does not depend on their order. */
export function withCommonColours(model: Model, vertexColours: Colour[]): Model {
  const { triangles } = model.mesh
  const colours = model.colours?.slice()
  for (let i = 0; colours && vertexColours.length && i < triangles.length; i += 3) {
    const [first, second, third] = [0, 1, 2].map((k) => vertexColours[triangles[i + k]] ?? NO_COLOUR)
    const colour = commonColour(first, second, third)
    if (colour !== NO_COLOUR) colours.set([colour >> 16, colour >> 8, colour], i)
  }
  return { ...model, colours }
}

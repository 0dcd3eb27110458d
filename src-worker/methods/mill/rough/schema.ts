import { z } from 'zod'
import { direction, field } from '../../../result/parameter-schema'

const mm = { unit: 'mm' }
const distance = z.number().min(0).max(1000)

// prettier-ignore
export const roughSchema = z.object({
  library: field(z.string().optional(), 'Tool library', 'Flat end mills as CSV or JSON; without it, a set for aluminium', { widget: 'file' }),
  tools: field(z.array(z.number().int().positive()).optional(), 'Tools', 'Numbers of the tools to choose from; all if not given', { unset: 'All' }),
  holderDiameter: field(z.number().min(1).max(1000).optional(), 'Holder diameter', 'For the tools that the library gives no holder', { ...mm, unset: 'From the library' }),
  side: field(direction.optional(), 'Side', 'Direction from the work to the spindle; the most open of the six axes if not given', { widget: 'direction' }),
  allowance: field(distance.default(0.3), 'Allowance', 'Left on walls and floors for finishing', mm),
  stairHeight: field(z.number().min(0.01).optional(), 'Stair height', 'Highest stair left on a slope; a 24th of the depth, and at least 0.5 mm, if not given', mm),
  stockSides: field(distance.default(0), 'Stock at the sides', 'Added to each side of the bounding box', mm),
  stockTop: field(distance.default(0), 'Stock on top', 'Added above the bounding box', mm),
  depth: field(z.number().min(0.01).optional(), 'Depth', 'Lowest level to cut, below the top of the stock; all the way if not given', { ...mm, unset: 'All the way' }),
  pattern: field(z.enum(['contour', 'zigzag']).default('contour'), 'Pattern', 'Offsets of the walls, or straight lines and then the walls'),
  stepover: field(z.number().min(5).max(45).default(40), 'Stepover', "Distance between paths, as a share of the cutter's diameter", { unit: '%' }),
  rampAngle: field(z.number().min(0.5).max(30).default(3), 'Ramp angle', 'Steepest descent into stock', { unit: '°' }),
  holderClearance: field(distance.default(1), 'Holder clearance', 'Kept between the stock and whatever is wider than the cutter', mm),
  safeHeight: field(distance.min(1).default(5), 'Safe height', 'Height of rapid moves above the top of the stock', mm),
  objective: field(z.enum(['time', 'changes']).default('time'), 'Objective', 'Least time, or fewest tool changes'),
  changeTime: field(z.number().min(0).default(30), 'Tool change', 'Time that one tool change takes', { unit: 's' }),
  leftover: field(z.number().min(0).max(50).default(0.2), 'Leftover', 'Share of the reachable stock that may stay to save time', { unit: '%' }),
  rapidFeed: field(z.number().min(1).default(5000), 'Rapid feed', "The machine's rapid rate, for the time estimate", { unit: 'mm/min' }),
  tolerance: field(z.number().min(0.005).max(1).default(0.1), 'Tolerance', 'How much more than the allowance the paths may leave; they never leave less', mm),
})

export type RoughParameters = z.output<typeof roughSchema>

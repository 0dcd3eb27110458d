import { z } from 'zod'
import { field } from '../../../result/parameter-schema'
import { overhangAngleField } from '../../../fabrication/printing/overhang'
import { machineFields } from '../../../fabrication/multi-axis/layer-files'
import { layerField, upField } from '../../../fabrication/multi-axis/stance'

export const branchesSchema = z.object({
  clusters: field(
    z.int().min(1).max(24).optional(),
    'Clusters',
    'The trunk and its limbs, counted; by default several counts are tried, and only cuts that save support are made',
  ),
  up: upField,
  overhangAngle: overhangAngleField,
  layer: layerField(0.2),
  maxTilt: field(z.number().min(1).max(180).default(90), 'Table tilt', 'The most that the table can tilt', {
    unit: '°',
  }),
  headRadius: field(
    z.number().min(1).max(10_000).optional(),
    'Head radius',
    'How far the print head reaches from the nozzle; by default nothing may stand anywhere above a layer',
    { unit: 'mm', unset: 'Any' },
  ),
  shift: field(
    z.number().positive().max(10_000).optional(),
    'Search shift',
    "The most that one attempt moves a base plane; by default 2% of the part's diagonal",
    { unit: 'mm' },
  ),
  turn: field(z.number().min(0).max(45).default(5), 'Search turn', 'The most that one attempt turns a base plane', {
    unit: '°',
  }),
  growth: field(
    z.number().min(0).max(1000).default(15),
    'Section growth',
    'The most that the search may enlarge a base section',
    { unit: '%' },
  ),
  attempts: field(
    z.int().min(0).max(2000).default(60),
    'Attempts',
    'For each of the three best first planes at a joint',
  ),
  seed: field(
    z
      .int()
      .min(0)
      .max(2 ** 31)
      .default(1),
    'Seed',
    'The same seed gives the same plan',
  ),
  ...machineFields,
})

export type BranchesParameters = z.output<typeof branchesSchema>

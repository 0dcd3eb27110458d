import { z } from 'zod'
import { field } from '../../../result/parameter-schema'
import { overhangAngleField } from '../../../fabrication/printing/overhang'
import { machineFields } from '../../../fabrication/multi-axis/layer-files'
import { layerField, upField } from '../../../fabrication/multi-axis/stance'

const { title = '', description = '' } = overhangAngleField.meta() ?? {}

export const runnerSchema = z.object({
  channel: field(z.int().min(1).default(1), 'Channel', 'Which of the channels that are found, the largest first'),
  channelTriangles: field(
    z.array(z.int().nonnegative()).default([]),
    'Channel wall',
    'Triangles on the wall of the channel, in place of one that is found',
  ),
  grow: field(z.boolean().default(true), 'Extend the pick', 'Takes the whole wall that the picked triangles lie on'),
  up: upField,
  // Deposited metal bears far less than plastic does.
  overhangAngle: field(overhangAngleField.unwrap().default(20), title, description, { unit: '°' }),
  shortfall: field(
    z.enum(['refuse', 'report']).optional(),
    'If support remains',
    'Refuse, or give the best blocks and report what is left; by default only a channel that branches is reported',
  ),
  layer: layerField(0.5),
  maxPlanes: field(z.int().min(0).max(200).default(40), 'Most planes', 'A channel that needs more is not freed'),
  step: field(
    z.number().min(0.001).optional(),
    'Scan step',
    'Between the levels at which a plane may begin; by default 7% of the bore',
    { unit: 'mm' },
  ),
  relaxation: field(
    z.number().min(0.005).max(1).default(0.0625),
    'Relaxation',
    'The share of the way to the direction of the channel that one update turns a plane',
  ),
  alignment: field(
    z.number().min(0.5).lt(1).default(0.9999),
    'Alignment',
    "The cosine between a plane's normal and the channel at which it is square enough",
  ),
  setback: field(
    z.number().min(1).max(10).default(1.5),
    'Setback',
    'A plane that reaches leaning wall moves back by this many times the excess',
  ),
  ...machineFields,
})

export type RunnerParameters = z.output<typeof runnerSchema>

// A recognition as the user sees it: colours, loops, figures and a sentence for each feature that takes tooling.
import type { Vec3 } from '../../../geometry/vec3'
import { loopLength } from '../../../mesh/loops'
import { PALETTE } from '../../../result/palette'
import type { Colouring, Curve, Figure, Result, Warning } from '../../../result/result'
import { directionText, numberText } from '../../../design/undercuts/wording'
import type { Feature, FeatureKind } from '../../../design/undercuts/features/feature'
import { OWNER, type Recognition } from '../../../design/undercuts/features/recognise'

const NAMES: Record<FeatureKind, string> = {
  protrusion: 'protrusion',
  overhang: 'undercut behind a protrusion',
  blind: 'blind depression',
  through: 'through depression',
  groove: 'groove all round',
  intersecting: 'intersecting depressions',
  'sealed-void': 'sealed void',
}

const CLASSES = {
  cavity: { label: 'Cavity', colour: '#dfe3e8' },
  core: { label: 'Core', colour: PALETTE.grey },
  either: { label: 'Either half', colour: '#ccd1d7' },
  none: { label: 'Protrusion, formed by the halves', colour: PALETTE.green },
  'side-core': { label: 'One side core', colour: PALETTE.sky },
  'side-cores': { label: 'Several side cores', colour: PALETTE.blue },
  lifter: { label: 'Lifter', colour: PALETTE.orange },
  'split-core': { label: 'Split core', colour: PALETTE.red },
  'not-moldable': { label: 'Not moldable', colour: PALETTE.pink },
  minor: { label: 'Minor undercut', colour: PALETTE.yellow },
}

export function reportOf(recognition: Recognition, pull: Vec3): Partial<Result> {
  const { features, shutOffs, minor, tolerance } = recognition
  const { colouring, areas } = paint(recognition)
  const curves: Curve[] = [
    ...features.flatMap(({ id, loops }) =>
      loops.map((points, k) => ({ name: `feature-${id}-loop-${k + 1}`, kind: 'feature-loop', points, closed: true })),
    ),
    ...shutOffs.map(({ loop }, k) => ({ name: `shut-off-${k + 1}`, kind: 'shut-off', points: loop, closed: true })),
  ]
  const details = {
    pull,
    tolerance,
    features: features.map(({ loops, ...facts }) => ({ ...facts, loopLengths: loops.map(loopLength) })),
    shutOffs: shutOffs.map(({ loop, feature }) => ({ length: loopLength(loop), at: loop[0], feature })),
    minorUndercuts: minor,
    areas,
  }
  return {
    colourings: [colouring],
    curves,
    figures: figuresOf(recognition, pull),
    warnings: warningsOf(recognition),
    details,
  }
}

function paint({ surface, owners, features }: Recognition): { colouring: Colouring; areas: Record<string, number> } {
  const names = Object.keys(CLASSES)
  const others = new Map(Object.entries(OWNER).map(([name, owner]) => [owner, name]))
  const areas: Record<string, number> = { cavity: 0, core: 0, either: 0, minor: 0, features: 0 }
  const classes = Uint8Array.from(owners, (owner, t) => {
    areas[others.get(owner) ?? 'features'] += surface.areas[t]
    // A protrusion owns only what the halves reach; its undercuts are features of their own.
    const feature = features[owner - 1]
    return names.indexOf(others.get(owner) ?? (feature.kind === 'protrusion' ? 'none' : feature.verdict))
  })
  return { colouring: { name: 'Features', mesh: surface.mesh, classes, legend: Object.values(CLASSES) }, areas }
}

function figuresOf({ features, shutOffs, minor }: Recognition, pull: Vec3): Figure[] {
  const undercuts = features.filter(({ kind }) => kind !== 'protrusion')
  const count = (key: string, label: string, test: (feature: Feature) => unknown): Figure => ({
    key,
    label,
    value: undercuts.filter(test).length,
  })
  const area = undercuts.reduce((sum, { undercutArea }) => sum + undercutArea, 0) + minorArea(minor)
  return [
    { key: 'pull', label: 'Pull', value: directionText(pull) },
    { key: 'undercutFeatures', label: 'Undercut features', value: undercuts.length },
    count('blindDepressions', 'Blind depressions', ({ kind }) => kind === 'blind'),
    count('throughDepressions', 'Through depressions', ({ kind }) => kind === 'through'),
    count('intersectingFeatures', 'Intersecting features', ({ intersection }) => intersection),
    count('lifterFeatures', 'Features that take a lifter', ({ verdict }) => verdict === 'lifter'),
    count('splitCoreFeatures', 'Features that take a split core', ({ verdict }) => verdict === 'split-core'),
    count('sealedVoids', 'Sealed voids', ({ kind }) => kind === 'sealed-void'),
    { key: 'protrusions', label: 'Protrusions', value: features.length - undercuts.length },
    { key: 'shutOffs', label: 'Shut-offs', value: shutOffs.length },
    { key: 'minorUndercuts', label: 'Minor undercuts', value: minor.length },
    { key: 'undercutArea', label: 'Undercut area', value: area, unit: 'mm²' },
    {
      key: 'undercutVolume',
      label: 'Trapped volume',
      value: undercuts.reduce((sum, { volume }) => sum + volume, 0),
      unit: 'mm³',
    },
  ]
}

const minorArea = (minor: Recognition['minor']): number => minor.reduce((sum, { area }) => sum + area, 0)

function warningsOf({ features, minor }: Recognition): Warning[] {
  const warnings = features
    .filter(({ kind }) => kind !== 'protrusion')
    .map((feature): Warning => {
      const { id, kind, parent, depth, area, volume, trappedAt, at } = feature
      const place = parent === undefined ? '' : ` ${kind === 'overhang' ? '(feature' : '(inside feature'} ${parent})`
      const size = `${numberText(depth)} mm deep, ${numberText(area)} mm², ${numberText(volume)} mm³`
      return { message: `Feature ${id}, ${NAMES[kind]}${place}, ${size}: ${adviceFor(feature)}.`, at: trappedAt ?? at }
    })
  if (minor.length) {
    const message = `Minor undercuts, too small or shallow to list: ${minor.length}, of ${numberText(minorArea(minor))} mm² in all. They lock a rigid mold too.`
    warnings.push({ message, at: minor[0].at })
  }
  return warnings
}

function adviceFor({ verdict, directions, room }: Feature): string {
  const listed = (joint: string): string => directions.map(directionText).join(joint)
  const shortMove = `along ${listed('')}, with ${numberText(room ?? 0)} mm of room`
  if (verdict === 'side-core') return `one side core frees it, along ${listed(' or ')}`
  if (verdict === 'side-cores') return `${directions.length} side cores free it together, along ${listed(' and ')}`
  if (verdict === 'lifter') return `no side core was found to reach it; a lifter frees it ${shortMove}`
  if (verdict === 'not-moldable') return 'it has no opening, so no mold can form it'
  if (room !== undefined) return `it takes a split core that first moves ${shortMove}`
  const partly = directions.length ? `, though ${listed(' and ')} would free some of it` : ''
  return `no straight pulls were found that free all of it${partly}; it takes a split or collapsible core`
}

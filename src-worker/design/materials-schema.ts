/** Linear mold shrinkage in percent: typical values. The material's data sheet wins. */
export const SHRINKAGE_PERCENT = {
  abs: 0.5,
  ps: 0.5,
  pmma: 0.5,
  'pc-abs': 0.5,
  pc: 0.6,
  pa6: 1.0,
  pa66: 1.2,
  pbt: 1.2,
  pp: 1.6,
  pe: 2.0,
  pom: 2.0,
  tpe: 1.5,
  tpu: 1.2,
  silicone: 2.5,
  urethane: 0.8,
  plaster: -0.2,
  aluminium: 1.8,
  porcelain: 11,
}

export type Material = keyof typeof SHRINKAGE_PERCENT
export const MATERIALS = Object.keys(SHRINKAGE_PERCENT) as [Material, ...Material[]]

/**
 * In percent: the stretch that a warm part survives as it is stripped off an undercut. These are cautious proposals,
 * well under the yield strains. Rigid castings never flex.
 */
export const STRAIN_PERCENT: Record<Material, number> = {
  abs: 1.5,
  ps: 0.5,
  pmma: 0.5,
  'pc-abs': 1.5,
  pc: 2,
  pa6: 6,
  pa66: 6,
  pbt: 2,
  pp: 5,
  pe: 5,
  pom: 5,
  tpe: 50,
  tpu: 30,
  silicone: 100,
  urethane: 0,
  plaster: 0,
  aluminium: 0,
  porcelain: 0,
}

/** These roll over a square lip. A stiffer resin needs a ramp. */
export const isElastomer = (material: Material): boolean => ['tpe', 'tpu', 'silicone'].includes(material)

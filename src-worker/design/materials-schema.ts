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
  urethane: 0.8,
  plaster: -0.2,
  aluminium: 1.8,
  porcelain: 11,
}

export type Material = keyof typeof SHRINKAGE_PERCENT
export const MATERIALS = Object.keys(SHRINKAGE_PERCENT) as [Material, ...Material[]]

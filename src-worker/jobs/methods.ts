// Every method of the product. Listing one here gives it a subcommand and a form.
import { machinability } from '../methods/mill/machinability/method'
import { pattern } from '../methods/mill/pattern/method'
import { rough } from '../methods/mill/rough/method'
import { sacrificial } from '../methods/special-molds/sacrificial/method'
import { analyse } from '../methods/study/analyse/method'
import { clamshell } from '../methods/special-molds/clamshell/method'
import { directions } from '../methods/study/directions/method'
import { features } from '../methods/study/features/method'
import { heightfields } from '../methods/special-molds/heightfields/method'
import { partingCurves } from '../methods/study/parting-curves/method'
import { pins } from '../methods/special-molds/pins/method'
import { regions } from '../methods/study/regions/method'
import { laminate } from '../methods/print/laminate/method'
import type { Method } from '../result/method'
import { mold } from '../methods/mold/method'
import { branches } from '../methods/print/branches/method'
import { runner } from '../methods/print/runner/method'
import { materials } from '../methods/print/materials/method'
import { orient } from '../methods/print/orient/method'
import { split } from '../methods/print/split/method'
import { polycube } from '../methods/print/polycube/method'

export const METHODS: Method[] = [
  mold,
  heightfields,
  sacrificial,
  clamshell,
  pins,
  analyse,
  directions,
  features,
  regions,
  partingCurves,
  machinability,
  rough,
  pattern,
  orient,
  split,
  polycube,
  materials,
  runner,
  branches,
  laminate,
]

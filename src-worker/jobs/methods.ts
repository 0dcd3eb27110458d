// Every method of the product. Listing one here gives it a subcommand and a form.
import { machinability } from '../mill/machinability/method'
import { pattern } from '../mill/pattern/method'
import { rough } from '../mill/rough/method'
import { sacrificial } from '../mill/sacrificial/method'
import { analyse } from '../mold/analysis/method'
import { clamshell } from '../mold/clamshell/method'
import { directions } from '../mold/directions/method'
import { features } from '../mold/features/method'
import { heightfields } from '../mold/heightfields/method'
import { partingCurves } from '../mold/parting-curves/method'
import { pins } from '../mold/pins/method'
import { regions } from '../mold/regions/method'
import { laminate } from '../print/laminate/method'
import type { Method } from '../result/method'
import { mold } from '../mold/mold'
import { branches } from '../print/branches/method'
import { runner } from '../print/runner/method'
import { materials } from '../print/materials/method'
import { orient } from '../print/orient/method'
import { split } from '../print/split/method'
import { polycube } from '../print/polycube/method'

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

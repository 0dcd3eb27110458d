import type { ComponentType } from 'react'
import { ToolsPanel } from '../methods/tools-panel'
import { Guarded } from '../shell/guarded'
import { usePreferences } from '../state/preferences'
import { useView, type StepName } from '../state/view'
import { ActionsStep } from './actions-step'
import { DraftStep } from './draft-step'
import { BlockStep, ExportStep, PartingStep, VerifyStep } from './mold-steps'
import { PartStep } from './part-step'
import { PullStep } from './pull-step'
import { StepBar } from './step-bar'
import { Viewport } from './viewport'

const PANELS: Record<StepName, ComponentType> = {
  part: PartStep,
  pull: PullStep,
  draft: DraftStep,
  parting: PartingStep,
  actions: ActionsStep,
  block: BlockStep,
  verify: VerifyStep,
  export: ExportStep,
  tools: ToolsPanel,
}

export function Workbench() {
  const step = useView((view) => view.step)
  // Every figure below is written anew when the unit changes.
  usePreferences(({ unit }) => unit)
  const Panel = PANELS[step]
  return (
    <main className="workbench">
      <StepBar />
      <div key={step} className="panel" role="tabpanel" aria-labelledby={`step-${step}`}>
        <Guarded>
          <Panel />
        </Guarded>
      </div>
      <Viewport />
    </main>
  )
}

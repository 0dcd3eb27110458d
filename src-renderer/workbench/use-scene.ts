// Decides what the viewport shows, from the step, the results and the user's choice.
import { useMemo } from 'react'
import * as api from '../../src-worker/api'
import type { Colouring, LegendEntry, Part, Result, Vec3 } from '../../src-worker/api'
import { useAwaited } from '../controls/use-awaited'
import { openFindings } from '../state/findings'
import { assignedTo, setPull, setSlides, slidesOf, type Slide } from '../state/mold-edits'
import { usePainting } from '../state/painting'
import { ANALYSIS, pullOf } from '../state/pull'
import { useProject, useSession } from '../state/session'
import { useStudy } from '../state/studies'
import { setView, useView, type StepName } from '../state/view'
import { DRAFT_LEGEND } from '../viewer/colours'
import { facesByPiece } from '../viewer/prepared'
import type { Arrow, Stage } from '../viewer/stage'
import { colouringStage, liveDraftStage, partStage, patchBody, solidsStage } from './stages'
import { usePaint } from './use-paint'

const { IDENTITY, MOLD, PALETTE } = api

export const DRAFT = 'Draft and undercuts'
const FACES = 'Faces by piece'
const PAINT = 'Paint'
const SELECTED = '#ffa733'

/** Darker than the pieces, so that a choice stands out from what the search decided. */
const ASSIGNED = { cavity: PALETTE.blue, core: '#005c43', slide: '#8f3a6b' }

export interface Scene {
  stage: Stage
  /** What else could be shown, and which of those is. */
  options: string[]
  shown: string
  legend: LegendEntry[]
  colouring?: Colouring
  arrows: Arrow[]
  /** The result whose warnings are pinned to their places. */
  pinned?: Result
  /** The choices have changed since what is shown was computed. */
  isStale: boolean
  pull?: Vec3
}

const FILE_FRAME_STEPS: StepName[] = ['part', 'pull', 'draft']
const hasDesign = (result?: Result): result is Result => result?.status === 'ok' && result.solids.some(api.isPiece)

/** The sides take the colours of their pieces. */
function inPieceColours(colouring: Colouring): Colouring {
  if (colouring.name !== DRAFT || !('legend' in colouring)) return colouring
  return {
    ...colouring,
    legend: colouring.legend.map((entry) => DRAFT_LEGEND.find(({ label }) => label === entry.label) ?? entry),
  }
}

function paintStage(part: Part, frame: api.Frame, colours: Uint8Array): Stage {
  const stage = partStage(part, frame)
  return { ...stage, bodies: stage.bodies.map((body) => ({ ...body, paint: { colours } })) }
}

type Option = { stage(): Stage; colouring?: Colouring; legend?: LegendEntry[] }

/** A result's own views, the most telling first. */
function optionsOf(part: Part, frame: api.Frame, result: Result | undefined, solidsLabel: string): [string, Option][] {
  const colourings = (result?.colourings ?? [])
    .map(inPieceColours)
    .map((colouring): [string, Option] => [
      colouring.name,
      { colouring, stage: () => colouringStage(part, frame, colouring, result!) },
    ])
  return hasDesign(result) ? [[solidsLabel, { stage: () => solidsStage(part, result) }], ...colourings] : colourings
}

function useAssignedPatches(isShown: boolean) {
  const project = useProject()
  const { part } = project
  const { choices } = api.studyOf(project, MOLD)
  const selection = useView((view) => view.selection)
  const assigned = useMemo(() => {
    const owners = {
      cavity: assignedTo(choices, 'cavity'),
      core: assignedTo(choices, 'core'),
      slide: (choices.slides as Partial<Slide>[] | undefined)?.flatMap(({ triangles = [] }) => triangles) ?? [],
    }
    return Object.entries(owners).flatMap(([owner, triangles]) =>
      triangles.length > 0
        ? [patchBody(part, `Assigned to ${owner}`, triangles, ASSIGNED[owner as keyof typeof ASSIGNED], 2)]
        : [],
    )
  }, [part, choices])
  const selected = useMemo(
    () => (selection.length > 0 ? [patchBody(part, 'Selected', selection, SELECTED, 3)] : []),
    [part, selection],
  )
  return useMemo(() => (isShown ? [...assigned, ...selected] : []), [isShown, assigned, selected])
}

export function useScene(): Scene {
  const project = useProject()
  const step = useView((view) => view.step)
  const show = useView((view) => view.show)
  const tool = useView((view) => view.tool)
  const glass = useView((view) => view.glass)
  const slide = useView((view) => view.slide)
  const draggedPull = useView((view) => view.draggedPull)
  const isPicking = useView(({ pointer }) => pointer === 'face' || pointer === 'brush')
  const usualDraft = useSession(
    ({ catalogue }) =>
      catalogue?.methods.find(({ name }) => name === ANALYSIS.method)?.fields.find(({ key }) => key === 'draft')
        ?.default,
  )

  const activeTool = step === 'tools' ? tool : undefined
  const analysis = useStudy(ANALYSIS)
  const study = useStudy(activeTool ?? MOLD)
  const isEarly = FILE_FRAME_STEPS.includes(step)
  const result = isEarly ? undefined : study.shown
  const pieceMesh = api.moldPieces(project).find(({ name }) => name === activeTool?.piece)?.mesh
  const part = useMemo(() => (pieceMesh ? api.partOf(pieceMesh) : project.part), [pieceMesh, project.part])
  const pull = draggedPull ?? pullOf(project)
  const draft = Number(api.studyOf(project, MOLD).choices.draft ?? usualDraft)
  const exact = draggedPull || activeTool ? undefined : analysis.result
  const isEditingFaces = step === 'parting' || step === 'actions' || (step === 'pull' && isPicking)
  const faces = useAwaited(result?.status === 'ok' && !activeTool ? facesByPiece(result) : undefined)
  const hasFaces = !activeTool && hasDesign(result)
  const livePull = activeTool || !part.watertight ? undefined : pull

  const paint = usePaint(part, activeTool)
  const isPainting = usePainting(({ key }) => key !== undefined)

  const options = useMemo(() => {
    const frame = result?.frame ?? IDENTITY
    const all = new Map<string, Option>(optionsOf(part, frame, result, activeTool ? 'Solids' : 'Mold'))
    const plain = { stage: () => partStage(part, frame, result) }
    if (hasFaces)
      all.set(FACES, faces ? { colouring: faces, stage: () => colouringStage(part, frame, faces, result!) } : plain)
    for (const [name, option] of optionsOf(part, frame, exact, '')) if (!all.has(name)) all.set(name, option)
    if (livePull && !all.has(DRAFT))
      all.set(DRAFT, { legend: DRAFT_LEGEND, stage: () => liveDraftStage(part, frame, livePull, draft) })
    if (paint) all.set(PAINT, { legend: paint.legend, stage: () => paintStage(part, frame, paint.colours) })
    return all.set('Part', plain)
  }, [part, result, exact, faces, hasFaces, livePull, draft, activeTool, paint])

  const [first] = options.keys()
  const byStep = step === 'part' ? 'Part' : isEarly ? DRAFT : step === 'parting' || isPicking ? FACES : first
  const shown = [draggedPull && DRAFT, isPainting && PAINT, show, byStep, first].find(
    (name) => name && options.has(name),
  ) as string
  const option = options.get(shown)!
  const base = useMemo(() => option.stage(), [option])
  const patches = useAssignedPatches(isEditingFaces && shown !== 'Mold')
  const stage = useMemo(() => {
    const bodies = base.bodies.map((body) =>
      body.listed && glass.includes(body.name) ? { ...body, glass: true } : body,
    )
    return { ...base, bodies: [...bodies, ...patches] }
  }, [base, glass, patches])

  const arrows: Arrow[] = []
  if (pull && !activeTool && (step === 'pull' || shown === DRAFT)) {
    const aim = (direction: Vec3, done: boolean): void =>
      done ? setPull(direction) : setView({ draggedPull: direction })
    arrows.push({ label: 'Pull', direction: pull, colour: 'var(--text)', aim: step === 'pull' ? aim : undefined })
  }
  const slides = step === 'actions' ? slidesOf(project, result) : []
  slides.forEach(({ direction }, i) => {
    const aim = (to: Vec3, done: boolean): void =>
      void (done && setSlides('Aim slide', slides.with(i, { ...slides[i], direction: to })))
    arrows.push({ label: `Slide ${i + 1}`, direction, colour: 'var(--slide)', aim: i === slide ? aim : undefined })
  })

  const { colouring } = option
  const patchLegend = patches.map(({ name, paint }) => ({ label: name, colour: (paint as { colour: string }).colour }))
  return {
    stage,
    options: [...options.keys()],
    shown,
    legend: [...(option.legend ?? (colouring && 'legend' in colouring ? colouring.legend : [])), ...patchLegend],
    colouring,
    arrows,
    pinned:
      step === 'draft' && shown === DRAFT
        ? openFindings(project, exact)
        : result?.status === 'infeasible'
          ? result
          : undefined,
    isStale: shown !== PAINT && result !== undefined && result !== study.result,
    pull: activeTool ? undefined : pull,
  }
}

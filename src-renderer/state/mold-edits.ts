// The designer's overrides of the mold.
import * as api from '../../src-worker/api'
import type { Choices, Project, Result, Vec3 } from '../../src-worker/api'
import type { MoldDetails } from '../../src-worker/design/details-schema'
import { ANALYSIS, chosenPull, pullOf } from './pull'
import { currentProject, edit, useSession } from './session'
import { request } from './studies'
import { goTo, playFromStart, setView, useView } from './view'

const { MOLD, studyOf, withChoices } = api

export type Slide = { direction: Vec3; triangles: number[] }
/** A number is the index of a slide. */
export type Owner = 'cavity' | 'core' | 'automatic' | number

export const detailsOf = (result?: Result): Partial<MoldDetails> => (result?.details ?? {}) as Partial<MoldDetails>

/** Goes to Verify, and plays the opening when the mold is there. */
export function buildMold(): void {
  const { id, project } = useSession.getState()
  goTo('verify')
  request(MOLD)
  if (studyOf(project!, MOLD).outcome) return playFromStart()
  const stop = useSession.subscribe((now) => {
    if (now.id === id && !studyOf(now.project!, MOLD).outcome) return
    stop()
    if (now.id === id && useView.getState().step === 'verify') playFromStart()
  })
}

/** Drops the mold's result and keeps its choices, so that this release designs it afresh. */
export function redesignMold(): void {
  edit('Design again', (project) => api.withStudy(project, { ...studyOf(project, MOLD), outcome: undefined }))
  request(MOLD)
}

/** With `keepPull`, the present pull is fixed: the change is meant for it, and the search need not run again. */
export function editMold(label: string, changes: Choices, keepPull = false): void {
  edit(label, (project) => {
    const changed = withChoices(project, MOLD, changes)
    return keepPull && changed !== project ? withChoices(changed, MOLD, { pull: pullOf(project) }) : changed
  })
}

/** Undefined gives the choice back to the search. */
export function setPull(pull?: Vec3): void {
  setView({ draggedPull: undefined })
  edit('Set pull', (project) => {
    if (!pull && !chosenPull(project)) return project
    const changed = withChoices(project, MOLD, { pull: pull && api.unit(pull) })
    return pull ? changed : withChoices(changed, ANALYSIS, { pull })
  })
}

/** The designer's slides or, until there are some, those that the search found for `result`. */
export function slidesOf(project: Project, result?: Result): Slide[] {
  const chosen = studyOf(project, MOLD).choices.slides as Partial<Slide>[] | undefined
  const found = detailsOf(result).actions?.filter(({ kind }) => kind === 'slide' || kind === 'pin') ?? []
  return (chosen ?? found).map((slide) => ({
    direction: slide.direction!,
    triangles: ('triangles' in slide && slide.triangles) || [],
  }))
}

export function setSlides(label: string, slides?: Slide[]): void {
  editMold(label, { slides }, slides !== undefined)
}

export const assignedTo = (choices: Choices, side: 'cavity' | 'core'): number[] =>
  (choices[`${side}Triangles`] as number[] | undefined) ?? []

/** Gives the selected triangles to one owner, and takes them from all others. */
export function assignSelection(owner: Owner, slides: Slide[]): void {
  const { choices } = studyOf(currentProject(), MOLD)
  const selection = new Set(useView.getState().selection)
  const revised = (triangles: number[], name: Owner): number[] => [
    ...triangles.filter((t) => !selection.has(t)),
    ...(name === owner ? selection : []),
  ]
  const [cavityTriangles, coreTriangles] = (['cavity', 'core'] as const)
    .map((side) => revised(assignedTo(choices, side), side))
    .map((triangles) => (triangles.length > 0 ? triangles : undefined))
  const keepsSlides = typeof owner === 'number' || choices.slides !== undefined
  const revisedSlides = keepsSlides
    ? slides.map((slide, i) => ({ ...slide, triangles: revised(slide.triangles, i) }))
    : undefined
  editMold('Assign faces', { cavityTriangles, coreTriangles, slides: revisedSlides }, true)
  setView({ selection: [] })
}

/** Where the triangles face, by area; the axis of a hole or a boss where their normals cancel. */
export function directionOfFaces(mesh: api.Mesh, triangles: number[]): Vec3 {
  const faces = api.subMesh(mesh, triangles)
  const { normals, areas } = api.facetsOf(faces)
  const weighted = [...areas].map((area, t) => api.scale(api.vectorAt(normals, t), area))
  const mean = weighted.reduce(api.add)
  if (api.length(mean) > 0.3 * api.areaOf(faces)) return api.unit(mean)

  // On a cylinder, or a cone, the differences between normals are at right angles to the axis.
  const units = weighted.map(api.unit).filter((normal) => api.length(normal) > 0)
  const longest = (vectors: Vec3[]): Vec3 =>
    vectors.reduce((a, b) => (api.length(b) > api.length(a) ? b : a), [0, 0, 0])
  const chords = units.map((normal) => api.sub(normal, units[0]))
  const widest = longest(chords)
  const axis = api.unit(longest(chords.map((chord) => api.cross(widest, chord))))
  if (api.length(axis) === 0) return units[0] ?? api.Z
  const [middle, whole] = [faces, mesh].map(({ positions }) => api.boxCentre(api.boundsOf(positions)))
  return api.dot(axis, api.sub(middle, whole)) < 0 ? api.negate(axis) : axis
}

/** A slide for the selected faces or, with none, across the pull in a direction that no slide has yet. */
export function addSlide(slides: Slide[], result?: Result): void {
  const project = currentProject()
  const { selection } = useView.getState()
  const { x, y, z } = api.frameAlong(pullOf(project) ?? api.Z, result?.frame.x)
  const sides = [x, api.negate(x), y, api.negate(y)]
  const free = sides.find((side) => slides.every(({ direction }) => api.dot(side, api.unit(direction)) < 0.9)) ?? x
  const facing = selection.length > 0 ? directionOfFaces(project.part.mesh, selection) : z
  const direction = Math.abs(api.dot(facing, z)) < 0.95 ? facing : free
  assignSelection(slides.length, [...slides, { direction, triangles: [] }])
  setView({ slide: slides.length })
}

/** The merged slide moves along the mean of the two directions. */
export function mergeSlides(slides: Slide[], kept: number, gone: number): void {
  const [a, b] = [slides[kept], slides[gone]]
  const mean = api.add(api.unit(a.direction), api.unit(b.direction))
  const merged = {
    direction: api.length(mean) > 1e-3 ? api.unit(mean) : a.direction,
    triangles: [...a.triangles, ...b.triangles],
  }
  setSlides('Merge slides', slides.with(kept, merged).toSpliced(gone, 1))
  setView({ slide: undefined })
}

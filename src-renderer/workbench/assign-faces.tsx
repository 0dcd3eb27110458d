// Every face belongs to a pull direction, and can be given to another.
import { MOLD, studyOf } from '../../src-worker/api'
import { Section } from '../controls/basics'
import { assignSelection, editMold, slidesOf, type Owner } from '../state/mold-edits'
import { useProject } from '../state/session'
import { useStudy } from '../state/studies'
import { useView } from '../state/view'
import { FacePicker } from './face-picker'

export function AssignFaces() {
  const project = useProject()
  const slides = slidesOf(project, useStudy(MOLD).shown)
  const hasSelection = useView(({ selection }) => selection.length > 0)
  const { choices } = studyOf(project, MOLD)
  const hasAssigned =
    choices.cavityTriangles || choices.coreTriangles || slides.some(({ triangles }) => triangles.length > 0)
  const owners: [Owner, string][] = [
    ['cavity', 'Cavity'],
    ['core', 'Core'],
    ...slides.map((_, i): [Owner, string] => [i, `Slide ${i + 1}`]),
    ['automatic', 'Automatic'],
  ]

  function releaseAll(): void {
    const freed = choices.slides && slides.map((slide) => ({ ...slide, triangles: [] }))
    editMold('Release faces', { cavityTriangles: undefined, coreTriangles: undefined, slides: freed })
  }

  return (
    <Section
      title="Assign faces"
      aside={
        hasAssigned && (
          <button className="link" onClick={releaseAll}>
            Release all
          </button>
        )
      }
    >
      <FacePicker />
      {hasSelection ? (
        <div className="row" role="group" aria-label="Assign to">
          {owners.map(([owner, label]) => (
            <button key={owner} onClick={() => assignSelection(owner, slides)}>
              {label}
            </button>
          ))}
        </div>
      ) : (
        <p className="hint">Select faces on the model, then choose the piece that forms them.</p>
      )}
    </Section>
  )
}

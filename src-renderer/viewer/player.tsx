// Plays and scrubs a result's steps, and explodes its solids.
import { Pause, Play } from 'lucide-react'
import { useEffect } from 'react'
import { stepGroups, type Step } from '../../src-worker/api'
import { IconButton, Slider } from '../controls/basics'
import { playFromStart, setView, useView } from '../state/view'
import { stepText } from './step-text'

const STEP_MS = 1000

export function togglePlaying(): void {
  const { isPlaying, opening } = useView.getState()
  if (!isPlaying && opening === 1) playFromStart()
  else setView({ isPlaying: !isPlaying })
}

/** By the clock, so that a slow machine drops frames and takes no longer. */
function usePlayback(steps: number): void {
  const isPlaying = useView((view) => view.isPlaying)
  useEffect(() => {
    if (!isPlaying) return
    let before = performance.now()
    let request = requestAnimationFrame(function advance() {
      const now = performance.now()
      const opening = Math.min(1, useView.getState().opening + (now - before) / (STEP_MS * Math.min(steps || 1e-3, 8)))
      before = now
      setView({ opening, isPlaying: opening < 1 })
      if (opening < 1) request = requestAnimationFrame(advance)
    })
    return () => cancelAnimationFrame(request)
  }, [isPlaying, steps])
}

export function Player({ steps }: { steps: Step[] }) {
  const { opening, isPlaying, explode } = useView()
  const groups = stepGroups(steps)
  usePlayback(groups.length)
  const current = Math.ceil(opening * groups.length - 1e-9)
  return (
    <div className="player floating">
      {steps.length > 0 && (
        <>
          <IconButton
            icon={isPlaying ? Pause : Play}
            label={isPlaying ? 'Pause' : 'Play the opening'}
            onClick={togglePlaying}
          />
          <Slider label="Opening" value={opening} onChange={(value) => setView({ opening: value, isPlaying: false })} />
          <span className="caption">
            {current > 0 ? `${current}/${groups.length}  ${stepText(groups[current - 1])}` : 'Closed'}
          </span>
        </>
      )}
      <label>
        Explode
        <Slider label="Explode" value={explode} onChange={(value) => setView({ explode: value })} />
      </label>
    </div>
  )
}

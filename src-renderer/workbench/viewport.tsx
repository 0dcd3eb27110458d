// The 3D view with all that is laid over it.
import { Box, House, Maximize, Ruler, Slice, type LucideIcon } from 'lucide-react'
import { useCallback, useEffect, useRef, useState } from 'react'
import { stepGroups, type Vec3 } from '../../src-worker/api'
import { Callout, IconButton } from '../controls/basics'
import { COMMANDS, shortcutText, type Command } from '../shell/commands'
import { report } from '../state/activity'
import { usePreferences } from '../state/preferences'
import { setView, useView } from '../state/view'
import { Annotations } from '../viewer/annotations'
import { setViewer, useViewer } from '../viewer/current'
import { Legend } from '../viewer/legend'
import { flyTo, navigate } from '../viewer/navigation'
import { Player } from '../viewer/player'
import { SectionBar } from '../viewer/section-bar'
import { SolidList } from '../viewer/solid-list'
import { pointBetween, type Stage } from '../viewer/stage'
import { ViewCube } from '../viewer/view-cube'
import { Viewer } from '../viewer/viewer'
import { pointerTools } from './pointer-tools'
import { useScene, type Scene } from './use-scene'

const TOOLBAR: [LucideIcon, Command][] = [
  [House, COMMANDS.isometric],
  [Maximize, COMMANDS.fit],
  [Box, COMMANDS.perspective],
  [Slice, COMMANDS.section],
  [Ruler, COMMANDS.measure],
]

/** Hands the view's state to the viewer, and shows its toolbar. */
function Toolbar({ viewer, stage }: { viewer: Viewer; stage: Stage }) {
  const { opening, explode, section, hidden } = useView()
  const perspective = usePreferences((preferences) => preferences.perspective)
  const spread = stage.bodies.some(({ listed }) => listed) ? explode : 0
  const time = opening * stepGroups(stage.steps).length
  useEffect(
    () => viewer.setDisplay({ time, explode: spread, section, hidden, perspective }),
    [viewer, time, spread, section, hidden, perspective],
  )
  return (
    <div className="toolbar floating" role="toolbar" aria-label="View" aria-orientation="vertical">
      {TOOLBAR.map(([icon, command]) => (
        <IconButton
          key={command.label}
          icon={icon}
          label={command.label}
          title={`${command.label} (${shortcutText(command)})`}
          aria-pressed={command.isOn?.()}
          onClick={command.run}
        />
      ))}
    </div>
  )
}

function Overlays({ viewer, scene }: { viewer: Viewer; scene: Scene }) {
  const { stage } = scene
  const focus = useView((view) => view.focus)
  const isMeasuring = useView(({ pointer }) => pointer === 'measure')
  // A measurement belongs to the stage as it stood, so any motion or change ends it.
  const standing = useView(({ opening, explode, pointer }) => `${opening} ${explode} ${pointer}`)
  const [measure, setMeasure] = useState<{ points: Vec3[]; stage: Stage; standing: string }>()
  const measured = isMeasuring && measure?.stage === stage && measure.standing === standing ? measure.points : []

  const latest = useRef({ scene, measured, standing })
  useEffect(() => void (latest.current = { scene, measured, standing }))
  useEffect(() => {
    function addPoint(point: Vec3): void {
      const { scene, measured, standing } = latest.current
      setMeasure({ points: measured.length === 1 ? [measured[0], point] : [point], stage: scene.stage, standing })
    }
    return navigate(
      viewer,
      pointerTools(viewer, () => latest.current.scene, addPoint),
    )
  }, [viewer])

  const flownTo = useRef(focus)
  useEffect(() => {
    function fly(): void {
      if (focus && focus !== flownTo.current)
        flyTo(viewer, pointBetween(focus.frame, stage.frame, focus.point), focus.radius)
      flownTo.current = focus
    }
    viewer.show(stage).then(fly, report)
  }, [viewer, stage, focus])

  return (
    <>
      <Annotations viewer={viewer} arrows={scene.arrows} pinned={scene.pinned} measured={measured} />
      <div className="contents floating">
        <select aria-label="Show" value={scene.shown} onChange={({ target }) => setView({ show: target.value })}>
          {scene.options.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <SolidList bodies={stage.bodies} />
        <Legend entries={scene.legend} colouring={scene.colouring} stage={stage} />
      </div>
      <ViewCube viewer={viewer} />
      <Toolbar viewer={viewer} stage={stage} />
      <div className="notes">
        {scene.isStale && <span className="tag">Out of date</span>}
        {isMeasuring && measured.length < 2 && (
          <span className="tag">Click {measured.length ? 'the second' : 'the first'} point</span>
        )}
      </div>
      <div className="bars">
        <SectionBar />
        {stage.bodies.filter(({ listed }) => listed).length > 1 && <Player steps={stage.steps} />}
      </div>
    </>
  )
}

export function Viewport() {
  const scene = useScene()
  const viewer = useViewer()
  const pointer = useView((view) => view.pointer)
  const [lacksWebGl, setLacksWebGl] = useState(false)
  const attach = useCallback((canvas: HTMLCanvasElement) => {
    try {
      const created = new Viewer(canvas)
      setViewer(created)
      return () => {
        setViewer()
        created.dispose()
      }
    } catch {
      setLacksWebGl(true)
    }
  }, [])
  return (
    <div className={`viewport ${pointer}${scene.isStale ? ' stale' : ''}`}>
      <canvas
        ref={attach}
        tabIndex={0}
        role="img"
        aria-label="3D view"
        aria-description="Arrow keys turn it, with Shift they pan, plus and minus zoom"
      />
      {viewer && <Overlays viewer={viewer} scene={scene} />}
      {lacksWebGl && (
        <div className="notes">
          <Callout tone="warn">The 3D view needs WebGL 2, which is not available here. All else works.</Callout>
        </div>
      )}
    </div>
  )
}

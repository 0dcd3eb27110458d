import { Matrix4 } from 'three'
import { turnOf, VIEWS } from './camera'
import { useFrames } from './current'
import type { Viewer } from './viewer'

const HALF_SIDE_PIXELS = 26
const FACES = { Front: '−Y', Back: '+Y', Left: '−X', Right: '+X', Top: '+Z', Bottom: '−Z' }

/** CSS has y down. */
const FLIP = new Matrix4().makeScale(1, -1, 1)

export function ViewCube({ viewer }: { viewer: Viewer }) {
  useFrames(viewer)
  const toCamera = turnOf(viewer.view).invert()
  return (
    <div className="view-cube" role="group" aria-label="View cube">
      {Object.entries(FACES).map(([name, axis]) => {
        const angles = VIEWS[name as keyof typeof FACES]
        const turn = new Matrix4().makeRotationFromQuaternion(toCamera.clone().multiply(turnOf(angles)))
        const facing = turn.elements[10]
        const transform = `matrix3d(${turn
          .premultiply(FLIP)
          .multiply(FLIP)
          .elements.map((x) => x.toFixed(5))}) translateZ(${HALF_SIDE_PIXELS}px)`
        return (
          <button
            key={name}
            hidden={facing < 0.02}
            title={`Look from ${axis}`}
            style={{ transform, filter: `brightness(${0.9 + 0.1 * facing})` }}
            onClick={() => viewer.fit(angles)}
          >
            {name}
          </button>
        )
      })}
    </div>
  )
}

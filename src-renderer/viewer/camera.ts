// A turntable camera with z up, orthographic or perspective.
import { Box3, Euler, MathUtils, OrthographicCamera, PerspectiveCamera, Quaternion, Sphere, Vector3 } from 'three'

const FIELD_OF_VIEW = 24
const HALF_TANGENT = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2))

export interface Viewpoint {
  /** Radians: 0 looks at the front, from −y. */
  azimuth: number
  elevation: number
  target: Vector3
  /** The height in mm that the picture spans at the target. */
  height: number
}

export type Angles = Pick<Viewpoint, 'azimuth' | 'elevation'>

const QUARTER = Math.PI / 2
export const VIEWS = {
  Isometric: { azimuth: 0.66, elevation: 0.47 },
  Front: { azimuth: 0, elevation: 0 },
  Right: { azimuth: QUARTER, elevation: 0 },
  Back: { azimuth: 2 * QUARTER, elevation: 0 },
  Left: { azimuth: -QUARTER, elevation: 0 },
  Top: { azimuth: 0, elevation: QUARTER },
  Bottom: { azimuth: 0, elevation: -QUARTER },
}

export const turnOf = ({ azimuth, elevation }: Angles): Quaternion =>
  new Quaternion().setFromEuler(new Euler(QUARTER - elevation, 0, azimuth, 'ZXY'))

export const towardsEye = (angles: Angles): Vector3 => new Vector3(0, 0, 1).applyQuaternion(turnOf(angles))

export const anglesFrom = ({ x, y, z }: Vector3): Angles => ({
  azimuth: Math.atan2(x, -y),
  elevation: Math.atan2(z, Math.hypot(x, y)),
})

/** The viewpoint from those angles that holds all the boxes, with a margin for what is laid over the picture. */
export function fitted(angles: Angles, boxes: Box3[], aspect: number): Viewpoint {
  const turn = turnOf(angles)
  const back = turn.clone().invert()
  const seen = new Box3()
  for (const { min, max } of boxes) {
    for (let k = 0; k < 8; k++) {
      seen.expandByPoint(
        new Vector3((k & 1 ? max : min).x, (k & 2 ? max : min).y, (k & 4 ? max : min).z).applyQuaternion(back),
      )
    }
  }
  const { x, y } = seen.getSize(new Vector3())
  const { azimuth, elevation } = angles
  return {
    azimuth,
    elevation,
    target: seen
      .getCenter(new Vector3())
      .add(new Vector3(0, -0.04 * y, 0))
      .applyQuaternion(turn),
    height: Math.max((1.45 * x) / aspect, 1.3 * y) || 1,
  }
}

/** The short way round. */
export function between(from: Viewpoint, to: Viewpoint, share: number): Viewpoint {
  const swing = MathUtils.euclideanModulo(to.azimuth - from.azimuth + Math.PI, 2 * Math.PI) - Math.PI
  return {
    azimuth: from.azimuth + share * swing,
    elevation: MathUtils.lerp(from.elevation, to.elevation, share),
    target: from.target.clone().lerp(to.target, share),
    height: from.height * (to.height / from.height) ** share,
  }
}

/** Its depth range hugs `scene`, which keeps the depth buffer fine at any size of part. */
export function cameraAt(view: Viewpoint, aspect: number, perspective: boolean, scene: Sphere) {
  const turn = turnOf(view)
  const backward = towardsEye(view)
  const half = view.height / 2
  const toScene = view.target.clone().sub(scene.center).dot(backward)
  const distance = perspective ? half / HALF_TANGENT : 2 * scene.radius - toScene
  const far = Math.max(distance + toScene + scene.radius, 1e-3 * scene.radius)
  const near = Math.max(far - 2 * scene.radius, far / 2000)
  const camera = perspective
    ? new PerspectiveCamera(FIELD_OF_VIEW, aspect, near, far)
    : new OrthographicCamera(-half * aspect, half * aspect, half, -half, near, far)
  camera.position.copy(view.target).addScaledVector(backward, distance)
  camera.quaternion.copy(turn)
  camera.updateMatrixWorld()
  return camera
}

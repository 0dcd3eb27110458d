// The part's depth from both ends of the pull. The maps are drawn when the pull changes, not when the camera does.
import * as THREE from 'three'
import { perpendicular, radians, unit, type Vec3 } from '../../src-worker/api'

const SIZE = 1024

export class DepthMaps {
  private readonly targets = [0, 1].map(
    () => new THREE.WebGLRenderTarget(SIZE, SIZE, { depthTexture: new THREE.DepthTexture(SIZE, SIZE) }),
  )
  private readonly material = new THREE.MeshBasicMaterial({ colorWrite: false })
  private drawn?: { geometry: THREE.BufferGeometry; pull: string }

  /** Sets the uniforms of the draft shader, for a geometry that lies within `radius` of its origin. */
  apply(renderer: THREE.WebGLRenderer, mesh: THREE.Mesh, radius: number, paint: { pull: Vec3; draft: number }): void {
    const { geometry } = mesh
    const { uniforms } = mesh.material as THREE.ShaderMaterial
    const pull = unit(paint.pull)
    const isStale = this.drawn?.geometry !== geometry || this.drawn.pull !== String(pull)
    const reach = 1.01 * radius
    this.targets.forEach((target, side) => {
      const camera = new THREE.OrthographicCamera(-reach, reach, reach, -reach, -reach, reach)
      camera.up.set(...perpendicular(pull))
      camera.lookAt(new THREE.Vector3(...pull).multiplyScalar(side === 0 ? -1 : 1))
      camera.updateMatrixWorld()
      uniforms.toMap.value[side].multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      if (!isStale) return
      renderer.setRenderTarget(target)
      renderer.render(new THREE.Mesh(geometry, this.material), camera)
      renderer.setRenderTarget(null)
    })
    this.drawn = { geometry, pull: String(pull) }
    ;[uniforms.fromCavity.value, uniforms.fromCore.value] = this.targets.map((target) => target.depthTexture)
    uniforms.pull.value.set(...pull)
    // A face drawn at just the required angle must not flicker between two classes.
    uniforms.leastSine.value = Math.sin(radians(paint.draft - 0.02))
    uniforms.texel.value = (2 * reach) / SIZE
  }

  /** After a lost context. */
  forget(): void {
    this.drawn = undefined
  }

  dispose(): void {
    for (const disposable of [...this.targets, this.material]) disposable.dispose()
  }
}

// Sends large buffers to the GPU one per task. A frame that met them all at once would freeze the window.
import { BufferGeometry, Mesh, MeshBasicMaterial, OrthographicCamera, Sphere, type WebGLRenderer } from 'three'
import { nextTask } from '../host/next-task'

/** A smaller buffer goes up with its first frame. */
const LARGE_BYTES = 8e6

export class Uploader {
  /** three uploads the attributes of whatever it is asked to render, and keeps their buffers. This draws nothing. */
  private readonly carrier = new Mesh(new BufferGeometry(), new MeshBasicMaterial({ visible: false }))
  private readonly camera = new OrthographicCamera()

  constructor(private readonly renderer: WebGLRenderer) {
    this.carrier.frustumCulled = false
    this.carrier.geometry.boundingSphere = new Sphere()
  }

  async upload({ attributes }: BufferGeometry, isWanted: () => boolean): Promise<void> {
    const { renderer, carrier } = this
    for (const attribute of Object.values(attributes).filter(({ array }) => array.byteLength > LARGE_BYTES)) {
      await nextTask()
      if (!isWanted()) return
      carrier.geometry.setAttribute('carried', attribute)
      renderer.autoClear = false
      renderer.render(carrier, this.camera)
      renderer.autoClear = true
      carrier.geometry.deleteAttribute('carried')
      await nextTask()
    }
  }
}

// The one 3D view. It draws a frame only when something has changed.
import * as THREE from 'three'
import { distance, type Frame, type Vec3 } from '../../src-worker/api'
import { BodyView } from './body-view'
import { between, cameraAt, fitted, VIEWS, type Angles, type Viewpoint } from './camera'
import { CurvesView } from './curves'
import { DepthMaps } from './depth-maps'
import { Opening } from './opening'
import { preparedSurface } from './prepared'
import type { Hit, Section, Stage } from './stage'
import { Uploader } from './uploader'

const FLIGHT_MS = 320

export interface Display {
  /** From 0, closed, to the number of steps, of which simultaneous ones count once. */
  time: number
  /** From 0 to 1. */
  explode: number
  section?: Section
  perspective: boolean
  hidden: string[]
}

const hasSameAxes = (a: Frame, b: Frame): boolean => distance(a.x, b.x) + distance(a.z, b.z) < 1e-6

export class Viewer {
  view: Viewpoint = { ...VIEWS.Isometric, target: new THREE.Vector3(), height: 100 }
  stage?: Stage
  /** Of all bodies, at rest. */
  readonly bounds = new THREE.Box3()
  private display: Display = { time: 0, explode: 0, perspective: false, hidden: [] }
  private readonly renderer: THREE.WebGLRenderer
  private readonly uploader: Uploader
  private readonly scene = new THREE.Scene()
  private readonly depthMaps = new DepthMaps()
  private readonly clippingPlanes: THREE.Plane[] = []
  private readonly reach = new THREE.Sphere(new THREE.Vector3(), 1)
  private readonly listeners = new Set<() => void>()
  private readonly resizes = new ResizeObserver(() => this.redraw())
  private bodies: BodyView[] = []
  private curves?: CurvesView
  private opening = new Opening([], new Map())
  private wanted?: Stage
  private flight?: { from: Viewpoint; to: Viewpoint; start: number }
  /** Whether the view is still the one that `fit` gave, so that it may follow the stage. */
  private isFitted = true
  private frameRequest = 0

  constructor(readonly canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true, stencil: true })
    this.renderer.outputColorSpace = THREE.LinearSRGBColorSpace
    this.renderer.localClippingEnabled = true
    this.uploader = new Uploader(this.renderer)
    this.resizes.observe(canvas)
    canvas.addEventListener('webglcontextrestored', () => {
      this.depthMaps.forget()
      this.redraw()
    })
  }

  /** The earlier stage stays until this one's meshes are ready. The newest request wins. */
  async show(stage: Stage): Promise<void> {
    this.wanted = stage
    this.canvas.ariaBusy = 'true'
    const isWanted = (): boolean => this.wanted === stage
    const surfaces = await Promise.all(stage.bodies.map(({ mesh, faceIds }) => preparedSurface(mesh, faceIds)))
    if (!isWanted()) return
    const [old, before, oldBounds] = [this.bodies, this.stage, this.bounds.clone()]
    const views = stage.bodies.map(
      (body, i) =>
        old.find((view) => view.body.name === body.name && view.surface === surfaces[i]) ??
        new BodyView(body, surfaces[i], this.clippingPlanes),
    )
    for (const view of views)
      if (!old.includes(view) && view.body.paint) await this.uploader.upload(view.faces.geometry, isWanted)
    // Also if the same stage was asked for twice, and the other call has shown it.
    if (!isWanted() || this.bodies !== old) return views.forEach((view) => old.includes(view) || view.dispose())
    this.bodies = views
    views.forEach((view, i) => view.update(stage.bodies[i], stage.frame, i))
    for (const view of old) if (!this.bodies.includes(view)) view.dispose()
    if (!this.curves || before?.curves !== stage.curves || before.frame !== stage.frame) {
      this.curves?.free()
      this.curves = new CurvesView(stage, this.clippingPlanes)
    }
    this.scene.clear().add(this.curves, ...this.bodies.flatMap(({ group, cap }) => [group, cap]))
    this.stage = stage
    this.opening = new Opening(stage.steps, new Map(this.bodies.map((view) => [view.body.name, view.box])))
    this.bounds.makeEmpty()
    for (const { box } of this.bodies) this.bounds.union(box)

    const size = (box: THREE.Box3): number => box.min.distanceTo(box.max)
    const isElsewhere =
      !this.bounds.intersectsBox(oldBounds) || Math.abs(Math.log(size(this.bounds) / size(oldBounds))) > 1
    if (!before || !hasSameAxes(before.frame, stage.frame) || isElsewhere) this.fit(VIEWS.Isometric, false)
    else if (this.isFitted) this.fit(this.flight?.to, false)
    this.redraw()
  }

  setDisplay(display: Display): void {
    const needsRoom = display.explode !== this.display.explode
    this.display = display
    if (needsRoom && this.isFitted) this.fit(this.flight?.to, false)
    this.redraw()
  }

  /** Shows the whole stage, with room for its opening. */
  fit(angles: Angles = this.view, fly = true): void {
    const times = [0, this.opening.duration]
    const boxes = times.flatMap((time) => this.bodies.map((view) => view.box.applyMatrix4(this.poseOf(view, time))))
    this.moveTo(fitted(angles, boxes, this.aspect), fly)
    this.isFitted = true
  }

  moveTo(view: Viewpoint, fly = false): void {
    const isAnimated = fly && !matchMedia('(prefers-reduced-motion: reduce)').matches
    this.flight = isAnimated ? { from: this.view, to: view, start: performance.now() } : undefined
    if (!isAnimated) this.view = view
    this.isFitted = false
    this.redraw()
  }

  /** Called after every frame. Returns the function that stops it. */
  onFrame(listener: () => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  private get aspect(): number {
    return this.canvas.clientWidth / this.canvas.clientHeight || 1
  }

  get camera(): THREE.Camera {
    return cameraAt(this.view, this.aspect, this.display.perspective, this.reach)
  }

  /** CSS pixels from the canvas's top left corner. */
  toScreen(point: Vec3): [number, number] {
    const { x, y } = new THREE.Vector3(...point).project(this.camera)
    return [((1 + x) / 2) * this.canvas.clientWidth, ((1 - y) / 2) * this.canvas.clientHeight]
  }

  rayAt({ clientX, clientY }: { clientX: number; clientY: number }): THREE.Ray {
    const { left, top, width, height } = this.canvas.getBoundingClientRect()
    const caster = new THREE.Raycaster()
    caster.setFromCamera(
      new THREE.Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height),
      this.camera,
    )
    return caster.ray
  }

  /** What each shown body has on the ray, nearest first. */
  hitsOn(ray: THREE.Ray): Hit[] {
    const shown = this.bodies.filter(({ group }) => group.visible)
    return shown.flatMap((view) => view.hit(ray) ?? []).sort((a, b) => a.distance - b.distance)
  }

  viewOf({ body }: Hit): BodyView {
    return this.bodies.find((view) => view.body === body)!
  }

  async picture(): Promise<Uint8Array> {
    // The canvas can be read only in the task that drew it.
    this.draw()
    const png = await new Promise<Blob | null>((resolve) => this.canvas.toBlob(resolve))
    if (!png) throw new Error('The view could not be captured.')
    return new Uint8Array(await png.arrayBuffer())
  }

  private poseOf(view: BodyView, time: number): THREE.Matrix4 {
    const outward = view.box.getCenter(new THREE.Vector3()).sub(this.bounds.getCenter(new THREE.Vector3()))
    const spread = new THREE.Matrix4().makeTranslation(outward.multiplyScalar(4 * this.display.explode))
    return spread.multiply(this.opening.poseOf(view.body.name, time))
  }

  private arrange(): void {
    const { time, explode, section, hidden } = this.display
    this.clippingPlanes.length = 0
    if (section) {
      const { axis, at, flipped } = section
      // A hair off the round numbers, where the plane would lie in a face.
      const place = this.bounds.min.clone().lerp(this.bounds.max, at + 1.3e-4)
      // Unflipped, it removes the side that the isometric view looks at.
      const normal = new THREE.Vector3().setComponent(axis, (axis === 1) === flipped ? -1 : 1)
      this.clippingPlanes.push(new THREE.Plane().setFromNormalAndCoplanarPoint(normal, place))
    }
    const all = this.bounds.clone()
    for (const view of this.bodies) {
      const pose = this.poseOf(view, time)
      all.union(view.box.applyMatrix4(pose))
      view.group.matrix.multiplyMatrices(pose, view.rest)
      view.group.matrixWorldNeedsUpdate = true
      view.group.visible = !hidden.includes(view.body.name)
      view.cut(view.group.visible ? this.clippingPlanes[0] : undefined)
      const { paint } = view.body
      if (paint && 'pull' in paint)
        this.depthMaps.apply(this.renderer, view.faces, view.faces.geometry.boundingSphere!.radius, paint)
    }
    // Curves belong to the closed position. A tool path may lie well outside the bodies.
    if (this.curves) this.curves.visible = time === 0 && explode === 0
    if (!all.isEmpty()) all.getBoundingSphere(this.reach).radius *= 3
  }

  private redraw(): void {
    this.frameRequest ||= requestAnimationFrame(() => {
      this.frameRequest = 0
      this.draw()
    })
  }

  private draw(): void {
    const { canvas, renderer } = this
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio))
    if (canvas.width !== width || canvas.height !== height) {
      renderer.setDrawingBufferSize(canvas.clientWidth, canvas.clientHeight, devicePixelRatio)
      Object.assign(canvas, { width, height })
      if (this.isFitted && !this.flight) this.fit(this.view, false)
    }
    if (this.flight) {
      const { from, to, start } = this.flight
      const share = THREE.MathUtils.smoothstep(performance.now(), start, start + FLIGHT_MS)
      this.view = between(from, to, share)
      if (share < 1) this.redraw()
      else this.flight = undefined
    }
    this.arrange()
    renderer.render(this.scene, this.camera)
    canvas.ariaBusy = String(this.stage !== this.wanted || this.flight !== undefined)
    for (const listener of this.listeners) listener()
  }

  dispose(): void {
    cancelAnimationFrame(this.frameRequest)
    this.wanted = undefined
    this.resizes.disconnect()
    this.curves?.free()
    for (const disposable of [...this.bodies, this.depthMaps, this.renderer]) disposable.dispose()
  }
}

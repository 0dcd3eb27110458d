// One body on the GPU: its faces, its edges and its section cap.
import * as THREE from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import { add, directionInto, scale, type Frame, type Vec3 } from '../../src-worker/api'
import { NEUTRAL, triangleColours } from './colours'
import { capMaterial, surfaceMaterial, type Shading } from './materials'
import { pointBetween, type Body, type Hit } from './stage'
import { geometryOf, type Surface } from './surface'

const CAP = new THREE.PlaneGeometry()

/** Takes coordinates that count from `centre` in the frame `from` into the frame `to`. */
export function placement(from: Frame, centre: Vec3, to: Frame): THREE.Matrix4 {
  const [x, y, z] = [from.x, from.y, from.z].map(
    (axis) => new THREE.Vector3(...scale(directionInto(to, axis), to.scale / from.scale)),
  )
  return new THREE.Matrix4().makeBasis(x, y, z).setPosition(...pointBetween(from, to, centre))
}

export class BodyView {
  /** Its matrix is `rest`, moved by the opening. */
  readonly group = new THREE.Group()
  readonly faces: THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial>
  readonly cap = new THREE.Mesh(CAP, capMaterial())
  rest = new THREE.Matrix4()
  private readonly edges: THREE.LineSegments<THREE.BufferGeometry, THREE.LineBasicMaterial>
  private readonly parity: THREE.Mesh<THREE.BufferGeometry, THREE.Material>
  private readonly tree: MeshBVH
  private painted?: unknown

  constructor(
    public body: Body,
    readonly surface: Surface,
    private readonly clippingPlanes: THREE.Plane[],
  ) {
    const geometry = geometryOf(surface.positions)
    geometry.setAttribute('normal', new THREE.BufferAttribute(surface.normals, 3))
    geometry.setAttribute('facet', new THREE.BufferAttribute(surface.facets, 3))
    this.tree = MeshBVH.deserialize(surface.tree, geometry, { setIndex: false })
    this.faces = new THREE.Mesh(geometry, surfaceMaterial('PLAIN', clippingPlanes))
    const ink = new THREE.LineBasicMaterial({ color: '#10161d', transparent: true, depthWrite: false, clippingPlanes })
    this.edges = new THREE.LineSegments(geometryOf(surface.edges), ink)

    // A pixel behind the section plane that crosses the body an odd number of times is inside it.
    // The cap paints those, and clears the stencil for the next body.
    const unseen = { colorWrite: false, depthWrite: false, depthTest: false, side: THREE.DoubleSide, clippingPlanes }
    const counting = { ...unseen, stencilWrite: true, stencilZPass: THREE.InvertStencilOp }
    this.parity = new THREE.Mesh(geometry, new THREE.MeshBasicMaterial(counting))
    this.cap.material.setValues({
      stencilWrite: true,
      stencilFunc: THREE.NotEqualStencilFunc,
      stencilZFail: THREE.ZeroStencilOp,
      stencilZPass: THREE.ZeroStencilOp,
    })
    this.group.matrixAutoUpdate = false
    this.group.add(this.faces, this.edges, this.parity)
    // three would otherwise walk every vertex to find the same sphere.
    const radius = new THREE.Vector3(...surface.bounds.max).distanceTo(new THREE.Vector3(...surface.centre))
    geometry.boundingSphere = this.edges.geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), radius)
  }

  /** `order` is the body's place on its stage. */
  update(body: Body, frame: Frame, order: number): void {
    this.body = body
    this.rest = placement(body.frame, this.surface.centre, frame)
    const { paint, glass = false, layer = 0 } = body
    const colour = paint && 'colour' in paint ? paint.colour : NEUTRAL
    this.shade(!paint || 'colour' in paint ? 'PLAIN' : 'pull' in paint ? 'DRAFT' : 'PAINTED')
    if (paint && 'colours' in paint) this.paint(paint.colours, () => paint.colours)
    if (paint && 'colouring' in paint) this.paint(paint.colouring, () => triangleColours(paint.colouring))

    const { material } = this.faces
    if (material.transparent !== glass) material.needsUpdate = true
    material.setValues({
      transparent: glass,
      depthWrite: !glass,
      polygonOffsetFactor: 1.6 - 0.3 * layer,
      polygonOffsetUnits: 300 * (3.1 - layer),
    })
    material.uniforms.opacity.value = glass ? 0.26 : 1
    for (const { uniforms } of [material, this.cap.material]) uniforms.colour.value.set(colour)
    this.faces.visible = paint !== undefined
    this.edges.visible = body.hasEdges === true
    this.edges.material.setValues({
      color: glass ? new THREE.Color(colour).multiplyScalar(0.72) : '#10161d',
      opacity: glass ? 0.85 : 0.6,
    })
    this.edges.renderOrder = 1
    this.cap.material.uniforms.slant.value = order % 2 ? 1 : -1
    this.parity.renderOrder = 2 * order + 1
    this.cap.renderOrder = 2 * order + 2
  }

  private shade(shading: Shading): void {
    if (shading in this.faces.material.defines) return
    this.faces.material.dispose()
    this.faces.material = surfaceMaterial(shading, this.clippingPlanes)
  }

  private paint(source: unknown, make: () => Uint8Array): void {
    if (this.painted === source) return
    this.painted = source
    const colours = make()
    const { geometry } = this.faces
    if (!geometry.hasAttribute('paint'))
      geometry.setAttribute('paint', new THREE.BufferAttribute(new Uint8Array(this.surface.positions.length), 3, true))
    const attribute = geometry.getAttribute('paint')
    const corners = attribute.array
    for (let at = 0; at < colours.length; at += 3) {
      for (let i = 3 * at; i < 3 * at + 9; i += 3) {
        corners[i] = colours[at]
        corners[i + 1] = colours[at + 1]
        corners[i + 2] = colours[at + 2]
      }
    }
    attribute.needsUpdate = true
  }

  /** In the stage's frame, at rest. */
  get box(): THREE.Box3 {
    const { bounds, centre } = this.surface
    const box = new THREE.Box3(new THREE.Vector3(...bounds.min), new THREE.Vector3(...bounds.max))
    return box.translate(new THREE.Vector3(...centre).negate()).applyMatrix4(this.rest)
  }

  /** Places the cap on the section plane, if there is one. */
  cut(plane: THREE.Plane | undefined): void {
    this.cap.visible = this.parity.visible = plane !== undefined && this.body.capped === true
    if (!plane) return
    const { center, radius } = this.faces.geometry.boundingSphere!.clone().applyMatrix4(this.group.matrix)
    plane.projectPoint(center, this.cap.position)
    this.cap.quaternion.setFromUnitVectors(new THREE.Vector3(0, 0, 1), plane.normal)
    this.cap.scale.setScalar(2.1 * radius)
  }

  /** The nearest place on the ray that the section plane has left. */
  hit(ray: THREE.Ray): (Hit & { distance: number }) | undefined {
    const { matrix } = this.group
    const found = this.tree.raycast(ray.clone().applyMatrix4(matrix.clone().invert()), THREE.DoubleSide)
    for (const { point: local, faceIndex } of found.sort((a, b) => a.distance - b.distance)) {
      const point = local.clone().applyMatrix4(matrix)
      if (this.clippingPlanes.some((plane) => plane.distanceToPoint(point) < 0)) continue
      const place = { point: point.toArray(), local: add(local.toArray(), this.surface.centre) }
      return { ...place, body: this.body, triangle: faceIndex!, distance: point.distanceTo(ray.origin) }
    }
  }

  /** Where the corners of a triangle now are. */
  cornersOf(triangle: number): Vec3[] {
    const corner = (k: number): THREE.Vector3 =>
      new THREE.Vector3().fromArray(this.surface.positions, 9 * triangle + 3 * k)
    return [0, 1, 2].map((k) => corner(k).applyMatrix4(this.group.matrix).toArray())
  }

  dispose(): void {
    for (const { geometry, material } of [this.faces, this.edges, this.parity]) {
      geometry.dispose()
      material.dispose()
    }
    this.cap.material.dispose()
  }
}

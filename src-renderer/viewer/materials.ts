// The viewer's shaders. Light is fixed to the camera and mixed in sRGB, so that a face keeps its legend's colour.
import { Color, ColorManagement, DoubleSide, Matrix4, ShaderMaterial, Vector3, type Plane } from 'three'
import { DRAFT_LEGEND } from './colours'

ColorManagement.enabled = false

const VERTEX = /* glsl */ `
  #include <clipping_planes_pars_vertex>
  attribute vec3 facet;
  attribute vec3 paint;
  varying vec3 vNormal, vFacet, vPaint, vLocal;
  void main() {
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    vNormal = normalMatrix * normal;
    vFacet = facet;
    vPaint = paint;
    vLocal = position;
    gl_Position = projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
  }`

/**
 * Khardekar, Burton and McMains: a point is an undercut if it lies behind the depth maps of both pull directions.
 * It is lifted off its face by over a texel first, so that a wall along the pull does not shadow itself.
 */
const DRAFT = /* glsl */ `
  uniform vec3 pull, draftColours[4];
  uniform float leastSine, texel;
  uniform mat4 toMap[2];
  uniform highp sampler2D fromCavity, fromCore;
  float clearance(highp sampler2D map, mat4 into, vec3 p) {
    vec3 q = (into * vec4(p, 1.0)).xyz * 0.5 + 0.5;
    return textureLod(map, q.xy, 0.0).r - q.z;
  }
  bool isSeen(highp sampler2D map, mat4 into, float facing) {
    if (facing < -0.002) return false;
    return clearance(map, into, vLocal + 1.5 * texel * vFacet) > -2e-4 || clearance(map, into, vLocal) > -2e-4;
  }
  vec3 draftColour() {
    float sine = dot(vFacet, pull);
    bool cavity = isSeen(fromCavity, toMap[0], sine), core = isSeen(fromCore, toMap[1], -sine);
    if (!cavity && !core) return draftColours[3];
    if (abs(sine) < leastSine) return draftColours[2];
    return cavity ? draftColours[0] : draftColours[1];
  }`

const FRAGMENT = /* glsl */ `
  #include <clipping_planes_pars_fragment>
  uniform vec3 colour;
  uniform float opacity;
  varying vec3 vNormal, vFacet, vPaint, vLocal;
  #ifdef DRAFT
    ${DRAFT}
  #endif
  void main() {
    #include <clipping_planes_fragment>
    #if defined(DRAFT)
      vec3 base = draftColour();
    #elif defined(PAINTED)
      vec3 base = vPaint;
    #else
      vec3 base = colour;
    #endif
    vec3 n = normalize(gl_FrontFacing ? vNormal : -vNormal);
    float key = max(dot(n, vec3(-0.38, 0.72, 0.58)), 0.0);
    float light = 0.52 + 0.38 * key + 0.22 * max(n.z, 0.0);
    float gloss = 0.1 * pow(max(dot(n, vec3(-0.21, 0.41, 0.89)), 0.0), 40.0);
    // Layers of one colour blend alike in any order, so glass is shaded by its opacity alone.
    gl_FragColor = opacity < 1.0 ? vec4(0.9 * base, opacity * (2.1 - 1.3 * light)) : vec4(base * light + gloss, 1.0);
  }`

export type Shading = 'PLAIN' | 'PAINTED' | 'DRAFT'

export const surfaceMaterial = (shading: Shading, clippingPlanes: Plane[]): ShaderMaterial =>
  new ShaderMaterial({
    defines: { [shading]: '' },
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    side: DoubleSide,
    forceSinglePass: true,
    clipping: true,
    clippingPlanes,
    polygonOffset: true,
    uniforms: {
      colour: { value: new Color() },
      opacity: { value: 1 },
      pull: { value: new Vector3() },
      draftColours: { value: DRAFT_LEGEND.map(({ colour }) => new Color(colour)) },
      leastSine: { value: 0 },
      texel: { value: 0 },
      toMap: { value: [new Matrix4(), new Matrix4()] },
      fromCavity: { value: null },
      fromCore: { value: null },
    },
  })

/** A cut face, hatched as on a drawing; neighbours get opposite slants. */
export const capMaterial = (): ShaderMaterial =>
  new ShaderMaterial({
    side: DoubleSide,
    uniforms: { colour: { value: new Color() }, slant: { value: 1 } },
    vertexShader: 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }',
    fragmentShader: /* glsl */ `
      uniform vec3 colour;
      uniform float slant;
      void main() {
        float stripe = step(mod(gl_FragCoord.x + slant * gl_FragCoord.y, 12.0), 1.4);
        gl_FragColor = vec4(colour * (0.8 - 0.24 * stripe), 1.0);
      }`,
  })

import { PARTICLE_COLOURS } from './colour-scales.js';

// `measure` chooses among a corner's three, and is −1 to colour by particle. The selected particle is brought to the
// front, as it may be buried among the others.
const PLACING = `
  attribute vec4 measures;
  attribute float numbers;
  uniform vec3 colours[5], palette[${PARTICLE_COLOURS.length}], selectedColour;
  uniform vec4 plane;
  uniform int measure;
  uniform float selected, pixelRatio;
  varying vec3 colour, seen;
  varying float beyond;
  flat varying float number;
  void place() {
    float along = min(4.0 * measures[max(measure, 0)], 3.999);
    colour = measure < 0
      ? palette[int(numbers) % ${PARTICLE_COLOURS.length}]
      : mix(colours[int(along)], colours[int(along) + 1], fract(along));
    number = numbers;
    beyond = dot(plane, vec4(position, 1.0));
    seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.0);
    if (numbers == selected) {
      colour = mix(colour, selectedColour, measure < 0 ? 1.0 : 0.5);
      gl_Position.z -= 0.5;
    }
    colour = pow(colour, vec3(1.0 / 2.2));
  }`;

// When `picking`, a pixel's bytes are its particle's number plus 1.
const PAINTING = `
  uniform bool picking;
  uniform vec4 plane;
  varying vec3 colour, seen;
  varying float beyond;
  flat varying float number;
  float light() {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    return 0.38 + 0.68 * max(dot(normal, normalize(vec3(-0.35, 0.5, 1.0))), 0.0);
  }
  void paint(vec3 shown, float opacity) {
    if (beyond > 0.0) discard;
    gl_FragColor = picking ? vec4(vec3((ivec3(number + 1.0) >> ivec3(0, 8, 16)) & 255) / 255.0, 1.0) : vec4(shown, opacity);
  }`;

// Edges are drawn within each face, and fade where faces are so small that they would hide the colour. Behind a
// section the insides are flat, so that the cut looks solid.
export const FACE_SHADERS = {
  vertexShader: `${PLACING}
    varying vec3 weights;
    void main() {
      place();
      weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    }`,
  fragmentShader: `${PAINTING}
    uniform float wireframe, pixelRatio;
    uniform int measure;
    varying vec3 weights;
    void main() {
      vec3 perPixel = fwidth(weights) * pixelRatio;
      vec3 pixels = weights / perPixel;
      float edge = 1.0 - smoothstep(0.1, 0.8, min(min(pixels.x, pixels.y), pixels.z));
      float size = 1.0 / min(min(perPixel.x, perPixel.y), perPixel.z);
      float ink = wireframe * edge * 0.7 * smoothstep(0.0, 9.0, size);
      vec3 outside = mix(colour * light(), vec3(0.1, 0.13, 0.17), ink);
      bool isCut = !gl_FrontFacing && plane.xyz != vec3(0.0);
      paint(isCut ? (measure < 0 ? colour : vec3(0.84, 0.8, 0.72)) : outside, 1.0);
    }`,
};

// Points have no normal to shade them by, so the far ones are paler.
export const POINT_SHADERS = {
  vertexShader: `${PLACING}
    void main() {
      place();
      float nearness = 0.5 + 0.5 * (mat3(modelViewMatrix) * position).z;
      colour = mix(vec3(0.75, 0.85, 0.92), measure < 0 ? 0.8 * colour : vec3(0.0, 0.3, 0.55), nearness);
      gl_PointSize = 1.6 * pixelRatio;
    }`,
  fragmentShader: `${PAINTING}
    void main() {
      paint(colour, 1.0);
    }`,
};

/** The input as a veil, which tints the result where it lies outside it. */
export const VEIL_SHADERS = {
  vertexShader: `${PLACING}
    void main() {
      place();
    }`,
  fragmentShader: `${PAINTING}
    uniform vec3 markingColour;
    void main() {
      float behind = plane.xyz == vec3(0.0) ? 0.1 : 0.0;
      paint(pow(markingColour, vec3(1.0 / 2.2)) * light(), gl_FrontFacing ? 0.3 : behind);
    }`,
};

/** A ring round a place. It stands a little in front of that, or the surface would cut it. */
export const RING_SHADERS = {
  vertexShader: `
    uniform float pixelRatio;
    void main() {
      gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0) + vec4(0.0, 0.0, 0.12, 0.0));
      gl_PointSize = 34.0 * pixelRatio;
    }`,
  fragmentShader: `
    uniform vec3 markingColour;
    uniform float opacity;
    void main() {
      float across = abs(2.0 * length(gl_PointCoord - 0.5) - 0.76);
      vec3 colour = mix(pow(markingColour, vec3(1.0 / 2.2)), vec3(1.0), smoothstep(0.08, 0.14, across));
      gl_FragColor = vec4(colour, opacity * (1.0 - smoothstep(0.18, 0.24, across)));
    }`,
};

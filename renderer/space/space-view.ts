/** Draws a cloud and its cameras with three.js. This file is loaded only when the 3D view is opened. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Group,
  LinearFilter,
  LinearMipmapLinearFilter,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Points,
  Scene,
  ShaderMaterial,
  SRGBColorSpace,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Size } from "../../core/image.ts";
import type { Vector } from "../../core/geometry/rotation.ts";
import type { ScreenPoint } from "../state/projection.ts";
import { FIELD_OF_VIEW, type Frustum, GREY, type Viewpoint } from "./framing.ts";

const GRID_OPACITY = 0.3;

/** A disc with a darker edge. A selected one has a white outline, and lies in front. */
const MARKERS = {
  vertexShader: `
    attribute vec3 colour;
    attribute float state;
    uniform float size;
    varying vec3 fill;
    varying float isSelected;
    void main() {
      fill = colour;
      isSelected = step(1.5, state);
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      if (state < 0.5) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
      else if (isSelected > 0.5 && gl_Position.w > 0.0) gl_Position.z = -0.999 * gl_Position.w;
      gl_PointSize = size * (1.0 + 0.6 * isSelected);
    }`,
  fragmentShader: `
    varying vec3 fill;
    varying float isSelected;
    void main() {
      float radius = 2.0 * length(gl_PointCoord - 0.5);
      if (radius > 1.0) discard;
      vec3 ringed = radius > 0.88 ? vec3(0.06) : radius > 0.62 ? vec3(1.0) : fill;
      gl_FragColor = vec4(isSelected > 0.5 ? ringed : radius > 0.75 ? 0.8 * fill : fill, 1.0);
    }`,
};

/** All positions are in the first camera's frame. */
export class SpaceView {
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #eye = new PerspectiveCamera(FIELD_OF_VIEW);
  readonly #controls: OrbitControls;
  readonly #markers = new ShaderMaterial({ ...MARKERS, uniforms: { size: { value: 1 } } });
  readonly #points = new Points(new BufferGeometry(), this.#markers);
  readonly #surroundings = new Group();
  readonly #onDrawn: () => void;
  #size: Size = { width: 1, height: 1 };
  #frame = 0;

  /** Throws if the canvas has no WebGL. */
  constructor(canvas: HTMLCanvasElement, onDrawn: () => void) {
    this.#renderer = new WebGLRenderer({
      canvas,
      alpha: true,
      antialias: true,
      preserveDrawingBuffer: true,
    });
    this.#onDrawn = onDrawn;
    this.#eye.up.set(0, -1, 0);
    this.#controls = new OrbitControls(this.#eye, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener("change", () => this.draw());
    this.#points.frustumCulled = false;
    this.#scene.add(this.#points, this.#surroundings);
  }

  set canOrbit(value: boolean) {
    this.#controls.enabled = value;
  }

  resize(size: Size): void {
    this.#size = size;
    this.#renderer.setDrawingBufferSize(size.width, size.height, devicePixelRatio);
    this.#eye.aspect = size.width / size.height;
    this.draw();
  }

  /** `markerSize` is in CSS pixels, and `colourOf` gives red, green and blue from 0 to 1. */
  showPoints(
    positions: Float32Array,
    colourOf: (index: number) => readonly number[],
    markerSize: number,
  ): void {
    const colours = new Float32Array(positions.length);
    for (let index = 0; 3 * index < positions.length; index++) {
      colours.set(colourOf(index), 3 * index);
    }
    this.#points.geometry.dispose();
    this.#points.geometry = new BufferGeometry()
      .setAttribute("position", new BufferAttribute(positions, 3))
      .setAttribute("colour", new BufferAttribute(colours, 3))
      .setAttribute("state", new BufferAttribute(new Uint8Array(positions.length / 3), 1));
    this.#markers.uniforms.size.value = markerSize * devicePixelRatio;
    this.draw();
  }

  /** For each point: 0 if it is hidden, 1 if it is shown, 2 if it is selected. */
  showStates(states: Uint8Array): void {
    const attribute = this.#points.geometry.getAttribute("state") as BufferAttribute;
    attribute.set(states).needsUpdate = true;
    this.draw();
  }

  /** A camera with a picture carries it on its frustum's base. */
  showSurroundings(
    frusta: readonly Frustum[],
    pictures: readonly (ImageData | undefined)[],
    grid: readonly Vector[],
  ): void {
    this.#clearSurroundings();
    const faint = { color: GREY, transparent: true, opacity: GRID_OPACITY };
    this.#surroundings.add(new LineSegments(geometryOf(grid), new LineBasicMaterial(faint)));
    frusta.forEach(({ lines, colour, corners }, view) => {
      const material = new LineBasicMaterial({ color: colour });
      this.#surroundings.add(new LineSegments(geometryOf(lines), material));
      if (pictures[view]) this.#surroundings.add(pictureOn(corners, pictures[view]));
    });
    this.draw();
  }

  setViewpoint({ eye, target }: Viewpoint): void {
    this.#eye.position.set(...eye);
    this.#controls.target.set(...target);
    this.#controls.update();
    this.draw();
  }

  /** Orbits the target. The angles are in radians. */
  orbit(right: number, down: number): void {
    this.#controls.rotateLeft(right);
    this.#controls.rotateUp(down);
  }

  /** In CSS pixels from the canvas's corner. Null behind the eye. */
  project(point: Vector): ScreenPoint | null {
    const { x, y, z } = new Vector3(...point).project(this.#eye);
    const { width, height } = this.#size;
    return Math.abs(z) < 1 ? { x: ((1 + x) * width) / 2, y: ((1 - y) * height) / 2 } : null;
  }

  draw(): void {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      const distance = this.#controls.getDistance();
      Object.assign(this.#eye, {
        near: distance / 100,
        far: distance * 1000,
      }).updateProjectionMatrix();
      this.#renderer.render(this.#scene, this.#eye);
      this.#onDrawn();
    });
  }

  dispose(): void {
    cancelAnimationFrame(this.#frame);
    this.#clearSurroundings();
    for (const part of [this.#controls, this.#points.geometry, this.#markers, this.#renderer])
      part.dispose();
    // A page may hold only a few WebGL contexts, and they are garbage-collected late.
    this.#renderer.forceContextLoss();
  }

  #clearSurroundings(): void {
    type Part = Mesh<BufferGeometry, MeshBasicMaterial>;
    for (const { geometry, material } of this.#surroundings.children as Part[]) {
      for (const resource of [geometry, material, material.map]) resource?.dispose();
    }
    this.#surroundings.clear();
  }
}

function geometryOf(vertices: readonly Vector[]): BufferGeometry {
  return new BufferGeometry().setFromPoints(vertices.map((vertex) => new Vector3(...vertex)));
}

function pictureOn(corners: readonly Vector[], { data, width, height }: ImageData): Mesh {
  const map = Object.assign(new DataTexture(data, width, height), {
    colorSpace: SRGBColorSpace,
    minFilter: LinearMipmapLinearFilter,
    magFilter: LinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  });
  const quad = geometryOf(corners)
    .setAttribute("uv", new BufferAttribute(Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1), 2))
    .setIndex([0, 1, 2, 0, 2, 3]);
  return new Mesh(quad, new MeshBasicMaterial({ map, side: DoubleSide }));
}

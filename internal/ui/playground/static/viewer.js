// A picture to pan and zoom, by mouse, touch or keyboard.
import { button, download, element, section } from "./dom.js";

const zoomStep = 1.25;
const panStep = 60;
const [minScale, maxScale] = [0.02, 4];
// A picture that would be smaller than this shows nothing, so it opens at its first node.
const leastOpeningScale = 0.15;

export function pictureViewer({ title, svg: markup }) {
  const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  // Or it would follow the pointer as a tooltip.
  svg.querySelector("title").remove();
  const frame = element("div.viewer.framed", { tabIndex: 0, role: "group", ariaLabel: title }, svg);
  const camera = new Camera(frame, svg);
  followPointers(frame, camera);
  followKeys(frame, camera);
  const controls = [
    button("−", () => camera.zoom(1 / zoomStep), { ariaLabel: "Zoom out" }),
    button("+", () => camera.zoom(zoomStep), { ariaLabel: "Zoom in" }),
    button("Fit", () => camera.fit(minScale)),
    button("Save SVG", () => download("tree.svg", "image/svg+xml", markup)),
  ];
  const viewer = section(title, controls, frame);
  viewer.classList.add("picture");
  return viewer;
}

class Camera {
  #frame;
  #svg;
  #x = 0;
  #y = 0;
  #scale = 1;
  // Until the user moves it, the picture is fitted again when its frame changes.
  #moved = false;

  constructor(frame, svg) {
    this.#frame = frame;
    this.#svg = svg;
    new ResizeObserver(() => frame.isConnected && !this.#moved && this.fit(leastOpeningScale)).observe(frame);
  }

  // fit shows the whole picture or, if that would be too small, its first node.
  fit(least) {
    const margin = 16;
    const drawing = this.#svg.lastElementChild;
    const { width, height, x } = drawing.getBBox();
    const { e: left, f: top } = drawing.transform.baseVal[0].matrix;
    const [across, down] = [this.#frame.clientWidth - 2 * margin, this.#frame.clientHeight - 2 * margin];
    this.#scale = Math.max(least, Math.min(1, across / width, down / height));
    const first = drawing.querySelector(".node").getBBox();
    const slack = Math.max(0, width - across / this.#scale) / 2;
    const shift = Math.max(-slack, Math.min(slack, first.x + first.width / 2 - (x + width / 2)));
    this.#x = margin + across / 2 - this.#scale * (left + x + width / 2 + shift);
    this.#y = margin - this.#scale * top;
    this.pan(0, 0);
    this.#moved = false;
  }

  pan(dx, dy) {
    this.#moved = true;
    this.#x += dx;
    this.#y += dy;
    this.#svg.style.transform = `translate(${this.#x}px, ${this.#y}px) scale(${this.#scale})`;
  }

  // zoom keeps one point of the window still: by default, the frame's middle.
  zoom(factor, still) {
    const { left, top, width, height } = this.#frame.getBoundingClientRect();
    const [x, y] = still ? [still.x - left, still.y - top] : [width / 2, height / 2];
    const scale = Math.min(maxScale, Math.max(minScale, this.#scale * factor));
    const shrink = 1 - scale / this.#scale;
    this.#scale = scale;
    this.pan((x - this.#x) * shrink, (y - this.#y) * shrink);
  }
}

function followPointers(frame, camera) {
  const pointers = new Map();
  const distance = (a, b) => Math.max(1, Math.hypot(a.x - b.x, a.y - b.y));
  frame.addEventListener("pointerdown", (event) => {
    frame.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  frame.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  frame.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    if (other) camera.zoom(distance(event, other) / distance(last, other), other);
    else camera.pan(event.x - last.x, event.y - last.y);
    pointers.set(event.pointerId, event);
  });
  const onWheel = (event) => {
    event.preventDefault();
    camera.zoom(zoomStep ** Math.max(-1, Math.min(1, -event.deltaY / 60)), event);
  };
  frame.addEventListener("wheel", onWheel, { passive: false });
}

function followKeys(frame, camera) {
  const actions = {
    ArrowLeft: () => camera.pan(panStep, 0),
    ArrowRight: () => camera.pan(-panStep, 0),
    ArrowUp: () => camera.pan(0, panStep),
    ArrowDown: () => camera.pan(0, -panStep),
    "+": () => camera.zoom(zoomStep),
    "=": () => camera.zoom(zoomStep),
    "-": () => camera.zoom(1 / zoomStep),
    0: () => camera.fit(minScale),
  };
  frame.addEventListener("keydown", (event) => {
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}

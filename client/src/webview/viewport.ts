const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
/** Below this scale the labels cannot be read, so the first view of a large diagram shows a part of it. */
const READABLE_SCALE = 0.6;
const DRAG_THRESHOLD = 4;

/** Pans and zooms a picture by mouse and keyboard. The view outlasts the picture. */
export class Viewport {
  private picture?: SVGSVGElement;
  private view = { x: 0, y: 0, scale: 1 };
  /** Whether the last press moved the view, so that its click is no click. */
  wasDragged = false;

  constructor(private readonly canvas: HTMLElement) {
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const box = canvas.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 500), event.clientX - box.left, event.clientY - box.top);
    });
    canvas.addEventListener('pointerdown', () => (this.wasDragged = false));
    let travelled = 0;
    canvas.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      travelled = buttons === 1 ? travelled + Math.hypot(movementX, movementY) : 0;
      this.wasDragged ||= travelled > DRAG_THRESHOLD;
      if (buttons === 1) this.pan(movementX, movementY);
    });
    const keys: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.pan(PAN_STEP, 0),
      ArrowRight: () => this.pan(-PAN_STEP, 0),
      ArrowUp: () => this.pan(0, PAN_STEP),
      ArrowDown: () => this.pan(0, -PAN_STEP),
      '+': () => this.zoomIn(),
      '=': () => this.zoomIn(),
      '-': () => this.zoomOut(),
      0: () => this.fit(),
    };
    canvas.addEventListener('keydown', (event) => {
      const action = event.ctrlKey || event.metaKey ? undefined : keys[event.key];
      if (action) event.preventDefault();
      action?.();
    });
  }

  show(picture: SVGSVGElement): void {
    this.picture = picture;
    picture.setAttribute('width', `${picture.viewBox.baseVal.width}`);
    picture.setAttribute('height', `${picture.viewBox.baseVal.height}`);
    this.canvas.replaceChildren(picture);
    this.pan(0, 0);
  }

  zoomIn(): void {
    this.zoom(ZOOM_STEP);
  }

  zoomOut(): void {
    this.zoom(1 / ZOOM_STEP);
  }

  fit(): void {
    const { width = 1, height = 1 } = this.picture?.viewBox.baseVal ?? {};
    const { clientWidth, clientHeight } = this.canvas;
    const scale = Math.min(clientWidth / width, clientHeight / height, 1.4);
    this.view = { scale, x: (clientWidth - width * scale) / 2, y: (clientHeight - height * scale) / 2 };
    this.pan(0, 0);
  }

  /** Shows the whole picture if it can be read that way, and else the part around an element. */
  fitReadably(element: Element | null): void {
    this.fit();
    if (this.view.scale >= READABLE_SCALE || !element) return;
    this.zoom(0.9 / this.view.scale);
    const [box, frame] = [element.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
    this.pan(frame.left + frame.width / 2 - (box.left + box.width / 2), frame.top + frame.height / 5 - box.top);
  }

  /** Brings an element to the middle if it is out of sight. */
  reveal(element: Element | null): void {
    const [box, frame] = [element?.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
    if (
      !box ||
      (box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom)
    )
      return;
    this.pan(
      frame.left + frame.width / 2 - (box.left + box.width / 2),
      frame.top + frame.height / 2 - (box.top + box.height / 2),
    );
  }

  private zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const { view } = this;
    const scale = Math.min(8, Math.max(0.02, view.scale * factor));
    this.view = { scale, x: x - ((x - view.x) * scale) / view.scale, y: y - ((y - view.y) * scale) / view.scale };
    this.pan(0, 0);
  }

  private pan(dx: number, dy: number): void {
    const { x, y, scale } = (this.view = { ...this.view, x: this.view.x + dx, y: this.view.y + dy });
    if (this.picture) this.picture.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }
}

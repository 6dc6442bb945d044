/** The window, driven as a user drives it. */
import { expect, type Page } from "@playwright/test";
import { polygonCentroid, polygonHull } from "d3-polygon";
import { readFile } from "node:fs/promises";
import type { PairDocument } from "../../../core/project/document.ts";
import { follow, type Project } from "../../../core/project/history.ts";
import { pointOf, type Point, type View } from "../../../core/geometry/views.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { decodeWire } from "../../../core/wire.ts";
import { photoFrame, plainFrame, type ScreenPoint } from "../../../renderer/state/projection.ts";
import { project } from "./scenes.ts";

const PROBE = "**/api/intercepted";

export class App {
  readonly page: Page;
  /** The document as it was opened, by which places on the screen are worked out. */
  shown: PairDocument;
  /** What the host was last told of a pair, and of each that it has opened. */
  #told: Promise<Project>;
  readonly #projects = new Map<string, Project>();

  constructor(page: Page) {
    this.page = page;
    let opening: Promise<unknown> = Promise.resolve();
    page.on("response", (response) => {
      if (!response.url().endsWith("/api/open")) return;
      const opened = response.text().then(decodeWire);
      const noted = opened.then(({ pair }) => pair && this.#projects.set(pair.id, pair));
      opening = Promise.allSettled([opening, noted]);
    });
    page.on("request", (request) => {
      if (!/\/api\/(save|saveAs|edit)$/.test(request.url())) return;
      this.#told = Promise.allSettled([opening, this.#told]).then(() => {
        const { pair, moves, ...whole } = decodeWire(request.postData()!);
        const project = moves ? moves.reduce(follow, this.#projects.get(pair)) : whole;
        this.#projects.set(pair, project);
        return project;
      });
      // Only a test that asks for it needs it.
      this.#told.catch(() => {});
    });
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  region(name: string) {
    return this.page.getByRole("region", { name, exact: true });
  }

  get stage() {
    return this.page.getByRole("application");
  }

  get alert() {
    return this.page.getByRole("alert");
  }

  get news() {
    return this.page.getByRole("status");
  }

  get dialog() {
    return this.page.getByRole("dialog");
  }

  get title() {
    return this.page.getByRole("heading", { level: 1 });
  }

  /** The lines of the list of structures, the outliers' last. */
  get legend() {
    return this.page.getByRole("list", { name: "Structures" }).getByRole("listitem");
  }

  structure(name: string) {
    return this.legend.getByText(name, { exact: true });
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key.replace("Mod", "ControlOrMeta"));
  }

  /** Runs an action through the command palette. */
  async command(words: string) {
    await this.press("Mod+k");
    await this.page.getByRole("combobox").fill(words);
    await this.press("Enter");
  }

  /**
   * `page.route` returns before the page has heard of it, and a key press can overtake that news.
   * So this waits until a request of its own is caught. That route stays, and keeps interception on.
   */
  async intercept(...route: Parameters<Page["route"]>) {
    await this.page.route(PROBE, (probe) => probe.fulfill({ status: 204 }));
    await this.page.evaluate(async (url) => {
      while ((await fetch(url)).status !== 204);
    }, PROBE.slice(2));
    await this.page.route(...route);
  }

  async drop(...files: NamedBytes[]) {
    const sent = files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString("base64")]);
    await this.page.evaluate((sent) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of sent) {
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name),
        );
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, sent);
  }

  /** Drops a document, as a project unless its files are given, and waits until it can be edited. */
  async open(document: PairDocument, files: NamedBytes[] = [project(document)]) {
    this.shown = document;
    // Until the files are uploaded, a pair that is open already would pass for this one.
    await Promise.all([this.page.waitForRequest("**/api/open"), this.drop(...files)]);
    await this.ready();
  }

  /** Clicks through the host's folders in the picker that is open, and confirms it. */
  async pick(...names: string[]) {
    const files = this.dialog.getByRole("group", { name: "Files" });
    await this.dialog
      .getByRole("navigation", { name: "Folders above" })
      .getByRole("button")
      .first()
      .click();
    for (const name of names) await files.getByRole("button", { name, exact: true }).click();
  }

  async ready() {
    await expect(this.button("Export")).toBeEnabled();
    await this.idle();
  }

  /** Waits until no job runs and no save is on its way. */
  async idle() {
    await this.#until(() => !document.querySelector(".progress, [aria-busy=true]"));
  }

  async masksShown() {
    await this.#until(() => !!document.querySelector(".masks:not(.stale)"));
  }

  /** By default Playwright asks in every frame, for which the browser must make 60 a second. */
  #until(holds: () => boolean) {
    return this.page.waitForFunction(holds, null, { polling: 50 });
  }

  photosShown() {
    return this.page.evaluate(() =>
      Promise.all([...document.images].map((image) => image.decode())),
    );
  }

  /** The document that the window last had the host store. */
  async saved() {
    await this.idle();
    return (await this.#told).document;
  }

  async download(format: string | RegExp, opener = "Export", includes: RegExp[] = []) {
    await this.button(opener).click();
    await this.dialog.getByRole("radio", { name: format }).check();
    for (const name of includes) await this.dialog.getByRole("checkbox", { name }).check();
    const arrival = this.page.waitForEvent("download");
    await this.button("Download").click();
    const download = await arrival;
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** The box on the page of a view's photo or plain canvas. */
  async sheet(view: View) {
    await this.nextFrame();
    return (await this.page.locator(".pane .sheet").nth(view).boundingBox())!;
  }

  /** A function from a view's coordinates to the page's, as the view is just now. */
  async projection(view: View) {
    const { x, y, width } = await this.sheet(view);
    const photo = this.shown.photos[view];
    const frame = photo ? photoFrame(photo) : plainFrame(this.shown.points);
    const scale = width / frame.width;
    return (point: Point) => ({
      x: x + scale * (point[0] - frame.left),
      y: y + scale * (point[1] - frame.top),
    });
  }

  async placeOf(row: number, view: View = 0) {
    return (await this.projection(view))(pointOf(this.shown.points, row, view));
  }

  async hover(row: number, view: View = 0) {
    const { x, y } = await this.placeOf(row, view);
    await this.page.mouse.move(x, y);
  }

  async click(row: number, held?: string) {
    await this.drag([await this.placeOf(row)], held);
  }

  async drag([start, ...rest]: ScreenPoint[], held?: string) {
    const { mouse, keyboard } = this.page;
    await mouse.move(start.x, start.y);
    if (held) await keyboard.down(held);
    await mouse.down();
    for (const { x, y } of rest) await mouse.move(x, y);
    await mouse.up();
    if (held) await keyboard.up(held);
  }

  /** Draws a lasso round these rows in the first view, and so round whatever lies among them. */
  async lasso(rows: ArrayLike<number>, held?: string) {
    const toPage = await this.projection(0);
    const places = Array.from(rows, (row) => toPage(pointOf(this.shown.points, row, 0)));
    const hull = polygonHull(places.map(({ x, y }) => [x, y]))!;
    const [middleX, middleY] = polygonCentroid(hull);
    const corners = hull.map(([x, y]) => {
      const outwards = 3 / Math.hypot(x - middleX, y - middleY);
      return { x: x + outwards * (x - middleX), y: y + outwards * (y - middleY) };
    });
    await this.press("l");
    await this.drag([...corners, corners[0]], held);
  }

  async expectSelected(count: number) {
    const bar = this.page.getByRole("group", { name: "Selection" });
    await expect(bar.getByText(`${count || "None"} selected`, { exact: true })).toBeVisible();
  }

  /** The colour of the markers at a place on the page, or null where there are none. */
  async colourAt(place: ScreenPoint) {
    const pixel = await this.pixelAt(place);
    return pixel ? `#${Buffer.from(pixel.slice(0, 3)).toString("hex")}` : null;
  }

  /** The same as red, green, blue and alpha. */
  async pixelAt(place: ScreenPoint) {
    await this.nextFrame();
    const layers = await this.stage.locator("canvas").evaluateAll(
      (canvases: HTMLCanvasElement[], { x, y }) =>
        canvases.map((canvas) => {
          const { left, top } = canvas.getBoundingClientRect();
          const [atX, atY] = [x - left, y - top].map((at) => Math.floor(at * devicePixelRatio));
          return [...canvas.getContext("2d")!.getImageData(atX, atY, 1, 1).data];
        }),
      place,
    );
    return layers.findLast(([, , , alpha]) => alpha > 0);
  }

  /** The box on the page of a shape that is drawn over the photos. */
  shape(kind: string, index = 0) {
    return this.stage
      .locator(`path.${kind}`)
      .nth(index)
      .evaluate((path) => path.getBoundingClientRect().toJSON());
  }

  nextFrame() {
    return this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
    );
  }
}

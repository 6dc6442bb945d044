import { decodeWire } from "../../core/wire.ts";
/** The window's side of the desktop bridge, with a stand-in for Electron's preload. */
import { expect, test } from "./support/fixtures.ts";
import { PLANES } from "./support/scenes.ts";

test.use({ ownPage: {} });
test.beforeEach(({ page }) => page.exposeFunction("decodeWire", decodeWire));
test.beforeEach(({ page }) =>
  page.addInitScript(() => {
    const shell = (window.shell = {});
    const upload = async (body) =>
      window.decodeWire(
        await (await fetch(`/api/upload?name=${body.name}`, { method: "POST", body })).text(),
      );
    window.pairfitDesktop = {
      chooseToSave: async (name) => ((shell.suggested = name), null),
      chooseDropped: (files) => Promise.all(files.map(upload)),
      setMenu: (menu) => (shell.menu = structuredClone(menu)),
      onMenuAction: (listener) => (shell.act = listener),
      onOpenFiles: (listener) => (shell.open = listener),
      onClosing: (listener) => (shell.close = listener),
    };
  }),
);

test("the native menu follows the actions, and closing waits for the save", async ({
  app,
  page,
}) => {
  const item = (id) => page.evaluate((id) => window.shell.menu.find((it) => it.id === id), id);
  const act = (id) => page.evaluate((id) => window.shell.act(id), id);
  expect(await item("save-as")).toMatchObject({
    menu: "File",
    accelerator: "CmdOrCtrl+Shift+S",
    enabled: false,
  });
  await app.open(PLANES);
  expect(await item("save-as")).toMatchObject({ enabled: true });
  await act("save-as");
  expect(await page.evaluate(() => window.shell.suggested)).toBe("scene.pairfit");

  await app.intercept("**/api/{edit,save}", (route) => route.abort());
  await act("select-all");
  await act("mark-outliers");
  expect(await page.evaluate(() => window.shell.close())).toBe(false);
  await page.unroute("**/api/{edit,save}");
  await act("undo");
  expect(await page.evaluate(() => window.shell.close())).toBe(true);
  expect(await app.saved()).toEqual(PLANES);
});

/** The app as an installer leaves it. `PAIRFIT_APP` names its program. */
import { type Browser, chromium, expect, test } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { writeCornerPhotos } from "../support/demo-photos.ts";
import { structuresIn } from "../support/desktop-steps.ts";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

test("the installed app matches and fits two photos", async () => {
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  const port = await freePort();
  // Playwright's own launcher needs `--inspect`, which a fuse turns off.
  const args = [`--remote-debugging-port=${port}`, ...(await writeCornerPhotos(folder))];
  const env = { ...process.env, PAIRFIT_HOME: test.info().outputPath("home") };
  const app = spawn(process.env.PAIRFIT_APP!, args, { env, stdio: "inherit" });
  await once(app, "spawn");
  let browser: Browser | undefined;
  try {
    await expect(async () => {
      browser ??= await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
      expect(browser.contexts()[0].pages()).toHaveLength(1);
    }).toPass({ timeout: 90_000 });
    await expect(structuresIn(browser!.contexts()[0].pages()[0])).toHaveCount(5);
  } finally {
    await browser?.close();
    app.kill("SIGKILL");
  }
});

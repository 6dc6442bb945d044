import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../../host/server/serve.ts";
import { serverClient } from "../support/api-client.ts";
import { CLI, runCli, startServer } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { table } from "./fixtures/samples.ts";

async function served() {
  const at = folderWith({
    "renderer/index.html": "<p>page",
    "renderer/app.js": "",
    "host/worker.js": "",
    secret: "",
  });
  const server = await serve({ builtFolder: at(), dataFolder: at("home") });
  onTestFinished(() => server.close());
  const url = new URL(server.url);
  const cookie = (await fetch(url)).headers.get("Set-Cookie")!.split(";")[0];
  // `fetch` would neither send another Host nor leave the path as it is.
  const statusOf = async (method, path, headers) => {
    const [response] = await once(request(url, { method, path, headers }).end(), "response");
    return response.resume().statusCode;
  };
  return { url, cookie, statusOf };
}

test("the printed address gives the page, a strict policy and a cookie that scripts cannot read", async () => {
  const { url } = await served();
  const response = await fetch(url);
  expect(url.hostname).toBe("127.0.0.1");
  expect(await response.text()).toBe("<p>page");
  expect(response.headers.get("Content-Security-Policy")).toContain("default-src 'none'");
  expect(response.headers.get("Set-Cookie")).toMatch(
    new RegExp(`^pairfit-${url.port}=.{32}; Path=/; HttpOnly; SameSite=Strict$`),
  );
});

test("only the app's own page, with the token, is answered", async () => {
  const { url, cookie, statusOf } = await served();
  const start = (headers) => statusOf("POST", "/api/start", headers);
  expect(await start({ cookie, origin: url.origin, "sec-fetch-site": "same-origin" })).toBe(200);
  expect(await start({})).toBe(401);
  expect(await start({ cookie: `pairfit-${url.port}=${"x".repeat(32)}` })).toBe(401);
  expect(await statusOf("GET", "/?token=wrong", {})).toBe(401);
  expect(await start({ cookie, host: `example.test:${url.port}` })).toBe(403);
  expect(await start({ cookie, origin: "http://127.0.0.1:1" })).toBe(403);
  expect(await start({ cookie, origin: "null" })).toBe(403);
  expect(await statusOf("GET", "/app.js", { cookie, "sec-fetch-site": "same-site" })).toBe(403);
});

test("the cookie is not the token, and neither passes for the other", async () => {
  const { url, cookie, statusOf } = await served();
  const [name, value] = cookie.split("=");
  const token = url.searchParams.get("token");
  expect(cookie).not.toContain(token);
  expect(await statusOf("GET", `/?token=${value}`, {})).toBe(401);
  expect(await statusOf("GET", "/", { cookie: `${name}=${token}` })).toBe(401);
});

test.skipIf(process.platform !== "linux")(
  "the browser is started with an address that has no token, and works once",
  async () => {
    const at = folderWith({ browser: '#!/bin/sh\necho "$@" > part && mv part arguments\n' });
    chmodSync(at("browser"), 0o755);
    const env = { PATH: process.env.PATH, BROWSER: at("browser"), PAIRFIT_HOME: at("home") };
    const child = spawn(process.execPath, [CLI, "serve"], { cwd: at(), env });
    onTestFinished(() => void child.kill());
    const printed = new URL(String((await once(child.stdout, "data"))[0]));
    await expect.poll(() => existsSync(at("arguments")), { timeout: 60_000 }).toBe(true);

    const address = readFileSync(at("arguments"), "utf8").trim();
    expect(address).not.toContain(printed.searchParams.get("token"));
    const cookie = (await fetch(address)).headers.get("Set-Cookie")!.split(";")[0];
    expect((await fetch(address)).status).toBe(401);
    expect((await fetch(address, { headers: { cookie } })).status).toBe(200);
  },
);

test("no file outside the renderer's folder is served", async () => {
  const { cookie, statusOf } = await served();
  expect(await statusOf("GET", "/app.js", { cookie })).toBe(200);
  for (const path of ["/../secret", "/%2e%2e/secret", "/..%2fsecret", "/..%5csecret", "/%00"]) {
    expect(await statusOf("GET", path, { cookie }), path).toBeOneOf([400, 404]);
  }
});

test("it works through a tunnel from another local port", async () => {
  const { url } = await served();
  const tunnel = createServer((near) => {
    const far = connect(Number(url.port), "127.0.0.1").on("error", () => near.destroy());
    near
      .on("error", () => far.destroy())
      .pipe(far)
      .pipe(near);
  });
  await once(tunnel.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void tunnel.close());
  const origin = `http://127.0.0.1:${tunnel.address().port}`;

  const cookie = (await fetch(`${origin}/${url.search}`)).headers.get("Set-Cookie")!.split(";")[0];
  const response = await fetch(`${origin}/api/start`, {
    method: "POST",
    headers: { cookie, origin },
  });
  expect(response.status).toBe(200);
});

test("the command prints its address, offers its files, names a taken port and stops cleanly", async () => {
  const at = folderWith({ "a.csv": table() });
  const server = await startServer(["a.csv"], at(), at("home"));
  onTestFinished(() => server.stop());
  const { files } = await serverClient(server.url).call("start", {});
  expect(files).toMatchObject([{ name: "a.csv", kind: "data", place: at() }]);

  const second = await runCli(["serve", "--no-open", "--port", server.url.port]);
  expect(second).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("is in use"),
  });
  if (process.platform !== "win32") expect(await server.stop()).toBe(0);
});

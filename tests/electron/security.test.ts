import type { WebContents } from "electron";
import { expect, test, vi } from "vitest";
import { startApp } from "./start-app.ts";

test("the window is sandboxed, and loads the host's page from a scheme like HTTPS", async () => {
  const { system, window, api } = await startApp();
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  expect(system.schemes).toEqual([{ scheme: "app", privileges }]);
  expect(window.options).toMatchObject({
    name: "main",
    windowStatePersistence: true,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  });
  expect(window.loaded).toEqual(["app://pairfit/"]);

  const page = await api.send("/");
  expect(page.headers.get("Content-Security-Policy")).toContain("default-src 'none'");
  expect(await page.text()).toContain("<title>Pairfit</title>");
  expect((await api.send("app://elsewhere/")).status).toBe(404);
  expect((await api.send("/..%2Fpackage.json")).status).toBe(404);
});

test("the page may copy text, and nothing else", async () => {
  const { system, window, isPrevented } = await startApp();
  const contents = window.webContents as unknown as WebContents;
  const details = { isMainFrame: true, requestingUrl: window.loaded[0] };
  for (const permission of ["clipboard-sanitized-write", "clipboard-read", "media"] as const) {
    const isGranted = permission === "clipboard-sanitized-write";
    const decide = vi.fn();
    system.requestPermission!(contents, permission, decide, details);
    expect(decide).toHaveBeenCalledExactlyOnceWith(isGranted);
    expect(system.checkPermission!(contents, permission, "", details)).toBe(isGranted);
  }
  expect(isPrevented(window.webContents, "will-navigate")).toBe(true);
  expect(isPrevented(window.webContents, "will-attach-webview")).toBe(true);
  expect(window.webContents.openWindow!({} as never)).toEqual({ action: "deny" });
  expect(system.spellChecker).toEqual({ isEnabled: false, languages: [] });
});

test("every channel refuses other senders and malformed arguments", async () => {
  const { system, invoke, window } = await startApp();
  const url = window.loaded[0];
  const strangers = [
    { senderFrame: null },
    { senderFrame: { url: "app://pairfit.example/", parent: null } },
    { senderFrame: { url, parent: { url } } },
    { sender: {} },
  ];
  expect(system.channels.size).toBe(6);
  for (const channel of system.channels.keys()) {
    for (const from of strangers) {
      await expect(invoke(channel, [], from)).rejects.toThrow("Only Pairfit's own page");
    }
    await expect(invoke(channel, [42])).rejects.toThrow(/invalid/i);
  }
});

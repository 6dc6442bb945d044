import "./no-eval.ts";
import "@fontsource-variable/inter";
import { mount } from "svelte";
import { InputError } from "../core/input-error.ts";
import App from "./App.svelte";
import { notices } from "./state/notices.svelte.ts";
import "./styles/theme.css";
import "./styles/controls.css";

// Every uncaught failure is shown here. Only bugs go on to the console.
addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof InputError) event.preventDefault();
  notices.fail(event.reason);
});
addEventListener("error", ({ error }) => error && notices.fail(error));

mount(App, { target: document.body });

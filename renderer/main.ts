import "@fontsource-variable/inter";
import { mount } from "svelte";
import App from "./App.svelte";
import { notices } from "./state/notices.svelte.ts";
import "./styles/theme.css";
import "./styles/controls.css";

// Whatever fails, wherever it was started, is told in this one place.
addEventListener("unhandledrejection", ({ reason }) => notices.fail(reason));
addEventListener("error", ({ error }) => error && notices.fail(error));

mount(App, { target: document.body });

import type { TaskControl } from "../workers/tasks.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Jobs } from "./contract.ts";

export type JobHandlers = {
  [Name in "fit" | "explain" | "grow"]: (
    input: Jobs[Name]["input"],
    control: TaskControl,
  ) => Promise<Jobs[Name]["output"]>;
};

export function jobHandlers({ lanes }: Workspace): JobHandlers {
  return {
    fit: (input, control) => lanes.fitting.run("fit", input, control),
    explain: (input, control) => lanes.fitting.run("explain", input, control),
    grow: (input, control) => lanes.fitting.run("grow", input, control),
  };
}

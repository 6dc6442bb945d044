/** The script of every worker thread. */
import { answerOrders } from "./answer-orders.ts";
import { COMPOUND_TASKS } from "./compound-tasks.ts";
import { runnerOf, TASKS } from "./tasks.ts";

const tasks = { ...TASKS, ...COMPOUND_TASKS };
const run = runnerOf(tasks);

answerOrders((task, input, onProgress) =>
  run(task as keyof typeof tasks, input as never, { onProgress }),
);

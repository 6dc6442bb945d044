/** The script of every worker thread. */
import { answerOrders } from "./answer-orders.ts";
import { runHere, type TaskInput, type TaskName } from "./tasks.ts";

answerOrders((task, input, onProgress) =>
  runHere(task as TaskName, input as TaskInput<TaskName>, { onProgress }),
);

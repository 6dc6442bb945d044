import type { Control } from "../../core/progress.ts";

/**
 * Runs one of this folder's slow functions by its name, on a thread of the caller's choice. Code
 * that needs several takes the intersection of their types.
 */
export type Runs<Name extends string, Task extends (input: never, ...rest: never[]) => unknown> = (
  name: Name,
  input: Parameters<Task>[0],
  control?: Control,
) => Promise<Awaited<ReturnType<Task>>>;

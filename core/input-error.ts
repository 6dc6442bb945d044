/**
 * A fault in what the user gave us, as opposed to a fault of ours. Its message is shown as it is,
 * so it is a plain sentence that names the file, says what happened and says what to try.
 */
export class InputError extends Error {
  override readonly name = "InputError";
}

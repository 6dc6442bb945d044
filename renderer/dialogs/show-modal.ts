/** An attachment that opens a dialog, and gives the focus back to its opener when it is removed. */
export function showModal(dialog: HTMLDialogElement): () => void {
  const opener = document.activeElement;
  dialog.showModal();
  return () => opener instanceof HTMLElement && opener.focus();
}

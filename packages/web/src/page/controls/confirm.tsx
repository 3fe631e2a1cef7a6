import type { ComponentChildren, VNode } from "preact";
import { Dialog } from "./dialog.tsx";

interface Props {
  title: string;
  onDelete(): void;
  onClose(): void;
  children: ComponentChildren;
}

export function ConfirmDeletion({ title, onDelete, onClose, children }: Props): VNode {
  function confirm(): void {
    onClose();
    onDelete();
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <div class="dialog-body">
        <p>{children}</p>
        <div class="dialog-actions">
          <button type="button" class="button" onClick={onClose}>
            Keep
          </button>
          <button type="button" class="button danger" onClick={confirm}>
            Delete
          </button>
        </div>
      </div>
    </Dialog>
  );
}

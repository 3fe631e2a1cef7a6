/** What is in the box, and the reader's own text that something else took the place of. */
export interface Draft {
  text: string;
  replaced?: string;
}

const KEY = "webgop-draft-1";

export function loadDraft(): Draft | undefined {
  try {
    const { text, replaced } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    return typeof text === "string"
      ? { text, replaced: typeof replaced === "string" ? replaced : undefined }
      : undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(draft: Draft): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // With storage off, a text lasts as long as the page.
  }
}

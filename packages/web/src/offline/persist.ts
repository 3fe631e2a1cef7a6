let asked = false;

/** Asks the browser not to clear this site's storage. It may refuse. Firefox asks the user, so once a visit is enough. */
export function askToPersist(): void {
  if (!asked) navigator.storage?.persist?.().catch(() => {});
  asked = true;
}

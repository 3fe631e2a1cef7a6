/** As in "Firefox 141". Chrome, Edge and the like all count as Chromium. */
export function browserName(): string {
  const [, name = "Browser", version = ""] = /(Firefox|Chrome|Version)\/(\d+)/.exec(navigator.userAgent) ?? [];
  return `${{ Chrome: "Chromium", Version: "Safari" }[name] ?? name} ${version}`.trim();
}

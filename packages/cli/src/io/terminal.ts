export { counted } from "@webgop/core/text/counted";

/** C0 and C1 controls, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text on one line, with nothing in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[\t\n\r]+/g, " ").replace(UNSAFE, "\ufffd");
}

let underLine: ((print: () => void) => void) | undefined;

/** A progress bar registers here, so that messages appear above it. */
export function holdLastLine(around: typeof underLine): void {
  underLine = around;
}

/** A message for people, on standard error. Its line breaks are kept. */
export function tell(message: string): void {
  const write = (): void => void process.stderr.write(`${message.split(/\r?\n/).map(printable).join("\n")}\n`);
  if (underLine) underLine(write);
  else write();
}

/** A result, on standard output. Waits for a slow reader; main.ts handles a closed one. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await new Promise((drained) => process.stdout.once("drain", drained));
}

export function warn(message: string): void {
  tell(`webgop: warning: ${message}`);
}

/** "4.2 s", "3 min 05 s", "2 h 10 min". */
export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)} ${large} ${String(count % 60).padStart(2, "0")} ${small}`;
  return whole < 3600 ? pair(whole, "min", "s") : pair(Math.round(whole / 60), "h", "min");
}

/** mpg123's wrapper retries a lasting fault for ever, complaining each time, so this many complaints end a call. */
const MAX_COMPLAINTS = 1000;

/**
 * The WebAssembly decoders print every fault that they also return, and have no switch for it.
 * The console is restored before any other code can run, so `work` must decode before it first awaits.
 */
export function quietly<T>(work: () => T): T {
  const { error, log } = console;
  let complaints = 0;
  console.error = console.log = (message: unknown): void => {
    if (++complaints > MAX_COMPLAINTS) throw new Error(String(message));
  };
  try {
    return work();
  } finally {
    Object.assign(console, { error, log });
  }
}

/** Encoder frames `start .. end - 1` are heard together, and `from .. until - 1` are kept. */
export interface Window {
  start: number;
  end: number;
  from: number;
  until: number;
}

/** Ten seconds: attention grows with the square of a window, and the heads were trained on speech no longer. */
export const WINDOW_FRAMES = 500;
/** A second on each side of what is kept. */
export const CONTEXT = 50;

/** As few windows as will do, of equal length. */
export function windowsOf(frames: number): Window[] {
  const inner = frames - 2 * CONTEXT;
  const count = Math.max(1, Math.ceil(inner / (WINDOW_FRAMES - 2 * CONTEXT)));
  const seam = (i: number): number => CONTEXT + Math.round((i * inner) / count);
  return Array.from({ length: count }, (_, i) => ({
    start: seam(i) - CONTEXT,
    end: seam(i + 1) + CONTEXT,
    from: i === 0 ? 0 : seam(i),
    until: i === count - 1 ? frames : seam(i + 1),
  }));
}

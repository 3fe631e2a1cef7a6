import type { Result } from "@webgop/core/result/result";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** The part of the time axis that is on the screen. */
export interface View {
  context: CanvasRenderingContext2D;
  width: number;
  start: number;
  end: number;
  xOf(seconds: number): number;
  /** A custom property of the style sheet. */
  colour(name: string): string;
  font(size: number, weight?: number): string;
}

export interface Stretch {
  start: number;
  end: number;
}

interface Props {
  label: string;
  stretch: Stretch;
  height: number;
  draw(view: View): void;
  /** A time to keep in sight. */
  reveal?: number;
  onPick?(seconds: number, y: number): void;
  /** Laid over the whole axis. */
  children?: ComponentChildren;
}

const MARGIN_SECONDS = 0.15;

/** The speech, without the silence around it. */
export function stretchOf({ words, duration }: Result): Stretch {
  const start = words.find((word) => word.start !== null)?.start ?? 0;
  const end = words.findLast((word) => word.end !== null)?.end ?? duration;
  return { start: Math.max(0, start - MARGIN_SECONDS), end: Math.min(duration, end + MARGIN_SECONDS) };
}

function paint(canvas: HTMLCanvasElement, scroller: HTMLElement, { stretch, height, draw }: Props): void {
  const { clientWidth: width, scrollWidth, scrollLeft } = scroller;
  const context = canvas.getContext("2d");
  if (!context || width === 0) return;
  canvas.style.width = `${width}px`;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  const scale = scrollWidth / (stretch.end - stretch.start);
  const start = stretch.start + scrollLeft / scale;
  const style = getComputedStyle(canvas);
  draw({
    context,
    width,
    start,
    end: start + width / scale,
    xOf: (seconds) => (seconds - start) * scale,
    colour: (name) => style.getPropertyValue(`--${name}`).trim(),
    font: (size, weight = 500) => `${weight} ${size}px ${style.fontFamily}`,
  });
}

/** A picture along time that scrolls. Only what is in sight is drawn, since no canvas is half an hour wide. */
export function TimeCanvas(props: Props): VNode {
  const { label, stretch, height, draw, reveal, onPick, children } = props;
  const scroller = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [changes, setChanges] = useState(0);
  const repaint = (): void => setChanges((count) => count + 1);
  const seconds = stretch.end - stretch.start;

  useLayoutEffect(() => {
    if (canvas.current && scroller.current) paint(canvas.current, scroller.current, props);
  }, [draw, changes]);

  useEffect(() => {
    const resizes = new ResizeObserver(repaint);
    resizes.observe(scroller.current as HTMLElement);
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    scheme.addEventListener("change", repaint);
    document.fonts.addEventListener("loadingdone", repaint);
    return () => {
      resizes.disconnect();
      scheme.removeEventListener("change", repaint);
      document.fonts.removeEventListener("loadingdone", repaint);
    };
  }, []);

  useEffect(() => {
    const element = scroller.current;
    if (!element || reveal === undefined) return;
    const x = ((reveal - stretch.start) / seconds) * element.scrollWidth;
    const { scrollLeft, clientWidth } = element;
    if (x < scrollLeft || x > scrollLeft + 0.85 * clientWidth) element.scrollLeft = x - 0.15 * clientWidth;
  }, [reveal]);

  function pick({ offsetX, offsetY }: MouseEvent): void {
    const { scrollLeft, scrollWidth } = scroller.current as HTMLElement;
    onPick?.(stretch.start + ((scrollLeft + offsetX) / scrollWidth) * seconds, offsetY);
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within reach of the keyboard
    <figure class="time-canvas" ref={scroller} tabIndex={0} aria-label={label} onScroll={repaint}>
      <div style={{ width: `calc(${seconds} * var(--second))` }}>
        <canvas ref={canvas} class={onPick && "pickable"} style={{ height: `${height}px` }} onClick={pick} />
        {children}
      </div>
    </figure>
  );
}

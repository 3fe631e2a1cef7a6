import { WebgopError } from "../../errors.ts";
import { quoted } from "../../text/spelling.ts";
import { decodeText } from "../text-encoding.ts";
import type { KaldiFile } from "./reader.ts";

/** Kaldi's spellings of true and false. A flag with no value is true. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|t|1|)$/i.test(text)) return true;
  return /^(false|f|0)$/i.test(text) ? false : undefined;
}

/** A file of `--name=value` options. Each must be asked for, so that none is dropped unseen. */
export class Options {
  private readonly values = new Map<string, string>();

  constructor(private readonly file: KaldiFile | undefined) {
    const text = file ? decodeText(file.bytes, file.name) : "";
    for (const word of text.replace(/#.*/g, "").match(/\S+/g) ?? []) {
      const [, name, value = ""] = /^--([\w-]+)(?:=(.*))?$/.exec(word) ?? [];
      if (!name) throw new WebgopError("damaged-model", `${file?.name}: ${quoted(word)} should be --name=value.`);
      this.values.set(name.toLowerCase().replaceAll("_", "-"), value);
    }
  }

  private take<T>(name: string, fallback: T, parse: (text: string) => T | undefined, wanted: string): T {
    const text = this.values.get(name);
    this.values.delete(name);
    if (text === undefined) return fallback;
    return parse(text) ?? this.refuse(`${quoted(`--${name}=${text}`)} is not supported. WebGOP needs ${wanted}`);
  }

  refuse(cause: string): never {
    throw new WebgopError("unsupported-model", `${this.file?.name}: ${cause}.`);
  }

  number(name: string, fallback: number, min: number, max: number, whole = false): number {
    const fits = (value: number): boolean => value >= min && value <= max && (!whole || Number.isInteger(value));
    const wanted = min === max ? `${min}` : `a ${whole ? "whole " : ""}number from ${min} to ${max}`;
    return this.take(name, fallback, (text) => (text !== "" && fits(Number(text)) ? Number(text) : undefined), wanted);
  }

  boolean(name: string, fallback: boolean): boolean {
    return this.take(name, fallback, parseBoolean, "true or false");
  }

  /** Options of which only one value is implemented. */
  require(only: Record<string, string | number | boolean>): void {
    for (const [name, value] of Object.entries(only)) {
      const matches = (text: string): boolean =>
        value === (typeof value === "boolean" ? parseBoolean(text) : typeof value === "number" ? Number(text) : text);
      this.take(name, true, (text) => matches(text) || undefined, `--${name}=${value}`);
    }
  }

  finish(harmless: string[] = []): void {
    for (const name of this.values.keys()) {
      if (!harmless.includes(name)) this.refuse(`${quoted(`--${name}`)} is not supported`);
    }
  }
}

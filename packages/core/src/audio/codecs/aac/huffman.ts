import type { Bitstream } from "../bitstream.ts";
import { CODEBOOKS } from "./tables.ts";

const CODES = CODEBOOKS.map(({ code }) => {
  const counts = new Uint16Array(20);
  const symbols: number[] = [];
  let length = 0;
  for (const token of code.split(/\s+/)) {
    if (token.endsWith(":")) length = Number.parseInt(token, 10);
    else {
      counts[length]++;
      symbols.push(Number(token));
    }
  }
  return { counts, symbols: Uint16Array.from(symbols) };
});

/** The next symbol of a codebook. Every code is complete, so any bits lead to one. */
export function readSymbol(bits: Bitstream, codebook: number): number {
  const { counts, symbols } = CODES[codebook];
  for (let length = 1, rank = 0, first = 0; ; length++) {
    rank = (rank << 1) | bits.bit();
    if (rank < counts[length]) return symbols[first + rank];
    rank -= counts[length];
    first += counts[length];
  }
}

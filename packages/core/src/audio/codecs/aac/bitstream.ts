import { CODEBOOKS } from "./tables.ts";

/** Reads most significant bits first, and throws at the end of the packet. */
export class Bitstream {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  bit(): number {
    const at = this.position++;
    if (at >>> 3 >= this.bytes.length) throw new Error("an AAC packet ends early");
    return (this.bytes[at >>> 3] >> (~at & 7)) & 1;
  }

  read(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) value = (value << 1) | this.bit();
    return value;
  }

  skip(count: number): void {
    this.position += count;
  }

  alignToByte(): void {
    this.position = (this.position + 7) & ~7;
  }

  /** The next symbol of a codebook. Every code is complete, so any bits lead to one. */
  symbol(codebook: number): number {
    const { counts, symbols } = CODES[codebook];
    for (let length = 1, rank = 0, first = 0; ; length++) {
      rank = (rank << 1) | this.bit();
      if (rank < counts[length]) return symbols[first + rank];
      rank -= counts[length];
      first += counts[length];
    }
  }
}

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

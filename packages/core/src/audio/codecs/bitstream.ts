/** Reads most significant bits first, and throws at the end of the packet. */
export class Bitstream {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  bit(): number {
    const at = this.position++;
    if (at >>> 3 >= this.bytes.length) throw new Error("a packet ends early");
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
}

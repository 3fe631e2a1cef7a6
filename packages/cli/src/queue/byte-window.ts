/** Lets holders in, in turn, while their bytes fit. One that is larger than the window goes in alone. */
export class ByteWindow {
  private held = 0;
  private readonly waiting: { bytes: number; enter(): void }[] = [];

  constructor(private readonly size: number) {}

  enter(bytes: number): Promise<void> {
    return new Promise((enter) => {
      this.waiting.push({ bytes, enter });
      this.admit();
    });
  }

  leave(bytes: number): void {
    this.held -= bytes;
    this.admit();
  }

  private admit(): void {
    while (this.waiting.length > 0 && (this.held === 0 || this.held + this.waiting[0].bytes <= this.size)) {
      const [next] = this.waiting.splice(0, 1);
      this.held += next.bytes;
      next.enter();
    }
  }
}

/** Hands the microphone's samples to the page, unchanged and uncompressed. */
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

const BLOCK_SECONDS = 0.04;

class Capture extends AudioWorkletProcessor {
  private readonly block = new Float32Array(Math.round(sampleRate * BLOCK_SECONDS));
  private filled = 0;

  process([[samples = []]]: (Float32Array | number[])[][]): boolean {
    for (const sample of samples) {
      this.block[this.filled++] = sample;
      if (this.filled < this.block.length) continue;
      this.port.postMessage(this.block);
      this.filled = 0;
    }
    return true;
  }
}

registerProcessor("capture", Capture);

export {};

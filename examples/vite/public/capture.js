// Runs on the audio thread, and hands the page 100 ms at a time.
class Capture extends AudioWorkletProcessor {
  block = [];

  process([[samples = []]]) {
    this.block.push(...samples);
    if (this.block.length >= sampleRate / 10) this.port.postMessage(Float32Array.from(this.block.splice(0)));
    return true;
  }
}

registerProcessor("capture", Capture);

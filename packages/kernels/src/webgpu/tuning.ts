/** How one workgroup of the matmul covers its block of (threadsY · rows) × (threadsX · cols) results. */
export interface MatmulTile {
  threadsX: number;
  threadsY: number;
  /** The results that each thread keeps in registers. Both are multiples of 4. */
  rows: number;
  cols: number;
  /** How many steps of k are staged in workgroup memory at once, a multiple of 4. With 0, threads read the operands directly. */
  depth: number;
}

/** Everything in the shader generators that depends on the kind of adapter. */
export interface Tuning {
  tile: MatmulTile;
  /** The size of a workgroup whose threads work alone. */
  threads: number;
  /** The threads that share one row of a softmax or a normalisation. A power of two. */
  rowLanes: number;
  /** The threads that share one graph's states. At least 2. */
  stateLanes: number;
  /** The widest graph whose state scores stay in workgroup memory. Wider ones keep them in a storage buffer. */
  workgroupStates: number;
  /** The most work, in multiply-adds or the like, in one dispatch. Windows resets a device that is busy for two seconds. */
  dispatchWork: number;
  /** The most steps that one thread takes in a row in one dispatch, for the same reason. */
  threadWork: number;
  batchFrames: number;
}

export const HARDWARE_TUNING: Tuning = {
  // 64 × 64 results from 8 KiB of workgroup memory: 128 multiply-adds for every 12 vec4 loads, in about 64 registers.
  tile: { threadsX: 16, threadsY: 8, rows: 8, cols: 4, depth: 16 },
  // Whole subgroups on every vendor's hardware.
  threads: 64,
  rowLanes: 64,
  stateLanes: 128,
  // Two frames of these, and a few words more, fill the 16 KiB that every device has.
  workgroupStates: 2040,
  // A tenth of a second at 40 GFLOP/s, which a weak integrated GPU reaches.
  dispatchWork: 2 ** 31,
  // A tenth of a second if each step waits 400 ns for memory.
  threadWork: 2 ** 18,
  batchFrames: 16384,
};

/** A software adapter runs four threads as one SIMD vector, and pays for a barrier by switching between them. */
export const SOFTWARE_TUNING: Tuning = {
  ...HARDWARE_TUNING,
  // Loads cost far more than arithmetic, so the register tile is large.
  tile: { threadsX: 4, threadsY: 1, rows: 16, cols: 16, depth: 0 },
  rowLanes: 1,
  stateLanes: 8,
  // Its workgroup memory is no faster, and SwiftShader takes seconds to compile the code that clears it.
  workgroupStates: 0,
  batchFrames: 4096,
};

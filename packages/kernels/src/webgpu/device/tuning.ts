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

/** The threads that share one row of a softmax, a normalisation or a reduction. */
export interface RowTeam {
  /** A power of two, up to `rowChains`. */
  lanes: number;
  /** Whether they trade sums by subgroup shuffles, not through workgroup memory. No subgroup may be smaller than a team. */
  subgroups: boolean;
}

/** What the autotune chooses. None of it changes the order of a sum. */
export interface Choice {
  tile: MatmulTile;
  rowTeam: RowTeam;
  /** As `dispatchWork`, for products. A large GPU needs more than a weak one's share to fill its cores. */
  matmulWork: number;
}

/** Everything in the shader generators that depends on the adapter. */
export interface Tuning extends Choice {
  /** The size of a workgroup whose threads work alone or in small teams. A multiple of a team's lanes. */
  threads: number;
  /** How many partial sums a row is dealt into, whatever the size of its team. A power of two. */
  rowChains: number;
  /** The queries that one workgroup of attention takes, one for each thread. At least 2. */
  queries: number;
  /** How many keys and values it stages in workgroup memory at once, a multiple of 4. With 0, threads read them directly. */
  stagedKeys: number;
  /** The threads that share one graph's states. At least 2. */
  stateLanes: number;
  /** The widest graph whose state scores stay in workgroup memory. Wider ones keep them in a storage buffer. */
  workgroupStates: number;
  /** The most work, in multiply-adds or the like, in one dispatch. Windows resets a device that is busy for two seconds. */
  dispatchWork: number;
  /** The most steps that one thread takes in a row in one dispatch, for the same reason. */
  threadWork: number;
  /** What a submit should last. The first may hold `matmulWork`, and the later ones follow the measured speed. */
  submitMilliseconds: number;
  /** Whether weights that allow it are kept and multiplied as f16. Needs the feature "shader-f16". */
  half: boolean;
  batchFrames: number;
}

export const HARDWARE_TUNING: Tuning = {
  // 64 × 64 results from 8 KiB of workgroup memory: 128 multiply-adds for every 12 vec4 loads, in about 80 registers.
  tile: { threadsX: 16, threadsY: 8, rows: 8, cols: 4, depth: 16 },
  // A team reads 512 bytes at once, and a row of a few hundred values keeps all its lanes busy.
  rowTeam: { lanes: 32, subgroups: false },
  rowChains: 32,
  // Whole subgroups on every vendor's hardware.
  threads: 64,
  queries: 64,
  // 8 KiB for heads of 64, which leaves room for several workgroups on a core.
  stagedKeys: 16,
  stateLanes: 128,
  // Two frames of these, and a few words more, fill the 16 KiB that every device has.
  workgroupStates: 2040,
  // A tenth of a second at 40 GFLOP/s, which a weak integrated GPU reaches.
  dispatchWork: 2 ** 31,
  matmulWork: 2 ** 31,
  // A tenth of a second if each step waits 400 ns for memory.
  threadWork: 2 ** 18,
  // A twentieth of what Windows allows, since `work` is rough and a GPU slows down on battery.
  submitMilliseconds: 100,
  half: false,
  batchFrames: 16384,
};

/** A software adapter runs four threads as one SIMD vector, and pays for a barrier by switching between them. */
export const SOFTWARE_TUNING: Tuning = {
  ...HARDWARE_TUNING,
  // Loads cost far more than arithmetic, so the register tile is large.
  tile: { threadsX: 4, threadsY: 1, rows: 16, cols: 16, depth: 0 },
  rowTeam: { lanes: 1, subgroups: false },
  rowChains: 4,
  queries: 4,
  stagedKeys: 0,
  stateLanes: 8,
  // Its workgroup memory is no faster, and SwiftShader takes seconds to compile the code that clears it.
  workgroupStates: 0,
  // No system resets it.
  submitMilliseconds: Infinity,
  batchFrames: 4096,
};

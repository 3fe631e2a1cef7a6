import { type Launch, labelOf, shaderSource } from "./shader.ts";
import { SLOT_BYTES } from "./uniforms.ts";

const COMPUTE_STAGE = 0x4;
/** Many times what a model's batches use. Past it, all are dropped and made again as needed. */
const MOST_BIND_GROUPS = 4096;

export interface Pipeline {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
}

/** Bind groups by their layout and then by each of their buffers in turn. It keeps no buffer alive. */
interface Branch {
  next?: WeakMap<object, Branch>;
  group?: GPUBindGroup;
}

/** Makes pipelines and bind groups on first use. */
export class Pipelines {
  private readonly known = new Map<string, Pipeline>();
  private groups: Branch = {};

  constructor(
    private readonly gpu: GPUDevice,
    private readonly threads: number,
    private readonly counters: Record<"pipelines" | "bindGroups", number>,
  ) {}

  of(launch: Launch): Pipeline {
    const label = labelOf(launch);
    const known = this.known.get(label);
    if (known) return known;
    const buffers: GPUBufferBindingLayout[] = [
      { type: "uniform", hasDynamicOffset: true },
      ...Object.keys(launch.inputs).map(() => ({ type: "read-only-storage" as const })),
      ...Object.keys(launch.outputs).map(() => ({ type: "storage" as const })),
    ];
    const layout = this.gpu.createBindGroupLayout({
      entries: buffers.map((buffer, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer })),
    });
    const pipeline = this.gpu.createComputePipeline({
      label,
      layout: this.gpu.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: this.gpu.createShaderModule({ label, code: shaderSource(launch, this.threads) }) },
    });
    this.counters.pipelines++;
    this.known.set(label, { pipeline, layout });
    return { pipeline, layout };
  }

  /** The first buffer holds the uniforms, whose slot each dispatch names. */
  bind(layout: GPUBindGroupLayout, buffers: GPUBuffer[]): GPUBindGroup {
    let branch = this.groups;
    for (const key of [layout, ...buffers]) {
      branch.next ??= new WeakMap();
      const next = branch.next.get(key) ?? {};
      branch.next.set(key, next);
      branch = next;
    }
    if (!branch.group) {
      const entries = buffers.map((buffer, binding) => ({
        binding,
        resource: binding === 0 ? { buffer, size: SLOT_BYTES } : { buffer },
      }));
      branch.group = this.gpu.createBindGroup({ layout, entries });
      if (++this.counters.bindGroups % MOST_BIND_GROUPS === 0) this.groups = {};
    }
    return branch.group;
  }
}

import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { type EngineIdentity, PREFIX } from "./protocol.ts";

export const HEARTBEAT_MS = 2_000;
const EXPIRY_MS = 15_000;
const MEMBERS = `${PREFIX}:members`;

/** A batch or a worker that is running now. */
export interface Member extends EngineIdentity {
  role: "batch" | "worker";
  /** How many jobs a worker takes at once. */
  concurrency?: number;
}

/** Who is on this Redis. It sizes a batch's window and explains a mismatch; no result depends on it. */
export class Roster {
  readonly id = randomUUID();

  constructor(
    private readonly redis: Redis,
    private readonly self: Member,
  ) {}

  /** Call it every HEARTBEAT_MS. */
  async announce(): Promise<void> {
    const { redis, id } = this;
    await Promise.all([redis.set(keyOf(id), JSON.stringify(this.self), "PX", EXPIRY_MS), redis.sadd(MEMBERS, id)]);
  }

  /** Those in a role, by whether their engine is ours. */
  async list(role: Member["role"]): Promise<{ same: Member[]; different: Member[] }> {
    const ids = await this.redis.smembers(MEMBERS);
    const records = ids.length === 0 ? [] : await this.redis.mget(ids.map(keyOf));
    const expired = ids.filter((_, index) => records[index] === null);
    if (expired.length > 0) await this.redis.srem(MEMBERS, expired);
    const members = records.flatMap((text): Member[] => (text === null ? [] : [JSON.parse(text)]));
    const inRole = members.filter((member) => member.role === role);
    const isSame = ({ queue }: Member): boolean => queue === this.self.queue;
    return { same: inRole.filter(isSame), different: inRole.filter((member) => !isSame(member)) };
  }

  async leave(): Promise<void> {
    await Promise.all([this.redis.del(keyOf(this.id)), this.redis.srem(MEMBERS, this.id)]);
  }
}

function keyOf(id: string): string {
  return `${PREFIX}:member:${id}`;
}

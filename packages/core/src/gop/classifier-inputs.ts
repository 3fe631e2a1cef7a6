/** The first inputs mean the same for every phone, so what is learnt from them carries over to rare phones. */
export const SUMMARY_INPUTS = 4;

export function inputCount(phoneCount: number): number {
  return SUMMARY_INPUTS + 2 * phoneCount;
}

/** From −1 to 1, with longer tails than tanh. */
function squash(value: number): number {
  return value / (1 + Math.abs(value));
}

/**
 * Kaldi's LPP + LPR vector, squashed. In raw log posteriors most of the variance lies in rivals that are hopeless
 * either way, and distances between vectors would measure little else. `temperature` is in nats.
 */
export function inputsOf(phone: number, gop: number, features: ArrayLike<number>, temperature: number): Float32Array {
  const phoneCount = features.length / 2;
  const x = new Float32Array(inputCount(phoneCount));
  let margin = phoneCount > 1 ? Number.MAX_VALUE : 0;
  let beaten = 0;
  for (let k = 0; k < phoneCount; k++) {
    const ratio = features[phoneCount + k] / temperature;
    x[SUMMARY_INPUTS + k] = Math.exp(Math.min(0, features[k]) / temperature);
    if (k === phone) continue;
    const lost = (1 - squash(ratio)) / 2;
    x[SUMMARY_INPUTS + phoneCount + k] = lost;
    beaten += lost;
    margin = Math.min(margin, ratio);
  }
  x[0] = 2 * squash(features[phone] / temperature);
  x[1] = 2 * squash(gop / temperature);
  x[2] = squash(margin);
  x[3] = (4 * beaten) / phoneCount;
  return x;
}

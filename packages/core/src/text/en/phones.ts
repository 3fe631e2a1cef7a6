import { ARPABET } from "../arpabet.ts";
import { describePhone } from "../phone-set.ts";
import type { Phone } from "../prompt.ts";

export const ENGLISH_PHONES: Phone[] = ["SIL", ...ARPABET.keys()].map(describePhone);

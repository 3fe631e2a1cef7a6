/** How readily a phone is flagged. */
export const STRICTNESS = ["lenient", "normal", "strict"] as const;
export type Strictness = (typeof STRICTNESS)[number];

// Modules that scripts/ makes while it bundles.

declare module "generated:site" {
  /** `url` is relative to the page, and changes whenever the content does. */
  export interface SiteFile {
    url: string;
    bytes: number;
  }
  export const worker: string;
  export const worklet: string;
  export const sample: { url: string; text: string };
  /** What scoring any recording needs, besides a model. */
  export const engine: SiteFile[];
  export interface SiteModel extends SiteFile {
    name: string;
    language: import("@webgop/core/text/languages").LanguageParts["language"];
    /** A download of its own. */
    encoder?: { spec: import("@webgop/core/acoustic/whisper/encoder").EncoderSpec; bytes: number };
  }
  /** The default is first. */
  export const models: SiteModel[];
}

declare module "generated:practice" {
  /** Of the default language. */
  export const practice: import("@webgop/core/text/pack").Practice;
}

declare module "generated:offline" {
  export const page: string;
  /** Kept on the first visit. */
  export const required: string[];
  /** Kept once they have been asked for. */
  export const optional: string[];
}

declare module "generated:embedded" {
  type Text = () => Promise<{ default: string }>;
  /** The worker's first chunk. */
  export const entry: string;
  export const chunks: Record<string, { imports: string[]; source: Text }>;
  /** In base64. */
  export const models: Record<string, Text>;
}

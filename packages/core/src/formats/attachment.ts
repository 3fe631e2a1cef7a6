/** What a result does not hold of its recording, for the formats that people read. */
export interface Attachment {
  /** The file's name. */
  file?: string;
  /** Its bytes, to play in a report. */
  audio?: Uint8Array;
}

/** On an iPhone the silent switch mutes Web Audio unless the session is "playback", in which nothing can be recorded. */
export function setAudioSession(type: "playback" | "auto"): void {
  const { audioSession } = navigator as Navigator & { audioSession?: { type: string } };
  if (audioSession) audioSession.type = type;
}

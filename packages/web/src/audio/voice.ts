import { stopPlaying } from "./player.ts";

/** Only a voice on the device will do: the others send the text to a server. The dictionary is American. */
export function localVoice(): SpeechSynthesisVoice | undefined {
  const english = (globalThis.speechSynthesis?.getVoices() ?? []).filter(
    ({ localService, lang }) => localService && /^en\b/.test(lang.replace("_", "-")),
  );
  const american = english.filter(({ lang }) => lang.endsWith("US"));
  // Apple's list starts with novelty voices.
  const usual = american.find((voice) => voice.default || voice.name.startsWith("Samantha"));
  return usual ?? american[0] ?? english[0];
}

export function say(text: string, voice: SpeechSynthesisVoice): void {
  stopPlaying();
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice, lang: voice.lang, rate: 0.85 }));
}

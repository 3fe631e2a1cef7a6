import { stopPlaying } from "./player.ts";

/** Apple's list starts with novelty voices. These are its ordinary ones. */
const USUAL = /^(Samantha|Daniel|Tingting|Ting-Ting)/;

/** Only a voice on the device will do: the others send the text to a server. One of the tag's own region comes first. */
export function localVoice(tag: string): SpeechSynthesisVoice | undefined {
  const tagOf = ({ lang }: SpeechSynthesisVoice): string => lang.replace("_", "-");
  const speakers = (globalThis.speechSynthesis?.getVoices() ?? []).filter(
    (voice) => voice.localService && tagOf(voice).split("-")[0] === tag.split("-")[0],
  );
  const regional = speakers.filter((voice) => tagOf(voice) === tag);
  return regional.find((voice) => voice.default || USUAL.test(voice.name)) ?? regional[0] ?? speakers[0];
}

export function say(text: string, voice: SpeechSynthesisVoice): void {
  stopPlaying();
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice, lang: voice.lang, rate: 0.85 }));
}

/** Two sounds that a reader mixes up, in IPA. */
export interface Contrast {
  expected: string;
  heard: string;
}

/** In each line, everyday words that differ in one sound only. Any two of them are a minimal pair. */
const FAMILIES = [
  "i sheep, ɪ ship, eɪ shape, ɑ shop",
  "i beat, ɪ bit, eɪ bait, ɛ bet, æ bat, ʌ but, u boot, oʊ boat, aɪ bite, aʊ bout",
  "i feel, ɪ fill, eɪ fail, ɛ fell, ɔ fall, ʊ full, u fool, aɪ file, aʊ foul, ɔɪ foil, oʊ foal",
  "i leak, ɪ lick, eɪ lake, æ lack, ʌ luck, ɑ lock, ʊ look, aɪ like, ɝ lurk, u Luke",
  "i bead, ɪ bid, ɛ bed, æ bad, ʌ bud, ɝ bird",
  "i heat, ɪ hit, eɪ hate, æ hat, ʌ hut, ɑ hot, ɝ hurt, aɪ height, u hoot",
  "ɛ pen, æ pan, ɪ pin, eɪ pain, aɪ pine, ʌ pun, ɔ pawn",
  "ɝ work, ɔ walk, oʊ woke, i week, eɪ wake",
  "oʊ low, ɔ law, aɪ lie, eɪ lay",
  "oʊ note, ɑ not, ʌ nut, aɪ night, ɛ net, i neat",
  "ʊ could, oʊ code, ɪ kid, ɑ cod",
  "aʊ town, oʊ tone, u tune, ɝ turn, æ tan, ɛ ten",
  "θ think, s sink, z zinc, p pink, l link, w wink, ɹ rink, m mink",
  "θ thin, t tin, f fin, s sin, ʃ shin, tʃ chin, dʒ gin, p pin, b bin, d din, w win",
  "θ thick, s sick, t tick, k kick, p pick, tʃ chick, l lick",
  "θ three, t tree, f free",
  "ð they, d day, s say, l lay, ɹ ray, w way, p pay, b bay, m may, h hay, dʒ jay",
  "ð then, z zen, d den, t ten, p pen, m men, h hen, j yen",
  "ð than, v van, f fan, b ban, p pan, m man, ɹ ran, t tan",
  "v vest, w west, b best, ɹ rest, n nest, t test, tʃ chest, z zest, ɡ guest, p pest",
  "v vine, w wine, f fine, l line, n nine, m mine, s sign, ʃ shine, p pine, d dine",
  "l light, ɹ right, n night, m might, f fight, s sight, b bite, t tight, k kite, h height",
  "s sip, z zip, ʃ ship, tʃ chip, l lip, ɹ rip, t tip, d dip, h hip",
  "z zoo, s sue, ʃ shoe, tʃ chew, t two, j you, h who, m moo",
  "k coat, ɡ goat, b boat, v vote, n note, ɹ wrote",
  "dʒ jet, j yet, ɡ get, v vet, w wet, l let, n net, s set, p pet, b bet",
  "dʒ jeep, tʃ cheap, ʃ sheep, d deep, k keep",
  "ŋ sing, n sin, t sit, k sick, p sip",
  "ŋ rang, n ran, m ram, ɡ rag, k rack, t rat, p rap, ʃ rash",
  "θ mouth, s mouse",
  "ð breathe, z breeze, d breed, f brief",
  "s price, z prize, d pride, m prime",
  "ʒ lesion, dʒ legion",
].map((line) => new Map(line.split(", ").map((entry) => entry.split(" ") as [string, string])));

/** Pairs of words, the one with the expected sound first. Empty for a contrast that makes no everyday pair. */
export function minimalPairs({ expected, heard }: Contrast): [string, string][] {
  return FAMILIES.flatMap((family): [string, string][] => {
    const [ours, theirs] = [family.get(expected), family.get(heard)];
    return ours && theirs && ours !== theirs ? [[ours, theirs]] : [];
  });
}

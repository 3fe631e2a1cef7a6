/**
 * The words and endings that differ outright, a line each: a pattern of the spelling, a pattern of the American phones,
 * and what British speech has in their place, with "/" between alternatives. So one line serves a word and all that are
 * derived from it. A "." after a vowel matches any stress.
 */
const DIFFERENCES = String.raw`
  ^z(\.|'s|\.'s)?$ : Z IY. : ZX EH1 D
  [ae]r(y|ies|y's)$ : (?<=1.*)EH[02] R IY. : AH0 R IY0 / R IY0
  or(y|ies|y's)$(?<!stor(y|ies|y's)) : (?<=1.*)AO[02] R IY. : AH0 R IY0 / R IY0
  mon(y|ies)$ : M OW[02] N IY. : M AH0 N IY0
  (ag|doc|fert|frag|fut|host|miss|mob|ster|versat|volat|tact|text|vir|duct|project|rept|juven|fac)ile(s|ly)?$ : (AH0|IH0) L(?=( Z| IY0)?$) : AY2 L
  i[sz]ations?$ : (AH0|IH0) Z EY1 : AY0 Z EY1 / IH0 Z EY1
  ^(anti|semi|multi) : (?<=^(AE. N T|S EH. M|M AH. L T) )AY. : IY0
  (y|ies)$ : (?<=1.*)IY2(?=( Z)?$) : IY0
  a$ : (?<=1.*)AA[02]$ : AH0
  .(berr|bur)(y|ies)$ : (?<=1.*)B EH[02] R : B AH0 R / B R
  .shire$ : SH (AY. (ER0|R)|IH. R)$ : SH ER0 / SH IH2 R
  (ing|en)ham$ : HH AE[02] M : AH0 M
  ative(s|ly)?$ : (?<=1.*)EY2 T : AH0 T
  u[ai] : AH0 W AH0 : UW0 AH0 / AH0
  ^un : ^AH0 N : AH2 N
  ^e[nmx] : ^EH0 : IH0 / EH0
  ^a[bcd] : ^AE0 : AH0 / AE0
  schedul : S K EH1 JH (UH|UW|AH). : SH EH1 D Y UW2 / SH EH1 JH UW2 / S K EH1 JH UW2
  tomato : M (EY|AA). T : M AA1 T
  vitamin : V AY. T : V IH1 T
  garage : G ER0 AA1 (ZH|JH) : G AE1 R AA2 ZH / G AE1 R AA2 JH / G AE1 R IH0 JH
  ^been$ : B (IH|AH). N : B IY1 N / B IH0 N
  ^(wasn't|what|what's|whatever|somewhat|thereof)$ : AH[12](?! M W) : OH1
  ^(was|of|from)$ : (AA|AH|AO)1 : OH1 / AH0
  ^(your|you're|there|there's|were|sir)$ : (AO1 R|UH1 R|EH1 R|ER1) : $& / ER0
  ^(either|neither)$ : (IY|AY)1 : AY1 / IY1
  ^ate$ : EY1 : EY1 / EH1
  ^again : G (EH|EY)1 : G EH1 / G EY1
  leisure : L (IY|EH)1 : L EH1
  ^lever : L (EH|IY)1 : L IY1
  ^zebra : Z IY1 : Z EH1
  ^privacy : R AY1 : R IH1 / R AY1
  ^dynast(y|ies) : D AY1 : D IH1
  ^herb : ^(HH )?ER. : HH ER1
  ^(clerk|derby|berkeley|berkshire) : ER1 : AA1 R
  lieutenant : L UW. T : L EH0 F T
  ^alumin : ^AH0 L UW1 M (AH|IH). N (IY0 )?AH0 M : AE2 L Y UH0 M IH1 N IY0 AH0 M
  ^rout(e|es|ed|ing|er|ers)$ : R (AW|UW)1 : R UW1
  ^(roof|root|room|hoof) : UH1 : UW1
  ^vases?$ : V (EY|AA)1 [SZ] : V AA1 Z
  ^shone$ : OW1 : OH1
  ^(process|progress)(es|ed|ing|or|ors)?$ : R AA1 : R OW1
  ^yog(h)?urt : Y OW1 : Y OH1
  ^(pasta|taco|mafia|kebab|milan|vietnam|picasso|macho) : AA1(?! R) : AE1
  ^basil$ : EY1 : AE1
  ^patent : P AE1 : P EY1 / P AE1
  ^patriot : P EY1 : P AE1 / P EY1
  ^apricot : ^(EY|AE)1 : EY1
  ^(beta|theta|zeta)s?$ : EY1 : IY1
  ^oregano : ^.*$ : OH2 R IH0 G AA1 N OW0
  ^advertisement : ^.* M(?= AH0 N T) : AH0 D V ER1 T IH0 S M
  ^laborator : ^.* T : L AH0 B OH1 R AH0 T
  ^controversy : ^.*$ : K OH1 N T R AH0 V ER2 S IY0 / K AH0 N T R OH1 V AH0 S IY0
  ^(ballet|buffet|beret|cafe|chalet|gourmet|sachet|valet)s?$ : ^(\S+) \S+[02] (.*) EY1 : $1 AE1 $2 EY2
  ^debris : ^D AH0 B R IY1 : D EH1 B R IY2
  ^brochure : ^B R OW0 SH UH1 R : B R OW1 SH AH0
  ^adults?$ : ^AH0 D AH1 : AE1 D AH2 / AH0 D AH1
  ^address : ^AE1 D R EH2 : AH0 D R EH1
  ^(in|en)quir(y|ies) : ^IH1 N K W ER0 : IH0 N K W AY1 ER0
  ^mo?ustache : ^M AH1 S T AE[02] : M AH0 S T AA1
  ^niche : N IH1 CH : N IY1 SH
  ^fillet : ^.*?(EY1|T) : F IH1 L IH0 T
  ^buoy : B UW1 IY0 : B OY1
  ^figur : G Y ER. : G ER0
  squirrel : W ER1 AH0 : W IH1 R AH0
  ^(syrup|stirrup) : ER1 AH0 : IH1 R AH0
  ^(thorough|borough) : ER1 OW. : AH1 R AH0
  ^weren't$ : ER1 AH0 N : ER1 N
  ^aren't$ : AA1 R AH0 N : AA1 R N
  ^(asia|version|persia|excursion|diversion|conversion|immersion) : ZH : SH / ZH
  ^(issue|tissue) : SH UW. : SH UW0 / S Y UW0
  (as|con|pre|re)sum(e|ing)|pursu|^suit : (?<=[SZ]) UW1 :  Y UW1 /  UW1
  ^(your|yours|you're|yourself|yourselves|sure|surely|poor|poorly|moor|moors|tour|tours)$ : UH(\d) R : AO$1 R / UH$1 R
  ^(salt|halt|fault|false|alter|vault|malt|assault|alternat|baltic) : AO(\d) L : OH$1 L / AO$1 L
  ^(because|sausage|austr|cauliflower) : (AO|AA|AH)(\d)(?= [SZL]) : OH$2
  ^eras(e|ing) : EY1 S : EY1 Z
  ^(dr\.?|yachts?|bureaucrac(y|ies)|co-?operat.*)$ : AA1 : OH1
  ^restaurant : (AA|AO)(\d) N T : OH$2 N T
  ^(dialogue|analog|catalog|economic|ironic|hydraulic) : AO([12]) (G|M|L|N) : OH$1 $2
  ^circumstances?$ : T AE2 N : T AA2 N / T AE2 N / T AH0 N
  ^(ensur|insur|assur) : UH1 R : AO1 R / UH1 R
  ^tourn : ER1 : AO1 R / UH1 R
  ^pakistan : P AE : P AA
  ^sarah : EH1 R : EA1 R
  ^olymp : ^OW0 : AH0
  ^wrath : AE1 : OH1
  ^thereafter$ : AE1 : AA1
  ^(real|really|ideal|ideals|ideally|reali[sz].*)$ : (IY1 (AH0 )?|IH1 )L : IA1 L
  ^houses$ : S IH0 : Z IH0
  ^hersel : ^HH ER0 : HH ER0 / HH ER2
  ^(expert|suburb|commerce|advert|convert|universe)s?$|burgh?$(?<!edinburgh) : ER0(?!.*ER) : ER2
  ^edinburgh : ^.*$ : EH1 D IH0 N B R AH0 / EH1 D IH0 N B AH0 R AH0
  ^mayor : EY1 ER0 : EH1 R
  ^products?$ : AH0 K : AH2 K
  ^congress$ : R AH0 : R EH2
  ^(renew|newer|stewar) : (?<=[NT]) UW :  Y UW
  ^depot : D (IY|EH)1 : D EH1
  ^predecessor : R EH : R IY
  ^simultan : S AY : S IH
  ^monarchs?$ : AA2 R : ER0
  ^corridor : D ER0 : D AO2 R
  ^petrol$ : OW0 : AH0
  ^chassis : ^CH : SH
  ^comrade : R AE : R EY
  ^(python|marathon|amazon|phenomenon|pentagon|hexagon|octagon|silicon)s?$ : AA2 N : AH0 N
  ^inventor(y|ies) : T AO1 R IY : T R IY
  ^monetary : M AA1 : M AH1
  ^(compost|cosmos|ethos|pathos|kudos) : OW[02] S : OH2 S
  ^(italic|iraq|iran) : ^AY : IH
  ^authorit : ^AH0 TH : AO0 TH / AH0 TH
`;

interface Difference {
  spelling: RegExp;
  american: RegExp;
  british: string[];
}

const TABLE = DIFFERENCES.trim()
  .split(/\n\s*/)
  .map((line): Difference => {
    const [spelling, american, british] = line.split(" : ");
    return { spelling: new RegExp(spelling), american: new RegExp(american), british: british.split(" / ") };
  });

/** One or more ways, still rhotic, for the regular rules to finish. */
export function withDifferences(word: string, phones: string): string[] {
  let ways = [phones];
  for (const { spelling, american, british } of TABLE) {
    if (!spelling.test(word)) continue;
    ways = ways.flatMap((way) => (american.test(way) ? british.map((each) => way.replace(american, each)) : way));
  }
  return ways;
}

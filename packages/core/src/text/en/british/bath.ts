/**
 * The words whose "a", here the capital, is long as in "father". No rule finds them: "class" and "plant" have it, and
 * "mass" and "ant" have not.
 */
const BATH = `stAff(?!ord), girAffe, chAff$, grAph(s|ed|ing)?$, cAl[fv], hAl[fv], lAugh, drAught, Aft(?!a), ^bAth(?![eo]), pAth(s|way|ways)?$, cAstaway, bAstard,
  lAther, rAther, brAss(?!i), clAss(?!i[cf]), glAss, grAss, pAss(?!a[gc]|en|i[ov]|e$), (^|[bcflmt]|un)Ask(?!a), (cl|g|gr|r)Asp(?!ir),
  (bl|c|f|l|m|p|v)Ast(?!i[cd]|[aou]|ro|el), aghAst, ghAst, contrAst, nAst[iy], pAst(or|ur), disAst, rAscal, ^cAstor,
  (adv|ch|d|fr|gl|l|pr|^st|tr|enh)Anc(e|ing)(?!t), (bl|br|r|l|st)Anch(?!i[sa]|o), Answer, ^Aunt, (ch|gr|pl|sl)Ant(?!a|il), advAntag,
  (c|sh)An't, (comm|dem|rem|reprim)And, slAnder, alexAnd, sAmpl, exAmpl, banAna, morAle, pyjAma, sultAna, khAki, irAq, irAn$,
  sudAn$, pakistAn, sahAra, soprAno, tomAto, moustAche, mustAche, ghAna, gAla$, locAle, chorAle, panorAma`;

const ANY = new RegExp(BATH.split(/,\s+/).join("|"));

/** `rest` starts with the vowel in question. */
export function isBath(before: string, rest: string): boolean {
  return rest.startsWith("a") && ANY.test(`${before}A${rest.slice(1)}`);
}

const encoder = new TextEncoder();
const concat = (parts) => Uint8Array.from(parts.flatMap((part) => [...part]));
export const raw = (Type, ...values) => new Uint8Array(Type.from(values).buffer);
export const text = (string) => encoder.encode(string);
export const bytes = (...parts) => concat(parts.map((part) => (typeof part === "string" ? text(part) : part)));
export const int = (...values) => concat(values.map((value) => [4, ...raw(Int32Array, value)]));

/** Writes a list in either of Kaldi's encodings: strings are tokens, numbers integers, and objects name their type. */
export function kaldiObject(binary, items) {
  const write = (item) => {
    if (typeof item === "string") return `${item} `;
    if (typeof item === "number") return binary ? int(item) : `${item} `;
    const { float, list, vector, matrix } = item;
    if (list) return binary ? bytes(int(list.length), raw(Int32Array, ...list)) : `[ ${list.join(" ")} ]\n`;
    if (vector)
      return binary ? bytes("FV ", int(vector.length), raw(Float32Array, ...vector)) : `[ ${vector.join(" ")} ]\n`;
    if (!matrix) return binary ? bytes([4], raw(Float32Array, float)) : `${float} `;
    if (!binary) return `[\n${matrix.map((row) => row.join(" ")).join("\n")} ]\n`;
    return bytes("FM ", int(matrix.length, matrix[0].length), raw(Float32Array, ...matrix.flat()));
  };
  return bytes(binary ? "\0B" : "", ...items.map(write));
}

const half = { float: 0.5 };

/** Three phones of one state, which loops or leaves. With `chain`, the self-loop has a pdf of its own. */
export function transitionItems(binary, tuples, chain = false) {
  const classes = chain ? ["<ForwardPdfClass>", 0, "<SelfLoopPdfClass>", 1] : ["<PdfClass>", 0];
  const topology = binary
    ? [
        ...[{ list: [1, 2, 3] }, { list: [-1, 0, 0, 0] }],
        ...(chain ? [-1, 1, 2, 0, 1, 2, 0, half, 1, half, -1, -1, 0] : [1, 2, 0, 2, 0, half, 1, half, -1, 0]),
      ]
    : [
        ...["<TopologyEntry> <ForPhones> 1 2 3 </ForPhones> <State> 0", ...classes],
        "<Transition> 0 0.5 <Transition> 1 0.5 </State> <State> 1 </State> </TopologyEntry>",
      ];
  const form = chain ? "Tuples" : "Triples";
  const logProbabilities = [0, ...tuples.flatMap(() => [Math.log(0.75), Math.log(0.25)])];
  return [
    ...["<TransitionModel>", "<Topology>", ...topology, "</Topology>"],
    ...[`<${form}>`, tuples.length, ...tuples.flat(), `</${form}>`],
    ...["<LogProbs>", { vector: logProbabilities }, "</LogProbs>", "</TransitionModel>"],
  ];
}

/** Phone 1 has pdfs 0 and 1, phone 2 has 2 and 3, phone 3 has 4 and 5. Transition ids 2p - 1 and 2p loop and leave. */
export function chainModel(binary) {
  const tuples = [1, 2, 3].map((phone) => [phone, 0, 2 * phone - 2, 2 * phone - 1]);
  return kaldiObject(binary, [...transitionItems(binary, tuples, true), "<Nnet3>", "input-node"]);
}

/**
 * A triphone system of sil, a and k, on one cepstrum with deltas. Pdf i has mean i. `a` takes pdf 1 at the start of
 * an utterance, else 3. `k` takes pdf 3 too when `a` follows, else 0. Silence has pdf 2.
 */
export function tinySystem(binary) {
  const triples = [
    [1, 0, 2],
    [2, 0, 1],
    [2, 0, 3],
    [3, 0, 0],
    [3, 0, 3],
  ];
  const mixture = (mean) => [
    ...["<DiagGMM>", "<GCONSTS>", { vector: [0] }, "<WEIGHTS>", { vector: [1] }],
    ...["<MEANS_INVVARS>", { matrix: [[4 * mean, 0, 0]] }, "<INV_VARS>", { matrix: [[4, 1, 1]] }, "</DiagGMM>"],
  ];
  const gmms = ["<DIMENSION>", 3, "<NUMPDFS>", 4, ...[0, 1, 2, 3].flatMap(mixture)];
  const tree = [
    ...["ContextDependency", 3, 1, "ToPdf", "TE", 1, 4, "(", "NULL", "CE", 2],
    ...["SE", 0, { list: [0] }, "{", "CE", 1, "CE", 3, "}"],
    ...["TE", 2, 4, "(", "CE", 0, "CE", 0, "CE", 3, "CE", 0, ")", ")", "EndContextDependency"],
  ];
  return {
    model: { name: "final.mdl", bytes: kaldiObject(binary, [...transitionItems(binary, triples), ...gmms]) },
    tree: { name: "tree", bytes: kaldiObject(binary, tree) },
    phones: { name: "phones.txt", bytes: text("<eps> 0\nsil 1\na 2\nk 3\n#0 4\n") },
    occupancies: { name: "final.occs", bytes: kaldiObject(binary, [{ vector: [10, 20, 30, 40] }]) },
    mfccOptions: { name: "mfcc.conf", bytes: text("--num-ceps=1 # one\n--use-energy=false\n") },
  };
}

/** The 2 × 2 matrix [0 255; 51 102], in every encoding. */
export const MATRICES = {
  text: text(" [\n  0 255 \n  51 1.02e+02 ]\n"),
  float: bytes("\0BFM ", int(2, 2), raw(Float32Array, 0, 255, 51, 102)),
  double: bytes("\0BDM ", int(2, 2), raw(Float64Array, 0, 255, 51, 102)),
  quantiles: bytes(
    ...["\0BCM ", raw(Float32Array, 0, 65535), raw(Int32Array, 2, 2)],
    ...[raw(Uint16Array, 0, 102, 200, 300, 0, 100, 104, 255), [0, 32, 255, 128]],
  ),
  twoByte: bytes("\0BCM2 ", raw(Float32Array, 0, 65535), raw(Int32Array, 2, 2), raw(Uint16Array, 0, 255, 51, 102)),
  oneByte: bytes("\0BCM3 ", raw(Float32Array, 0, 255), raw(Int32Array, 2, 2), [0, 255, 51, 102]),
};

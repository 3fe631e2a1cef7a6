import { WebgopError } from "../../errors.ts";

export interface ReadSpecifier {
  kind: "ark" | "scp";
  /** A file, "-" or a command that ends in "|". */
  source: string;
  /** `s`: the keys are in byte order. */
  sorted: boolean;
  /** `cs`: they are asked for in byte order. */
  calledSorted: boolean;
  /** `p`: an object that cannot be read counts as absent. */
  permissive: boolean;
}

export interface WriteSpecifier {
  /** Each is a file, "-" or a command that starts with "|". With `script` alone, it is read: it names a file for each key. */
  archive?: string;
  script?: string;
  binary: boolean;
  /** `p`: a key that `script` lacks is dropped. */
  permissive: boolean;
}

function split(specifier: string, known: string[], example: string): [flags: string[], rest: string] {
  const colon = specifier.indexOf(":");
  const flags = specifier.slice(0, Math.max(colon, 0)).split(/\s*,\s*/);
  const refuse = (cause: string): never => {
    throw new WebgopError("usage", `"${specifier}" ${cause}. Give a Kaldi specifier such as ${example}.`);
  };
  if (!flags.includes("ark") && !flags.includes("scp")) refuse('does not start with "ark:" or "scp:"');
  for (const flag of flags) if (!["ark", "scp", ...known].includes(flag)) refuse(`has the unknown flag "${flag}"`);
  return [flags, specifier.slice(colon + 1).trim() || "-"];
}

/** Of a flag and its opposite, the later wins. */
const isSet = (flags: string[], flag: string, opposite = `n${flag}`): boolean =>
  flags.lastIndexOf(flag) > flags.lastIndexOf(opposite);

export function parseReadSpecifier(specifier: string): ReadSpecifier {
  const known = ["b", "t", "o", "no", "p", "np", "s", "ns", "cs", "ncs", "bg"];
  const [flags, source] = split(specifier, known, 'ark:FILE, scp:FILE or "ark:gunzip -c FILE|"');
  if (flags.includes("ark") && flags.includes("scp")) {
    throw new WebgopError("usage", `"${specifier}" is read, so give ark or scp, not both. Check the arguments' order.`);
  }
  return {
    kind: flags.includes("ark") ? "ark" : "scp",
    source,
    sorted: isSet(flags, "s"),
    calledSorted: isSet(flags, "cs"),
    permissive: isSet(flags, "p"),
  };
}

export function parseWriteSpecifier(specifier: string): WriteSpecifier {
  const [flags, target] = split(specifier, ["b", "t", "f", "nf", "p"], "ark,t:FILE or ark,scp:FILE.ark,FILE.scp");
  const mode = { binary: !isSet(flags, "t", "b"), permissive: flags.includes("p") };
  if (!flags.includes("scp")) return { ...mode, archive: target };
  if (!flags.includes("ark")) return { ...mode, script: target };
  const [, archive, script] = /^([^,]+),(.+)$/.exec(target) ?? [];
  if (!archive || flags.indexOf("scp") < flags.indexOf("ark")) {
    throw new WebgopError("usage", `"${specifier}" should have the form ark,scp:FILE.ark,FILE.scp.`);
  }
  return { ...mode, archive, script };
}

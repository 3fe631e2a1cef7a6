import { InvalidArgumentError } from "commander";

/** An argument parser for "all", or some of `choices` with commas between them. The option may be repeated. */
export function choicesOrAll<Name extends string>(
  choices: readonly Name[],
): (text: string, earlier?: (Name | "all")[]) => (Name | "all")[] {
  return (text, earlier = []) => {
    const names = text.split(",").map((name) => [...choices, "all" as const].find((known) => known === name.trim()));
    if (names.every((name) => name !== undefined)) return [...earlier, ...names];
    throw new InvalidArgumentError(`Give "all", or any of ${choices.join(", ")} with commas between them.`);
  };
}

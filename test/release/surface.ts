/** What a command's --help offers: each flag, whether it takes a value, and each of its listed choices. */
export function flagsIn(help) {
  return help.split(/\n(?= {2}-)/).flatMap((entry) => {
    const [, names, value = ""] = /^ {2}((?:-[\w-]+(?:, )?)+)(?: ([<[]))?/.exec(entry) ?? [];
    const choices = /choices:((?:\s*"[^"]+",?)+)/.exec(entry)?.[1].match(/[^\s",]+/g) ?? [];
    const flags = names?.split(", ") ?? [];
    return [
      ...flags.map((flag) => flag + { "<": " VALUE", "[": " [VALUE]", "": "" }[value]),
      ...choices.map((choice) => `${flags.at(-1)} ${choice}`),
    ];
  });
}

export function commandsIn(help) {
  const listed = help.split("Commands:\n")[1]?.split("\n\n")[0] ?? "";
  return [...listed.matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name).filter((name) => name !== "help");
}

/** Each route of an OpenAPI document, with its statuses, its form's fields and their choices. */
export function routesIn({ paths }) {
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { responses, requestBody }]) => {
      const fields = Object.entries(requestBody?.content["multipart/form-data"]?.schema.properties ?? {});
      const form = fields.flatMap(([name, field]) => [name, ...(field.enum ?? []).map((each) => `${name}=${each}`)]);
      return [`${method.toUpperCase()} ${path}`, [...Object.keys(responses), ...form]];
    }),
  );
  return Object.fromEntries(routes);
}

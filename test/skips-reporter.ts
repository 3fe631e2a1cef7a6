import { relative } from "node:path";
import { noShared } from "./shared.ts";

/** For CI: names every test that was skipped, and fails the run if there was one with the reference data at hand. */
export default class SkipsReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap(({ moduleId, children }) =>
      [...children.allTests("skipped")].map(({ fullName }) => `  ${relative(".", moduleId)}: ${fullName}`),
    );
    if (skipped.length === 0) return console.log("No test was skipped.");
    const why = noShared ? "for want of the reference data in ../shared" : "though ../shared is here and none may be";
    console.log([`Skipped, ${why}:`, ...skipped].join("\n"));
    if (!noShared) process.exitCode = 1;
  }
}

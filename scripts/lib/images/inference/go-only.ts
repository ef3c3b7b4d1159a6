import { callsIn } from "../dockerfile/calls.ts";
import { flagValues, type Needs } from "../dockerfile/needs.ts";

/** These read no file but those that they are given by name. */
const HARMLESS =
  /^((xx-)?go (build|install|mod|env|version|work)|xx-\w+|apk|apt|apt-get|mkdir|chmod|chown|cp|mv|rm|ln|ls|file|ldd|strip|upx|setcap|date|uname|(add|del)?user(add)?|addgroup|groupadd|update-ca-certificates|git (describe|rev-parse|log|config))( |$)/;

/** Whether the copy at that line is followed by nothing but Go's compiler, so that only what Go reads can matter. */
export function runsOnlyGo({ steps, finalStage }: Needs, line: number): boolean {
  const later = steps.filter(({ instruction, stage }) => instruction.line >= line && stage.from.line !== finalStage);
  const hasOwnShell = steps.some(
    ({ instruction }) =>
      instruction.keyword === "SHELL" || (flagValues(instruction, "from").length > 0 && instruction.keyword === "RUN"),
  );
  return (
    !hasOwnShell && later.flatMap((step) => callsIn(step, "/")).every(({ words }) => HARMLESS.test(words.join(" ")))
  );
}

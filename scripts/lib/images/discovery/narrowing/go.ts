import { posix } from "node:path";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { UNKNOWN } from "../../../projects/shell/unknown.ts";
import { type Command, mayBuildAnything } from "./commands.ts";

const GO_FLAG_WITH_VALUE =
  /^--?(o|p|C|tags|mod|modfile|overlay|pgo|buildmode|compiler|installsuffix|pkgdir|toolexec|(ld|gc|asm|gccgo)flags)$/;

export function goPackagesOf(commands: Command[]): string[] {
  const uses = commands.filter(({ words }) => /^(xx-)?go$/.test(words[0] ?? ""));
  if (mayBuildAnything(commands) || uses.some(({ words }) => /^(generate|test|tool)$/.test(words[1] ?? ""))) return [];
  const built = uses
    .filter(({ words }) => /^(build|install|run)$/.test(words[1] ?? ""))
    .flatMap(({ words, folder }) => {
      const { positional, values } = argumentsOf(words.slice(2), (flag) => GO_FLAG_WITH_VALUE.test(flag));
      const named = words[1] === "run" ? positional.slice(0, 1) : positional;
      // With a version, it is a tool from elsewhere.
      return (named.length ? named : ["."])
        .filter((typed) => !typed.includes("@"))
        .map((typed) => {
          const isImportPath = /^\w[^/]*\.\w+\//.test(typed);
          const path = posix.join(folder, ...values("-C"), typed.replace(/[^/]*\.go$/, "")).replace(/\/$/, "");
          return isImportPath ? typed : typed.startsWith("/") ? UNKNOWN : path === "." ? path : `./${path}`;
        });
    });
  return built.some((path) => path.includes(UNKNOWN) || path.startsWith("./../")) ? [] : [...new Set(built)];
}

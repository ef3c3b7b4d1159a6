import { followMake } from "../../scripts/lib/projects/make/make.ts";
import { Disk, WORKSPACE } from "../../scripts/lib/projects/shell/disk.ts";
import { Budget, unfollowed } from "../../scripts/lib/projects/shell/outcome.ts";
import { Shell } from "../../scripts/lib/projects/shell/shell.ts";

/** What the script prints, and the calls of programs that are not followed. */
export function follow(script, files = {}) {
  const paths = Object.keys(files);
  const has = (path) => paths.some((each) => `${each}/`.startsWith(`${path}/`));
  const calls = [];
  const machine = {
    disk: new Disk({ paths, has, read: (path) => (Object.hasOwn(files, path) ? files[path] : undefined) }),
    budget: new Budget(),
    run(call) {
      if (call.words[0] !== "make") calls.push(call);
      return (call.words[0] === "make" && followMake(call, machine)) || unfollowed(call.words);
    },
  };
  const { output } = Shell.follow(script, machine, { folder: WORKSPACE, env: [] });
  return { output: output.trimEnd(), calls };
}

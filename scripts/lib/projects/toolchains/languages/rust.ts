import { existsSync } from "node:fs";
import { withMakeTargets } from "../make.ts";
import { AS_INSTALLED, type Project } from "../toolchain.ts";
import { toolVersion, versionFrom } from "../version-files.ts";

export async function open(): Promise<Project> {
  const locked = existsSync("Cargo.lock") ? ["--locked"] : [];
  const cargo = (verb: string, ...flags: string[]) => ({
    command: ["cargo", verb, "--workspace", ...locked, ...flags],
  });
  return {
    packageManager: "cargo",
    versions: async () =>
      versionFrom(
        [
          ["rust-toolchain.toml", /^\s*channel\s*=\s*["']([^"']+)/m],
          ["rust-toolchain", /^(?:\s*channel\s*=\s*["'])?([\w.-]+)["']?\s*$/m],
          toolVersion("rust"),
        ],
        AS_INSTALLED,
      ),
    checks: () =>
      withMakeTargets({
        format: { command: ["cargo", "fmt", "--all", "--check"] },
        lint: cargo("clippy", "--all-targets", "--", "--deny=warnings"),
        test: { ...cargo("test"), ranNothing: (output) => !/^running [1-9]/m.test(output) },
        build: cargo("build"),
      }),
  };
}

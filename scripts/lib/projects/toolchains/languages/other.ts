import { withMakeTargets } from "../make.ts";
import { AS_INSTALLED, type Project } from "../toolchain.ts";

export const open = async (): Promise<Project> => ({
  packageManager: "make",
  versions: async () => ({ versions: [AS_INSTALLED], source: "default" }),
  checks: () => withMakeTargets({}),
});

import { readMakefile } from "../make.ts";
import { AS_INSTALLED, type Project } from "../toolchain.ts";

export const open = async (): Promise<Project> => ({
  packageManager: "make",
  versions: async () => ({ versions: [AS_INSTALLED], source: "default" }),
  async checks() {
    const { target } = await readMakefile();
    return { lint: target("lint", true), test: target("test"), build: target("build") };
  },
});

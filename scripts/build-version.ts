import { defineScript } from "./lib/core/script/script.ts";
import { Repository } from "./lib/hosts/git/repository.ts";

export default await defineScript(import.meta, {
  description: "Give a build identifier that a re-run repeats and that is valid as an image tag.",
  inputs: {},
  outputs: {
    version: "<date>-<short commit>-<run id>-<run number>. The date is the commit's, in UTC; a laptop's run is 0.",
  },
  async run() {
    const repository = await Repository.require();
    const [commit = "", seconds] = (
      await repository.text(["log", "-1", "--no-show-signature", "--format=%H %ct"])
    ).split(" ");
    const day = new Date(Number(seconds) * 1000).toISOString().slice(0, 10);
    const version = [day, commit.slice(0, 7), process.env.GITHUB_RUN_ID || 0, process.env.GITHUB_RUN_NUMBER || 0].join(
      "-",
    );
    return { outputs: { version }, report: version };
  },
});

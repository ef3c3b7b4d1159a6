import { log } from "./lib/core/messages/log.ts";
import { ref } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { allowRollback, lateRun, wouldGoBack } from "./lib/hosts/git/overtaken.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";

export default await defineScript(import.meta, {
  description: "Tell whether deploying this run's commit would undo a newer one.",
  token: "Reads the branch.",
  inputs: {
    deployed: ref("The commit that is deployed now. Without it, only a re-run counts as overtaken.", {
      placeholder: "SHA",
    }),
    "allow-rollback": allowRollback,
    remote,
  },
  outputs: { overtaken: "Whether it would." },
  async run(options) {
    const why = await wouldGoBack(await lateRun(options), options.deployed);
    if (why) log.notice(`Nothing is deployed: ${why}.`);
    return { outputs: { overtaken: Boolean(why) }, report: why ? `Overtaken: ${why}.` : "This run may go on." };
  },
});

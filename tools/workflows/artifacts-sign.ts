import { handOver, receive } from "./parts/artifacts.ts";
import { described, input, isTrue, job, workflow } from "./parts/basics.ts";
import { collectInto, retentionInput, signFiles, signingSecrets } from "./parts/signing.ts";

export default workflow(import.meta, {
  name: "Sign artifacts",
  about: "Signs the files of one workflow artifact, into another. It never checks the repository out.",
  inputs: {
    "gh-unsigned-artifacts": input("The workflow artifact to sign.", "build-artifacts"),
    "gh-artifact-name": input("The one to make.", "signed-artifacts"),
    ...retentionInput,
  },
  secrets: signingSecrets,
  jobs({ inputs, secrets }) {
    const [name, collected] = [inputs["gh-artifact-name"], collectInto("unsigned")];
    return [
      job("sign", {
        name: "Sign",
        timeout: 60,
        outputs: { "gh-artifact-name": described("The artifact that was made.", name) },
        steps: [
          receive(inputs["gh-unsigned-artifacts"], "legs/default"),
          collected,
          ...signFiles(secrets, isTrue(collected.outputs["has-nuget"])),
          handOver(name, "signed/files", inputs["gh-retention-days"]),
        ],
      }),
    ];
  },
  outputs: ({ sign }) => sign.outputs,
});

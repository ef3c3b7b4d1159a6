import { text, url } from "../../core/script/inputs.ts";

export const npmInputs = {
  "registry-url": url("The registry to publish to. By default as the package or its manager is configured."),
  "npm-token": text(
    "That registry's token; without it, npm's own sign-in or trusted publishing. Pass it by its variable.",
  ),
};

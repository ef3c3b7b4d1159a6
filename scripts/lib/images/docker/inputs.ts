import { choice, list, ref, secretPairs, text, verbatimLines } from "../../core/script/inputs.ts";

export const registry = text("The registry and namespace. By default ghcr.io/<owner>.", { placeholder: "REGISTRY" });

export const imageInputs = {
  registry,
  image_name: text("The image's name below the registry.", { required: true, placeholder: "NAME" }),
};

export const buildValues = {
  build_args: verbatimLines("Build arguments."),
  build_secrets: secretPairs("Build secrets, by id."),
};

export const packageTag = ref("The tag <package>@<version>. By default the pushed one.", { placeholder: "TAG" });

export const MODES = ["build", "bake", "ko"] as const;

export const extraRegistries = list("More registries, with their namespaces, that get the same digest and tags.", {
  placeholder: "REGISTRY",
});

export const credentials = choice(
  "Whether the sign-in has its secret. Where that is missing, Dependabot's run builds and pushes nothing.",
  ["given", "missing", "none"],
);

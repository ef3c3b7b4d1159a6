import { list, path, ref } from "../../core/script/inputs.ts";

export const sourceInputs = {
  source: path("The folder that holds the built files.", { required: true, placeholder: "DIR" }),
  exclude: list("Globs of files to leave out, from the folder's root.", { placeholder: "GLOB" }),
};

export const builtFrom = ref("The pull request's commit that the folder was built from. By default the event's.", {
  placeholder: "SHA",
});

import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside } from "./checkout.ts";

/** ko reads the first of these that there is. */
const NAMES = [".ko.json", ".ko.toml", ".ko.yaml", ".ko.yml"];

/** The config of the folder in which ko runs. Throws Unresolved. */
export function koConfigIn(checkout: Checkout, folder: string): { name: string; text: string } {
  for (const name of NAMES) {
    const text = checkout.read(inside(folder, name));
    if (text === undefined) continue;
    if (/-(modfile|overlay)\b|\bGOWORK\b/.test(text)) throw new Unresolved(`${name} changes how modules are found`);
    return { name, text };
  }
  return { name: ".ko.yaml", text: "" };
}

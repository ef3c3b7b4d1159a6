import { FileSet } from "../core/paths/file-set.ts";
import { matchPatterns, readPattern } from "../core/paths/patterns.ts";
import { readSign, type Sign } from "./signs.ts";
import type { Fit, Template } from "./templates.ts";

interface Facts {
  files: FileSet;
  branches: string[];
  signs: Record<string, () => Sign | Promise<Sign>>;
  /** The names of the templates whose workflows the repository calls already. */
  called: string[];
}

export type Inputs = Record<string, string | boolean>;

/** Says whether a template's conditions hold in a repository. */
export class Fitting {
  private readonly files: FileSet;

  constructor(private readonly facts: Facts) {
    // What lies in these is not what the repository ships.
    const aside = /(^|\/)(node_modules|vendor|fixtures|testdata|examples?|\.devcontainer)\//;
    this.files = new FileSet({ paths: facts.files.paths.filter((path) => !aside.test(path)) });
  }

  private has = (glob: string) => matchPatterns([readPattern(glob, [this.files])], this.files).length > 0;

  private sign(name: string): Promise<Sign> {
    const read = this.facts.signs[name];
    if (!read) throw new Error(`A template asks for the unknown sign ${name}.`);
    return readSign(read);
  }

  /** The inputs of the first of the fits that holds; `undefined` when none does. */
  async first(fits: Fit[], chosen: string[] = []): Promise<Inputs | undefined> {
    for (const { files = [], unless = [], branch, beside, sign, without, with: inputs } of fits) {
      if (!files.every(this.has) || unless.some(this.has) || (branch && !this.facts.branches.includes(branch)))
        continue;
      if (beside && ![...chosen, ...this.facts.called].includes(beside)) continue;
      if (without && (await this.sign(without))) continue;
      const found = sign ? await this.sign(sign) : true;
      if (found) return { ...inputs, ...(found === true ? {} : found) };
    }
    return undefined;
  }

  /** The templates that will pass and belong together, with their inputs, and those that are only worth a look. */
  async choose(templates: Template[]): Promise<{ chosen: Map<Template, Inputs>; suggested: Template[] }> {
    const chosen = new Map<Template, Inputs>();
    const outranked: Template[] = [];
    const names = () => [...chosen.keys()].map(({ name }) => name);
    // The ways to release go by their rank, and after images; those that stand beside another go last.
    const turn = ({ name, releases, fits }: Template) =>
      name === "images" ? 0 : (releases ?? (fits.some(({ beside }) => beside) ? 200 : 100));
    for (const template of templates.toSorted((a, b) => turn(a) - turn(b))) {
      const inputs = await this.first(template.fits, names());
      const isRival = (other: Template) =>
        other !== template && other.releases && [...names(), ...this.facts.called].includes(other.name);
      if (inputs && template.releases && templates.some(isRival)) outranked.push(template);
      else if (inputs) chosen.set(template, inputs);
    }
    const suggested: Template[] = [];
    for (const template of templates.filter((each) => !chosen.has(each) && !this.facts.called.includes(each.name)))
      if (outranked.includes(template) || (await this.first(template.suits, names()))) suggested.push(template);
    return { chosen, suggested };
  }
}

// Records the interface as released. It refuses to record a break.
import { Document, parse, visit } from "yaml";
import { breaksBetween } from "./released/breaks.ts";
import { currentInterface } from "./released/interface.ts";

const record = Bun.file(`${import.meta.dir}/released/interface.yaml`);
const current = await currentInterface();
const breaks = breaksBetween(parse(await record.text()), current);
if (breaks.length) {
  console.error(breaks.join("\n"));
  process.exit(1);
}

const document = new Document(current);
document.commentBefore = " What users may rely on. `npm run record` writes it at each release.";
visit(document, { Seq: (_, list) => void Object.assign(list, { flow: true }) });
await record.write(document.toString({ lineWidth: 0, flowCollectionPadding: false }));

// Usage: node recent_yosys.mjs PACKAGE-FOLDER '["SCRIPT", ...]'
// That Yosys sees only the files that it is handed, so it gets those of this folder, and what it
// adds is saved here.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, scripts] = process.argv.slice(2);
const { runYosys } = await import(pathToFileURL(`${folder}/gen/bundle.js`));
const given = Object.fromEntries(readdirSync(".").map(name => [name, readFileSync(name)]));

for (const script of JSON.parse(scripts)) {
    const files = await runYosys(["-q", "-p", script], given).catch(() => {
        console.error(`It failed on: ${script}`);
        process.exit(1);
    });
    for (const name of Object.keys(files).filter(name => !(name in given)))
        writeFileSync(name, files[name]);
}

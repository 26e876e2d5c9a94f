import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const setting = (name, usual) => resolve(root, process.env[name] || usual);

export const siteFolder = setting("ECHOROUTE_DIST", "dist");
export const dataFolder = setting("ECHOROUTE_DATA", "../shared/data");
export const commandLine = setting("ECHOROUTE_BIN", "target/debug/echoroute");
export const independentChecker = resolve(dataFolder, "../tools/check_plan.py");

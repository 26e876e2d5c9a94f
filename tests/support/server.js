// A plain static server. The site is under a sub-path, so that an absolute link fails a test.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { siteFolder } from "./paths.js";

const SUB_PATH = "/tools/echoroute/";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

async function answer(folder, request, response) {
  const { pathname } = new URL(request.url, "http://127.0.0.1");
  const file = join(folder, pathname.slice(SUB_PATH.length) || "index.html");
  const body = pathname.startsWith(SUB_PATH) ? await readFile(file).catch(() => null) : null;
  const type = TYPES[extname(file)] ?? "application/octet-stream";
  response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body);
}

/** Serves a folder on a port, or on a free one. Returns its address, and how to stop. */
export async function serveFolder(folder, port = 0) {
  const server = createServer((request, response) => answer(folder, request, response));
  await once(server.listen(port, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`, stop };
}

/** Serves the site on ECHOROUTE_PORT, or on a free port, and returns how to stop. */
export default async function serve() {
  if (!existsSync(join(siteFolder, "index.html"))) {
    throw new Error(`There is no site in ${siteFolder}. Run cargo xtask build.`);
  }
  const { url, stop } = await serveFolder(siteFolder, Number(process.env.ECHOROUTE_PORT ?? 0));
  process.env.ECHOROUTE_URL = url;
  return stop;
}

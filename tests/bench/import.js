// Times imports and refusals. Run `cargo xtask build` and `cargo build --release -p echoroute` first.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withSite } from "./browser.js";

const program = process.argv[2] ?? "target/release/echoroute";
const folder = mkdtempSync(join(tmpdir(), "echoroute-"));

function write(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

function orders(count) {
  const row = (_, index) => {
    const [lat, lon] = [47 + ((index * 7919) % 10007) / 1e4, ((index * 104729) % 10009) / 1e4];
    const amounts = `${1 + (index % 20)},${index % 4},5`;
    return `${index},Pharmacy ${index},${lat.toFixed(5)},${lon.toFixed(5)},${amounts},${7 + (index % 4)}:30-18:00`;
  };
  return `id,name,lat,lon,delivery,pickup,service,hours\n${Array.from({ length: count }, row).join("\n")}`;
}

function converted(csv, ending) {
  const path = csv.replace(/csv$/, ending);
  const { status, stderr } = spawnSync(program, ["convert", csv, "--output", path]);
  if (status !== 0) throw new Error(String(stderr));
  return path;
}

/** GNU time gives the wall time and the peak memory. */
function timeProgram(name, path, status) {
  const command = ["-f", "%e %M", program, "convert", path];
  const run = spawnSync("time", command, { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  if (run.status !== status) throw run.error ?? new Error(`${name}: ${run.stderr}`);
  const [seconds, kilobytes] = run.stderr.trim().split("\n").at(-1).split(" ");
  console.log(`command line, ${name}: ${seconds} s, ${Math.round(kilobytes / 1000)} MB`);
}

async function timePage(open, name, path) {
  const page = await open();
  // The page's own start is no part of an import.
  await page.getByLabel("Open file").waitFor();
  await page.waitForTimeout(1500);
  const started = performance.now();
  await page.getByLabel("Open file").setInputFiles(path);
  // A locator would look only every half second.
  await page.waitForFunction(() => document.querySelector("dialog[open] figcaption"));
  const previewed = performance.now();
  await page.locator("dialog[open] .primary").dispatchEvent("click");
  await page.waitForFunction(() => document.title.startsWith("10000"));
  const [preview, rest] = [previewed - started, performance.now() - previewed].map(Math.round);
  console.log(`page, ${name}: preview after ${preview} ms, open ${rest} ms after Import`);
  await page.close();
}

try {
  const files = [10_000, 50_000].flatMap((count) => {
    const csv = write(`${count}.csv`, orders(count));
    const paths = { CSV: csv, XLSX: converted(csv, "xlsx"), GeoJSON: converted(csv, "geojson") };
    return Object.entries(paths).map(([kind, path]) => [`${count} rows of ${kind}`, path]);
  });
  for (const [name, path] of files) timeProgram(name, path, 0);
  timeProgram("refusing 51 MB", write("large.csv", Buffer.alloc(51e6, "a")), 2);
  timeProgram("refusing 700,000 rows", write("long.csv", orders(700_000)), 2);
  timeProgram("refusing a claim of 4 billion", write("claim.txt", "6 2 4000000000 4\n0 80\n"), 2);
  await withSite(async (open) => {
    for (const [name, path] of files.slice(0, 3)) await timePage(open, name, path);
  });
} finally {
  rmSync(folder, { recursive: true });
}

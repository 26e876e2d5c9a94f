// Keeps one whole build of the site for use offline. A newer build is fetched beside it, and takes
// over only when the user agrees or no tab is left.

// `cargo xtask seal` fills in the build's name, and each file's SHA-256.
const SITE = { build: "", files: {} };

const { scope } = self.registration;
const CACHE_PREFIX = `echoroute ${scope} `;
const CACHE = CACHE_PREFIX + SITE.build;

async function sha256(response) {
  const digest = await crypto.subtle.digest("SHA-256", await response.arrayBuffer());
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A server in the middle of an upload has files of two builds. Then nothing is kept. */
async function keepSite() {
  const fetched = async ([name, digest]) => {
    // Some servers redirect index.html to the folder, and a redirect can't answer a navigation.
    const response = await fetch(name === "index.html" ? scope : name, { cache: "no-cache" });
    if ((await sha256(response.clone())) !== digest) throw new Error(`${name} is of another build`);
    return [name, response];
  };
  const files = await Promise.all(Object.entries(SITE.files).map(fetched));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([name, response]) => cache.put(name, response)));
}

async function takeOver() {
  const isOld = (name) => name.startsWith(CACHE_PREFIX) && name !== CACHE;
  await Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request, name) {
  const kept = await caches.match(name, { cacheName: CACHE });
  if (!kept) return fetch(request);
  // A worker reads its query from the response's address, unless the response has none.
  return name === "worker.js" ? new Response(kept.body, kept) : kept;
}

self.addEventListener("install", (event) => event.waitUntil(keepSite()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const name = address.slice(scope.length) || "index.html";
  if (Object.hasOwn(SITE.files, name)) event.respondWith(answer(event.request, name));
});

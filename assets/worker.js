// Starts the worker that the URL names. The URL's query also carries the build, and is passed on so
// that no file comes from the cache of another build.

const program = new URLSearchParams(location.search).get("name");

// Messages that arrive while the program loads are kept for it.
const early = [];
self.onmessage = (event) => early.push(event);

importScripts(`./${program}.js${location.search}`);
wasm_bindgen({ module_or_path: `./${program}_bg.wasm${location.search}` })
  .then(() => {
    for (const event of early.splice(0)) self.onmessage(event);
  })
  .catch(reportError);

// Starts the page. It is a file because the Content-Security-Policy allows no inline script.

const { program, wasm } = document.getElementById("start").dataset;
try {
  const { default: start } = await import(program);
  await start({ module_or_path: wasm });
} catch (error) {
  const notice = document.getElementById("loading");
  if (notice) {
    notice.textContent = `Echoroute could not start. Reload the page, or update the browser. (${error})`;
  }
  throw error;
}

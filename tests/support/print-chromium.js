// Tells `cargo xtask` which browser the tests would use.
import { findChromium } from "./chromium.js";

console.log(findChromium() ?? "");

//! Real OSRM servers on loopback, for the tests to talk to and to be compared with.

use std::ffi::OsString;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

use crate::process::{cargo, command, run};
use crate::{paths, python};

/// Of `osrm-bindings`, the wheel in which the OSRM project publishes its programs and profiles.
const VERSION: &str = "26.10.0";
const TOWN: &str = "crates/roads/tests/fixtures/town.osm.pbf";
const MONACO: &str = "roads/monaco.osm.pbf";
const TIME_TO_START: Duration = Duration::from_secs(60);

/// They run until this is dropped.
#[derive(Default)]
pub struct Servers {
    running: Vec<Child>,
    /// What tests need to know of them.
    pub variables: Vec<(&'static str, OsString)>,
}

/// `cargo xtask accuracy`
pub fn measure_accuracy() -> Result<()> {
    let data = paths::data().context("this needs the Monaco extract. Set ECHOROUTE_DATA")?;
    let servers = Servers::start()?;
    let tests = "test --workspace --exclude echoroute-web --test streets accuracy::";
    run(cargo(&format!("{tests} -- --ignored --nocapture --test-threads 1"))
        .env("ECHOROUTE_DATA", data)
        .envs(servers.variables.clone()))
}

impl Servers {
    /// OSRM is not built for every system, so only CI insists on it.
    pub fn start_if_possible() -> Result<Self> {
        Self::start().or_else(|error| {
            ensure!(env::var_os("CI").is_none(), error);
            eprintln!("The tests that need OSRM will be skipped: {error:#}.");
            Ok(Self::default())
        })
    }

    pub fn are_running(&self) -> bool {
        !self.running.is_empty()
    }

    /// One on the invented town, and one on Monaco if the data is there.
    fn start() -> Result<Self> {
        let (home, mut servers) = (install()?, Self::default());
        servers.serve(&home, &paths::root().join(TOWN), "ECHOROUTE_OSRM")?;
        if let Some(data) = paths::data() {
            servers.serve(&home, &data.join(MONACO), "ECHOROUTE_OSRM_MONACO")?;
        }
        Ok(servers)
    }

    fn serve(&mut self, home: &Path, extract: &Path, variable: &'static str) -> Result<()> {
        let prepared = prepare(home, extract)?;
        let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
        let mut routed = program(home, "osrm-routed");
        routed.args(["--ip", "127.0.0.1", "--threads", "2", "--port", &address.port().to_string()]);
        let index = self.running.len();
        self.running.push(routed.arg(prepared).stdin(Stdio::null()).spawn()?);
        let started = Instant::now();
        while TcpStream::connect(address).is_err() {
            let is_alive = self.running[index].try_wait()?.is_none();
            ensure!(is_alive && started.elapsed() < TIME_TO_START, "osrm-routed did not start");
            thread::sleep(Duration::from_millis(20));
        }
        self.variables.push((variable, format!("http://{address}").into()));
        Ok(())
    }
}

impl Drop for Servers {
    fn drop(&mut self) {
        for server in &mut self.running {
            let _ = server.kill().and_then(|()| server.wait());
        }
    }
}

/// The wheel is for Python 3.12, but its programs need no Python, so any pip can unpack it.
fn install() -> Result<PathBuf> {
    let home = paths::cache()?.join(format!("osrm-{VERSION}"));
    if !home.is_dir() {
        let draft = home.with_file_name(format!("osrm-download-{}", std::process::id()));
        let pip = "-m pip install --quiet --disable-pip-version-check --no-compile --no-deps \
                   --only-binary :all: --python-version 3.12 --target";
        run(command(python::environment("pip", &["pip"])?)
            .args(pip.split_whitespace())
            .arg(&draft)
            .arg(format!("osrm-bindings=={VERSION}")))
        .context("OSRM could not be installed")?;
        fs::rename(draft, &home)?;
    }
    Ok(home.join("osrm"))
}

/// Runs the car profile over an extract, unless that is done, and returns what the server opens.
fn prepare(home: &Path, extract: &Path) -> Result<PathBuf> {
    // OSRM would take an ending in the folder's name for the file's.
    let name = extract.file_name().unwrap_or_default().to_string_lossy().replace('.', "-");
    let folder = paths::target().join(format!("osrm-{VERSION}")).join(name);
    let [copy, done, prepared] =
        ["map.osm.pbf", "done.osm.pbf", "map.osrm"].map(|it| folder.join(it));
    let bytes = fs::read(extract).with_context(|| format!("{} is missing", extract.display()))?;
    if fs::read(&done).ok().as_ref() != Some(&bytes) {
        fs::create_dir_all(&folder)?;
        fs::write(&copy, bytes)?;
        let profile = home.join("share/profiles/car.lua");
        run(program(home, "osrm-extract").arg("--profile").arg(profile).arg(&copy))?;
        run(program(home, "osrm-contract").arg(&prepared))?;
        fs::rename(copy, done)?;
    }
    Ok(prepared)
}

fn program(home: &Path, name: &str) -> Command {
    let mut program = command(home.join("bin").join(paths::executable(name)));
    program.args(["--verbosity", "ERROR"]).stdout(Stdio::null());
    program
}

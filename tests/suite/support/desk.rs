//! Runs the real program in a folder of its own.

use super::compare::assert_mentions;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_wavetrain");
/// Variables that leave wgpu with no adapter.
pub const NO_DRIVER: &str = "WGPU_BACKEND=vulkan VK_ICD_FILENAMES=/none VK_DRIVER_FILES=/none";
/// The exit status for a wrong call or bad input (docs/commands.md).
pub const REFUSED: i32 = 2;
/// The exit status for any other failure.
pub const FAILED: i32 = 1;
/// How long to wait for something. It only keeps a broken program from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(40);

pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    /// Without the lines of progress, which depend on how busy the machine is.
    pub err: String,
}

impl Ran {
    /// It must have ended with this status, and with all these words on standard error.
    #[track_caller]
    pub fn assert_ended(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, Some(status), "expecting {words:?}: {}", self.err);
        assert_mentions(&self.err, words);
    }
}

/// An empty folder in which the program runs.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().to_rgb8()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Each file's name, size and time of last change.
    fn inventory(&self) -> Vec<(String, u64, SystemTime)> {
        let describe = |name: String| {
            let metadata = self.path(&name).symlink_metadata().unwrap();
            (name, metadata.len(), metadata.modified().unwrap())
        };
        self.files().into_iter().map(describe).collect()
    }

    /// A shell script with the program on its path.
    pub fn shell(&self, script: &str) -> Command {
        let folder = Path::new(PROGRAM).parent().unwrap().display();
        let mut command = Command::new("bash");
        command
            .args(["-ec", script])
            .current_dir(self.0.path())
            .env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()))
            .env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    /// Runs a script, which may fail.
    pub fn script(&self, script: &str) -> Ran {
        let output = self.shell(script).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_message = |line: &&str| !line.starts_with("progress: ");
        Ran {
            status: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: errors.split_inclusive('\n').filter(is_message).collect(),
        }
    }

    /// Runs a script, which must succeed.
    #[track_caller]
    pub fn succeeds(&self, script: &str) -> Ran {
        let ran = self.script(script);
        assert_eq!(ran.status, Some(0), "{script}: {}", ran.err);
        ran
    }

    /// Runs the program with arguments as a shell splits them. It must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Ran {
        self.succeeds(&format!("exec wavetrain {arguments}"))
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).out).unwrap()
    }

    /// The program must refuse, with all these words in its message, and touch no file.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let before = self.inventory();
        let ran = self.script(&format!("exec wavetrain {arguments}"));
        assert_eq!(ran.status, Some(REFUSED), "{arguments}: {}", ran.err);
        assert_mentions(&ran.err, words);
        assert_eq!(self.inventory(), before, "{arguments}");
    }
}

/// Polls until `condition` holds.
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < PATIENCE, "never saw that {what}");
        std::thread::sleep(POLL);
    }
}

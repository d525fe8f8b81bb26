//! What the tests share.

use std::path::{Path, PathBuf};
use wavetrain::{Backend, Gather, Renderer, Report, Scene};

pub const BACKENDS: [Backend; 3] = [Backend::Cpu, Backend::Gpu, Backend::Reference];

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn scene(name: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load(name).unwrap().with(changes).unwrap()
}

pub fn render(scene: &Scene, backend: Backend) -> (Gather, Report) {
    Renderer::new(backend).render(scene).unwrap()
}

/// The section by this method, on the CPU.
pub fn by(scene: &Scene, method: &str) -> Gather {
    render(&scene.with(&[("method", method)]).unwrap(), Backend::Cpu).0
}

/// The columns of a CSV file with one line of headings. What is not a number is NaN.
pub fn columns(text: &str) -> Vec<Vec<f64>> {
    let cell = |field: &str| field.trim().parse().unwrap_or(f64::NAN);
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|line| line.split(',').map(cell).collect()).collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

pub fn wide<T: Copy + Into<f64>>(values: &[T]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn peak<T: Copy + Into<f64>>(values: &[T]) -> f64 {
    values.iter().fold(0.0, |peak, &value| peak.max(value.into().abs()))
}

pub fn difference<A: Copy + Into<f64>, B: Copy + Into<f64>>(a: &[A], b: &[B]) -> Vec<f64> {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(&a, &b)| a.into() - b.into()).collect()
}

/// The relative L2 difference.
pub fn misfit<A: Copy + Into<f64>, B: Copy + Into<f64>>(found: &[A], truth: &[B]) -> f64 {
    let (error, truth) = (difference(found, truth), wide(truth));
    (dot(&error, &error) / dot(&truth, &truth)).sqrt()
}

pub fn correlation<A: Copy + Into<f64>, B: Copy + Into<f64>>(a: &[A], b: &[B]) -> f64 {
    let (a, b) = (wide(a), wide(b));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

pub fn seeded(seed: u64) -> rand_pcg::Pcg64 {
    rand::SeedableRng::seed_from_u64(seed)
}

/// A number spread evenly in its logarithm.
pub fn log_uniform(random: &mut impl rand::Rng, low: f64, high: f64) -> f64 {
    random.random_range(low.ln()..high.ln()).exp()
}

pub fn json(path: &Path) -> serde_json::Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn numbers(list: &serde_json::Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// The rows of a two-dimensional float32 array, read by an independent crate.
pub fn npy(path: &Path) -> Vec<Vec<f32>> {
    let file = npyz::NpyFile::new(std::fs::File::open(path).unwrap()).unwrap();
    let columns = file.shape()[1] as usize;
    file.into_vec::<f32>().unwrap().chunks(columns).map(<[f32]>::to_vec).collect()
}

/// Rows of thickness, vp, vs and density, in SI.
pub fn model(rows: &[[f64; 4]]) -> wavetrain::Model {
    wavetrain::Model::new(
        rows.iter().map(|row| wavetrain::Layer::new(row[0], row[1], row[2], row[3])),
    )
    .unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found} is not within {relative:e} of {expected}"
    );
}

/// The zeros of `f` that a scan of `steps` brackets, by bisection.
pub fn zeros(f: impl Fn(f64) -> f64, from: f64, to: f64, steps: usize) -> Vec<f64> {
    let at = |step: usize| from + (to - from) * step as f64 / steps as f64;
    let bisect = |step: usize| {
        let (mut low, mut high) = (at(step), at(step + 1));
        for _ in 0..60 {
            let middle = 0.5 * (low + high);
            *if f(middle) * f(low) > 0.0 { &mut low } else { &mut high } = middle;
        }
        low
    };
    (0..steps).filter(|&step| f(at(step)) * f(at(step + 1)) < 0.0).map(bisect).collect()
}

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_wavetrain");

/// An empty folder in which the program runs.
pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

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

    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A shell script with the program on its path.
    pub fn shell(&self, script: &str) -> std::process::Command {
        let folder = Path::new(PROGRAM).parent().unwrap().display();
        let mut command = std::process::Command::new("bash");
        command
            .args(["-ec", script])
            .current_dir(self.0.path())
            .env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        command.env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    pub fn script(&self, script: &str) -> Ran {
        let output = self.shell(script).output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code(), out, err }
    }

    /// Runs the program with arguments as a shell splits them. It must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Ran {
        let ran = self.script(&format!("exec wavetrain {arguments}"));
        assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
        ran
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).out).unwrap()
    }

    /// The program must refuse, with all these words in its message, and touch no file.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let (before, ran) = (self.files(), self.script(&format!("exec wavetrain {arguments}")));
        assert_eq!(ran.status, Some(2), "{arguments}: {}", ran.err);
        assert!(
            words.iter().all(|word| ran.err.contains(word)),
            "{arguments}: {words:?} are not all in {}",
            ran.err
        );
        assert_eq!(self.files(), before);
    }

    pub fn picture(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().to_rgb8()
    }
}

/// Polls until `condition` holds. The limit only keeps a broken program from hanging the tests.
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let began = std::time::Instant::now();
    while !condition() {
        assert!(began.elapsed().as_secs() < 60, "never saw that {what}");
        std::thread::sleep(std::time::Duration::from_millis(40));
    }
}

/// A standard normal number.
pub fn normal(random: &mut impl rand::Rng) -> f64 {
    (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt()
        * (std::f64::consts::TAU * random.random::<f64>()).cos()
}

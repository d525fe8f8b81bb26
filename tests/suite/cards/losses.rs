//! `render` and `masw` on a card that fails.

use crate::support::*;
use serde_json::Value;

const LOST: &str = "the device was lost";
const DROPPED: &str = "dropped some of its work";
/// Each event of the driver that can spoil a result, and what the program then says.
const FAULTS: [(&str, &str); 9] = [
    ("allocate", "memory"),
    ("submit", LOST),
    ("poll", LOST),
    ("batch", DROPPED),
    ("upload", DROPPED),
    ("clearing", DROPPED),
    ("dispatch", DROPPED),
    ("cut", DROPPED),
    ("copy", DROPPED),
];
/// `auto` takes a card that is named, however small the job.
const AUTO: &str = "--backend auto --adapter vulkan";
const GPU: &str = "--backend gpu --adapter vulkan";

/// A command that writes an array, and what that should hold.
struct Trial {
    card: Card,
    desk: Desk,
    command: String,
    truth: Vec<f32>,
    /// How often each of the [`FAULTS`]' events occurs when nothing fails.
    counts: [u64; FAULTS.len()],
}

impl Trial {
    fn new(desk: Desk, command: &str) -> Self {
        desk.run(&format!("{command} -o out.npy --backend cpu"));
        let truth = npy(&desk.path("out.npy")).concat();
        let (card, command) = (Card::new(), command.into());
        let mut trial = Self { card, desk, command, truth, counts: Default::default() };

        let warnings = trial.warnings_of_a_right_answer(&trial.card.sound(), GPU);
        assert!(!warnings.contains("the CPU"), "{warnings}");
        trial.counts = FAULTS.map(|(event, _)| trial.card.count(event));
        trial
    }

    fn run(&self, variables: &str, backend: &str) -> Ran {
        self.desk.write("out.npy", "old");
        let command = &self.command;
        self.desk.script(&format!("{variables} wavetrain {command} -o out.npy {backend} --json"))
    }

    fn warnings_of_a_right_answer(&self, variables: &str, backend: &str) -> String {
        let ran = self.run(variables, backend);
        assert_eq!(ran.status, Some(0), "{variables}: {}", ran.err);
        let found = npy(&self.desk.path("out.npy")).concat();
        assert_at_most(variables, worst_error(&found, &self.truth), BACK_END_ERROR);
        serde_json::from_str::<Value>(&ran.out).unwrap()["warnings"].to_string()
    }

    /// The occurrence of an event that is this far through a sound run, and its message.
    fn occurrence(&self, event: &str, fraction: f64) -> (u64, &'static str) {
        let index = FAULTS.iter().position(|(name, _)| *name == event).unwrap();
        let later = fraction * (self.counts[index] - 1) as f64;
        (1 + later.round() as u64, FAULTS[index].1)
    }

    /// With that one occurrence failing, `auto` must give the right answer, and say why it is late.
    fn falls_back(&self, event: &str, fraction: f64) -> String {
        let (number, message) = self.occurrence(event, fraction);
        let variables = self.card.failing(event, number, number);
        let warnings = self.warnings_of_a_right_answer(&variables, AUTO);
        assert_mentions(&format!("{variables}: {warnings}"), &[message, "the CPU computed"]);
        warnings
    }

    /// With all from that one on failing, `gpu` must say so in one line, and touch no file.
    fn fails(&self, event: &str, fraction: f64) {
        let (number, message) = self.occurrence(event, fraction);
        let before = self.desk.files();
        let ran = self.run(&self.card.failing(event, number, FOR_GOOD), GPU);
        ran.assert_ended(FAILED, &["on Vulkan failed", message]);
        assert_eq!(ran.err.lines().count(), 1, "{}", ran.err);
        assert_eq!(self.desk.text("out.npy"), "old");
        assert_eq!(self.desk.files(), before);
    }

    /// Loses the device, and drops its work, at the start and at the end.
    fn endures_faults(&self) {
        self.falls_back("poll", 0.0);
        self.falls_back("submit", 1.0);
        self.falls_back("dispatch", 0.0);
        self.falls_back("cut", 1.0);
        self.fails("poll", 1.0);
        self.fails("dispatch", 0.5);
    }
}

fn render(arguments: &str) -> Trial {
    Trial::new(Desk::new(), &format!("render {arguments} --set receivers.distances.count=24"))
}

#[test]
fn brune_endures_faults() {
    render("dense --set method=brune").endures_faults();
}

#[test]
fn airy_endures_faults() {
    render("dense --set method=airy").endures_faults();
}

#[test]
fn exact_endures_faults() {
    render("dense --set method=exact").endures_faults();
}

/// Its first dispatches make the table, which is never read back.
#[test]
fn complete_endures_faults() {
    render("refraction --set source.frequency=15").endures_faults();
}

/// Its knots go to the host and back, and a second kernel reads them.
#[test]
fn a_dense_section_endures_faults() {
    let trial = Trial::new(Desk::new(), "render regional --set method=exact");
    trial.endures_faults();
    trial.falls_back("upload", 1.0);
}

#[test]
fn auto_warns_and_takes_the_cpu_when_the_card_will_not_open() {
    let trial = render("dense --set method=exact");
    let variables = trial.card.failing("open", 1, FOR_GOOD);
    let warnings = trial.warnings_of_a_right_answer(&variables, AUTO);
    assert_mentions(&warnings, &["cannot open", "the CPU computed"]);
}

#[test]
fn masw_endures_faults() {
    let desk = Desk::new();
    desk.run("render hammer --set medium.modes=1 --set receivers.distances.count=24 -o shot.sgy");
    Trial::new(desk, "masw shot.sgy").endures_faults();
}

/// Here a buffer that missed its work holds an earlier tile, which looks like any other.
#[test]
fn every_kind_of_fault_is_caught_in_the_last_of_several_tiles() {
    // The FFT's buffers hold 32 such traces.
    let size = "--set receivers.distances.count=66 --set time.samples=17100 --set time.dt=0.02";
    let trial = Trial::new(Desk::new(), &format!("render dense --set method=exact {size}"));
    for (event, _) in FAULTS {
        let warnings = trial.falls_back(event, 1.0);
        // The tiles that were sound are kept.
        assert!(event == "allocate" || !warnings.contains("from 1 on"), "{event}: {warnings}");
    }
    trial.fails("batch", 1.0);
}

#[test]
fn the_next_adapter_serves_when_the_best_will_not_open() {
    let card = Card::new();
    let variables = card.failing("open", 1, FOR_GOOD);
    let command = "wavetrain render menke -o a.npy --backend gpu --json";
    let ran = Desk::new().succeeds(&format!("{variables} {command}"));
    assert_mentions(&ran.out, &["on Gl"]);
    assert_eq!(card.count("faults"), 1);
}
